import { gaussRule } from '../../engine/numerics/quadrature.js';
import { largestMagnitude, sumOf, upTo } from '../../engine/numerics/vectors.js';
import { tensionOverRadius } from '../../systems/fields/liesegang/kinetics.js';
import { variantOf } from '../library/built-ins.js';
import { type Check, exact, inTurn, near, order, paper, prototype, within } from './check.js';

const NAME = 'liesegang';

/** The first bands: position and time from the paper, then the peak of N and its time from our prototype. */
const BANDS = [
  [0, 0.71, 2.92, 0.578],
  [2, 2.65, 0.0589, 2],
  [4.7, 6.7, 0.00743, 5.35],
  [8.2, 14.18, 0.00151, 11.86],
];

/** By Δ: the maxima of f between x = 28 and 62, at t = 900. */
const PEAKS: [thickness: number, places: number[]][] = [
  [0.136, [30.5, 33.4, 38.1, 41.3, 47.1, 50.1, 57, 59.8]],
  [0.16, [34.5, 44, 54.8]],
];

/** ψ from Tolman's integral, with the radius in units of Δ. */
function tensionByIntegral(radius: number): number {
  const integrand = (y: number): number => (2 * (1 + y + (y * y) / 3)) / (1 + 2 * y * (1 + y + (y * y) / 3));
  return Math.exp(-sumOf(gaussRule(0, 1 / radius, 400).map(([y, weight]) => weight * integrand(y))));
}

export const liesegangChecks: readonly Check[] = [
  {
    title: 'the first bands',
    scale: 'quick',
    async measure(laboratory) {
      const rows = (await laboratory.run(NAME, { set: { length: 30, timeStep: 0.001, duration: 30 } })).series.lastRows(
        'bands',
      );
      return [
        ...BANDS.flatMap(([position, endTime, density, peakTime], nth) => [
          paper(`band ${nth + 1}: position`, rows[nth].position, near(position, 0.1)),
          paper(`band ${nth + 1}: when N is reached`, rows[nth].endTime, within(0.03, endTime)),
          prototype(`band ${nth + 1}: N`, rows[nth].density, within(0.03, density)),
          prototype(`band ${nth + 1}: fastest nucleation`, rows[nth].peakTime, within(0.03, peakTime)),
        ]),
        prototype('band 5: position', rows[4].position, near(12.7, 0.1)),
      ];
    },
  },
  {
    title: 'units, the surface tension and a uniform sol',
    scale: 'quick',
    async measure(laboratory) {
      const units = { lengthUnit: 3.16e-3, timeUnit: 1, massUnit: 1.24e-8, densityUnit: 2.5e13 };
      const values = Object.fromEntries(Object.keys(units).map((name) => [name, name]));
      const observe = [
        { record: { values } },
        { 'sol-stability': { radius: 0.25 } },
        { 'sol-stability': { radius: 0.25, largestWavenumber: 1000, as: 'short' } },
      ];
      const { series } = await laboratory.run(variantOf(NAME, { observe }), {
        set: { surfaceThickness: 0.16 },
        until: 0,
      });
      const radii = upTo(121).map((nth) => 10 ** (nth / 30 - 2));
      const rates = series.lastRows('sol-stability');
      return [
        ...Object.entries(units).map(([name, value]) => paper(name, series.last(name), within(0.01, value))),
        paper(
          'largest relative error of the rational ψ',
          largestMagnitude(
            radii.map((radius) => (radius * tensionOverRadius(radius, 1)) / tensionByIntegral(radius) - 1),
          ),
          near(0, 0.008),
        ),
        exact('E', series.last('solubilitySlope'), near(-8.8522, 1e-3)),
        exact('ω₊(0)', rates[0].growing, near(8.7897, 1e-3)),
        exact('ω₊(10)', rates[100].growing, near(8.8471, 1e-3)),
        exact('ω₊(1000)', series.lastRows('short.sol-stability')[100].growing, near(8.8522, 1e-3)),
      ];
    },
  },
  {
    title: 'the order',
    scale: 'quick',
    async measure(laboratory) {
      // The order shows on a smooth start. The column's own is a jump.
      const initial = [{ set: { values: { outer: 'cos(pi * x / 8)', supersaturation: '20 * cos(pi * x / 8)^2' } } }];
      const massWith = async (spacing: number, timeStep: number): Promise<number> =>
        (
          await laboratory.run(variantOf(NAME, { initial }), { set: { length: 4, spacing, timeStep, duration: 1 } })
        ).series.last('precipitate');
      return [
        order('time', await inTurn([0.002, 0.001, 0.0005], (step) => massWith(0.1, step)), 2),
        order('space', await inTurn([0.1, 0.05, 0.025], (spacing) => massWith(spacing, 0.0002)), 2),
      ];
    },
  },
  ...PEAKS.map(
    ([surfaceThickness, places]): Check => ({
      title: `the peaks of f at Δ = ${surfaceThickness}`,
      scale: 'slow',
      async measure(laboratory) {
        const rows = (await laboratory.run(NAME, { set: { surfaceThickness } })).series.lastRows('bands');
        const peaks = rows
          .flatMap(({ firstPeak, secondPeak }) => [firstPeak, secondPeak])
          .filter((place) => place > 28 && place < 62);
        return [
          prototype(`Δ = ${surfaceThickness}: peaks from 28 to 62`, peaks.length, near(places.length, 0)),
          ...places.map((place, nth) => prototype(`peak ${nth + 1}`, peaks[nth], near(place, 1))),
        ];
      },
    }),
  ),
];
