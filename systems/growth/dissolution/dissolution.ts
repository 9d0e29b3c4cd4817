import { z } from 'zod';
import { InputError } from '../../../engine/errors.js';
import { ordinary } from '../../../engine/numerics/stiff.js';
import { inUnit } from '../../../engine/scenario/options.js';
import type { Outputs } from '../../../engine/schedule/system.js';
import { camelCase } from '../../observables/names.js';
import { outcome, quantity } from '../../readings.js';
import type { Course } from '../course.js';
import { defineCourse, type Past } from '../course-system.js';
import { profileOf } from '../layers/cells.js';
import { cellsOption, fickian } from '../layers/common.js';
import { MovingLayers } from '../layers/moving-layers.js';
import type { Boundary } from '../layers/parts.js';
import { bulkAt, excessAreaOf, overshootOf } from './closed-form.js';
import { fitConstants, fittedNames } from './fit.js';
import { FITTED, readSolid, type SolidOptions, solidOptions } from './solid.js';

/** An overshoot counts from this share of the solubility on. */
const VISIBLE = 1e-4;
const PEAK = 'the overshoot peaks';
const UNIT = 'µg/mL';

function readingsOf(given: SolidOptions): Outputs {
  const fitted = fittedNames(given).flatMap((name) => [
    [camelCase('fitted', name), outcome('From the measured curve', FITTED[name])],
    [
      camelCase('fitted', name, 'error'),
      { ...outcome('Its standard error', FITTED[name]), errorOf: camelCase('fitted', name) },
    ],
  ]);
  const compared = {
    elapsed: quantity('Time', 'min'),
    measured: quantity('All that was dissolved', UNIT, { beside: 'model' }),
    model: quantity('By the closed form', UNIT),
  };
  return {
    values: {
      concentration: quantity('All that is dissolved in the bulk', UNIT, { beside: 'closedForm' }),
      interfaceConcentration: quantity('X, next to the solid', UNIT),
      closedForm: quantity('The bulk by the closed form, while nothing changes', UNIT),
      transferRate: quantity('k₂; for an acid, k₄', '1/min'),
      plateau: quantity('What the bulk would level off at', UNIT),
      overshoots: outcome('1 if the bulk exceeds that by more than 0.01 %'),
      saturationTime: outcome('When it rises through that', 'min'),
      peakTime: outcome('When it peaks', 'min'),
      peakConcentration: outcome('Its peak', UNIT),
      excessArea: outcome('ΔAUC: its excess over the plateau, over all time', 'µg min/mL'),
      ...Object.fromEntries(fitted),
      ...(fitted.length > 0 && { fitMiss: outcome('Root mean square, from the measured curve', UNIT) }),
    },
    tables: given.measured.length > 0 ? { fit: compared } : {},
  };
}

function build(given: SolidOptions, { hasChanged, settled }: Past): Course {
  const { conditions, stepsAt, total, gain } = readSolid(given, settled);
  const first = stepsAt(0);
  const isSteady = !conditions.varies && !hasChanged;
  const closedForm = (time: number): number => (isSteady ? total * bulkAt(first, time) : Number.NaN);
  const excessAt = (time: number, bulk: number): number => bulk / stepsAt(time).solubility - 1;
  const names = fittedNames(given);
  return {
    conditions,
    equations: ordinary([1e-3 * first.solubility, 1e-3 * first.solubility], (time, [atSolid, inBulk]) => {
      const { solubility, precipitationRate, transferRate } = stepsAt(time);
      return [precipitationRate * (solubility - atSolid), transferRate * (atSolid - inBulk)];
    }),
    start: [first.atSolid, first.inBulk],
    firstStep: 1e-8 / Math.max(first.precipitationRate, first.transferRate),
    alarms: [
      { name: 'the bulk overshoots', level: ({ time, values }) => VISIBLE - excessAt(time, values[1]) },
      {
        name: PEAK,
        level: ({ time, values: [atSolid, inBulk] }) => (excessAt(time, inBulk) > VISIBLE ? atSolid - inBulk : 1),
        keep: ({ values }) => total * values[1],
      },
    ],
    values({ time, values: [atSolid, inBulk] }, when) {
      // While nothing changes, the closed form foretells the overshoot. Otherwise it is seen as it comes.
      const foretold = isSteady ? overshootOf(first) : undefined;
      const shown =
        foretold && excessAt(0, bulkAt(first, foretold.peakTime)) > VISIBLE
          ? { ...foretold, peakConcentration: closedForm(foretold.peakTime) }
          : undefined;
      const seen = {
        saturationTime: when('the bulk overshoots')?.time ?? Number.NaN,
        peakTime: when(PEAK)?.time ?? Number.NaN,
        peakConcentration: when(PEAK)?.kept ?? Number.NaN,
      };
      const fitted = names.flatMap((name) => [
        [camelCase('fitted', name), settled[name]],
        [camelCase('fitted', name, 'error'), settled[`${name}Error`]],
      ]);
      return {
        concentration: total * inBulk,
        interfaceConcentration: atSolid / gain,
        closedForm: closedForm(time),
        transferRate: stepsAt(time).transferRate,
        plateau: total * stepsAt(time).solubility,
        overshoots: Number(Boolean(shown ?? when('the bulk overshoots'))),
        ...(shown ?? seen),
        excessArea: isSteady ? total * excessAreaOf(first) : Number.NaN,
        ...Object.fromEntries(fitted),
        ...(names.length > 0 && { fitMiss: settled.miss }),
      };
    },
    table: (_, __, isLast) =>
      isLast
        ? given.measured.toSorted((a, b) => a[0] - b[0]).map(([time, value]) => [time, value, closedForm(time)])
        : [],
    entities: ({ values: [atSolid, inBulk] }) => [[atSolid / gain, total * inBulk]],
    warnings: () =>
      names
        .filter((name) => !(settled[`${name}Error`] < settled[name]))
        .map(
          (name) =>
            `The measured curve does not determine ${name}. Fit fewer constants, or measure earlier and longer.`,
        ),
  };
}

