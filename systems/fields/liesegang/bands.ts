import { z } from 'zod';
import { InputError } from '../../../engine/errors.js';
import { addPoint, emptyFit, slopeOf } from '../../../engine/numerics/line-fit.js';
import { upTo } from '../../../engine/numerics/vectors.js';
import { defineSystem, type SystemContext } from '../../../engine/schedule/system.js';
import { outcome, quantity } from '../../readings.js';
import { grid } from '../grid.js';
import { solStability } from './kinetics.js';
import { Liesegang } from './liesegang.js';

const WAVENUMBERS = 100;

function columnOf(context: SystemContext): Liesegang {
  const column = context.find(Liesegang);
  if (column) return column;
  throw new InputError('It needs "liesegang" among the systems.');
}

/** The cells that are above both neighbours, and above a floor. */
function maximaOf(field: Float64Array, floor: number): number[] {
  return upTo(field.length).filter(
    (cell) => field[cell] > floor && !(field[cell] <= field[cell - 1]) && !(field[cell] < field[cell + 1]),
  );
}

function slopeThrough(points: readonly (readonly [number, number])[]): number {
  const fit = emptyFit();
  for (const [x, y] of points) addPoint(fit, x, y);
  return slopeOf(fit);
}

export const bands = defineSystem({
  name: 'bands',
  role: 'observer',
  description:
    'The bands of a Liesegang column: where and when they nucleated, their spacing, and which have split in two.',
  options: z.object({ leastMass: z.number().nonnegative().default(1).describe('A lower maximum of f is not a peak.') }),
  create(context) {
    const { particles, nucleation } = columnOf(context);
    const { lengthUnit, geometry } = context.model(grid);
    const placeOf = (cell?: number): number =>
      cell === undefined ? Number.NaN : Number(geometry.positionOf(cell)[0].toPrecision(12));
    return {
      outputs: {
        values: {
          bandCount: outcome('Maxima of N at which nucleation has ended'),
          doubletCount: outcome('Bands with two peaks of f, beyond the first that has one'),
          doubletsFrom: outcome('Where the last unbroken series of those starts', lengthUnit),
          spacingRatio: outcome(
            "1 + p of the spacing law: the slope of each band's position against that of the one before",
          ),
          timeLaw: outcome('The slope of their positions against the roots of their times'),
        },
        tables: {
          bands: {
            band: { description: 'Its number', role: 'identity' },
            position: quantity('Of its maximum of N', lengthUnit),
            density: quantity('N there', undefined, { log: true }),
            peakTime: quantity('When nucleation was fastest there', 'time'),
            endTime: quantity('When N came within a millionth of its final value', 'time'),
            firstPeak: quantity('Its first maximum of f', lengthUnit),
            secondPeak: quantity('Its second, if it is a doublet', lengthUnit),
          },
        },
      },
      observe(sample) {
        const { density, mass } = particles;
        const { rate, peakRate, peakTime, endTime } = nucleation;
        const [maxima, peaks] = [maximaOf(density, 0), maximaOf(mass, context.options.leastMass)];
        const nearestTo = (peak: number): number =>
          maxima.reduce((best, cell) => (Math.abs(cell - peak) < Math.abs(best - peak) ? cell : best), maxima[0]);
        const found = maxima
          .filter((cell) => endTime[cell] < sample.time && rate[cell] < peakRate[cell])
          .map((cell) => ({ cell, place: placeOf(cell), own: peaks.filter((peak) => nearestTo(peak) === cell) }));
        for (const [nth, { cell, place, own }] of found.entries()) {
          sample.addRow('bands', [
            nth + 1,
            place,
            density[cell],
            peakTime[cell],
            endTime[cell],
            placeOf(own[0]),
            placeOf(own[1]),
          ]);
        }
        // The first bands, which form beside the source, have two peaks with or without ripening.
        const firstSingle = found.findIndex(({ own }) => own.length === 1);
        const isDoublet = found.map(({ own }, nth) => own.length > 1 && firstSingle >= 0 && nth > firstSingle);
        const last = isDoublet.lastIndexOf(true);
        sample.record({
          bandCount: found.length,
          doubletCount: isDoublet.filter(Boolean).length,
          doubletsFrom: last < 0 ? Number.NaN : found[isDoublet.lastIndexOf(false, last) + 1].place,
          spacingRatio: slopeThrough(found.slice(1).map(({ place }, before) => [found[before].place, place])),
          timeLaw: slopeThrough(found.map(({ cell, place }) => [Math.sqrt(peakTime[cell]), place])),
        });
      },
    };
  },
});

export const solRipening = defineSystem({
  name: 'sol-stability',
  role: 'observer',
  description: 'The growth rates of waves in a uniform sol of the Liesegang model, with no reaction and no nucleation.',
  options: z.object({
    radius: z.number().positive().describe('r of the sol.'),
    density: z.number().nonnegative().default(1).describe('Its N.'),
    largestWavenumber: z.number().positive().default(10).describe('Of its table.'),
  }),
  trigger: { at: 0 },
  create(context) {
    const column = columnOf(context);
    return {
      outputs: {
        values: { solubilitySlope: outcome('E = d/dr exp(ψ/r). Short waves grow at −E') },
        tables: {
          'sol-stability': {
            wavenumber: quantity('κ'),
            growing: quantity('ω₊', '1/time'),
            decaying: quantity('ω₋', '1/time'),
          },
        },
      },
      observe(sample) {
        const { radius, density, largestWavenumber } = context.options;
        const at = (wavenumber: number): ReturnType<typeof solStability> =>
          solStability(column.options, radius, density, wavenumber);
        sample.record({ solubilitySlope: at(0).slope });
        for (const nth of upTo(WAVENUMBERS + 1))
          sample.addRow('sol-stability', [
            (nth * largestWavenumber) / WAVENUMBERS,
            ...at((nth * largestWavenumber) / WAVENUMBERS).rates,
          ]);
      },
    };
  },
});