export const dissolution = defineCourse({
  name: 'dissolution',
  description:
    'A solid of constant area dissolves in a stirred liquid, with interface kinetics and a diffusion film in series.',
  options: solidOptions,
  timeUnit: 'min',
  fixed: ['acid', 'pKa', 'interfacePH', 'bulkPH', 'anionRatio', 'measured', 'fit'],
  entity: () => ({ name: 'vessel', fields: ['interface', 'bulk'] }),
  readings: readingsOf,
  settle: ({ options }) => fitConstants(options),
  build,
});

const filmOptions = solidOptions.extend({
  thickness: inUnit('cm', z.number().positive()).describe('h, of the film.'),
  cells: cellsOption(20),
});

export const dissolutionFilm = defineCourse({
  name: 'dissolution-film',
  description: 'The same, with the diffusion across the film solved in full, and not taken as steady.',
  options: filmOptions,
  timeUnit: 'min',
  fixed: ['thickness', 'cells', 'measured', 'fit'],
  entity: () => ({ name: 'cell', fields: ['position', 'concentration'] }),
  readings: () => ({
    values: {
      filmConcentration: quantity('In the bulk, with the film solved in full', UNIT, { beside: 'concentration' }),
    },
  }),
  settle: ({ options }) => fitConstants(options),
  build(given, { settled }) {
    if (given.acid) throw new InputError('The film is solved only for a neutral solid.', ['acid']);
    const { thickness, cells } = given;
    const { conditions, stepsAt, transferCoefficient, areaPerVolume } = readSolid(given, settled);
    const { atSolid, inBulk, solubility } = stepsAt(0);
    const solid: Boundary = {
      store: ({ after }) => [after.inner[0]],
      conditions: ({ time, sweep, outside, rates }) => [
        sweep,
        rates[0] - stepsAt(time).precipitationRate * (stepsAt(time).solubility - outside.values[0]),
      ],
    };
    const bulk: Boundary = {
      store: ({ before }) => [before.outer[0]],
      conditions: ({ time, sweep, inside, rates }) => [sweep, rates[0] - areaPerVolume(time) * inside.fluxes[0]],
    };
    const film = {
      thickness,
      cells,
      crowding: 0,
      scales: [solubility],
      start: (share: number) => [atSolid + share * (inBulk - atSolid)],
      conduct: fickian((time) => thickness * transferCoefficient(time)),
    };
    const equations = new MovingLayers([{ power: 0, position: 0, layers: [film], boundaries: [solid, bulk] }]);
    return {
      equations,
      conditions,
      start: equations.start,
      firstStep: equations.firstStep(0),
      values: ({ values }) => ({ filmConcentration: equations.states(values)[0][0].outer[0] }),
      entities: ({ values }) => profileOf(equations.states(values)[0][0], 0).slice(1, -1),
    };
  },
});
