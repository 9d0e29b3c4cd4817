import { beyond, type Check, exact, inTurn, lastOf, near, paper, prototype, within } from './check.js';

const NAME = 'nitriding';
const [EARLY, LATE] = [3.998e-10, 1.3889e-10];
const HOUR = 3600;

function steadyAt(rate: number): Record<string, number> {
  return { earlySputtering: rate, lateSputtering: rate };
}

/** A time; and in µm, the three thicknesses of the reduction and the two of the full problem. */
const COURSE = [
  [HOUR, 2.8171, 2.3738, 1099.1, 2.5198, 2.1721],
  [10 * HOUR, 6.6631, 5.8229, 1819.2, 6.1785, 5.4284],
];
const REDUCED = ['reducedEpsilon', 'reducedGamma', 'reducedZone'];
const FULL = ['epsilonThickness', 'gammaThickness'];

export const nitridingChecks: readonly Check[] = [
  {
    title: 'the reduction',
    scale: 'quick',
    async measure(laboratory) {
      const rows = (await laboratory.run(NAME, { set: { method: 'reduction' }, until: 0 })).series.lastRows(
        'coefficients',
      );
      const compounds = await inTurn(
        [steadyAt(0), steadyAt(LATE), {}, steadyAt(EARLY)],
        async (set) => 1e6 * (await lastOf(laboratory, NAME, { ...set, method: 'reduction' }))('reducedCompound'),
      );
      return [
        ...[
          [2.24347e7, 5.07531e13],
          [307773, 2.22658e9],
          [560, 280000],
        ].flatMap(([a, b], nth) => [
          paper(`a${nth + 1}`, rows[nth].a, within(1e-5, a)),
          paper(`b${nth + 1}`, rows[nth].b, within(1e-5, b)),
        ]),
        paper(
          'least step down from no erosion to β₂, the ramp and β₁',
          Math.min(...compounds.slice(1).map((own, before) => compounds[before] - own)),
          beyond('above', 0),
        ),
        ...[16.27, 12.486, 12.484, 7.446].map((value, nth) =>
          prototype(
            `compound layer at 10 h with ${['no erosion', 'β₂', 'the ramp', 'β₁'][nth]}`,
            compounds[nth],
            near(value, 0.02),
          ),
        ),
      ];
    },
  },
  {
    title: 'a constant rate',
    scale: 'slow',
    async measure(laboratory) {
      const { series } = await laboratory.run(NAME, { set: { sputtering: LATE, interval: HOUR } });
      const last = await lastOf(laboratory, NAME, { sputtering: LATE, duration: 1e10 });
      return [
        ...COURSE.flatMap(([time, ...values]) =>
          [...REDUCED, ...FULL].map((name, nth) =>
            prototype(
              `${name} at ${time / HOUR} h`,
              1e6 * series.at(name, time),
              within(nth < 3 ? 0.002 : 0.005, values[nth]),
            ),
          ),
        ),
        ...[13.341, 12.989].map((value, nth) =>
          exact(`steady ${FULL[nth]}`, 1e6 * last(FULL[nth]), within(0.005, value)),
        ),
        ...[13.125, 12.89, 81570].map((value, nth) =>
          prototype(`steady ${REDUCED[nth]}`, 1e6 * last(REDUCED[nth]), within(0.002, value)),
        ),
      ];
    },
  },
  {
    title: 'the similarity solution',
    scale: 'quick',
    async measure(laboratory) {
      const [epsilon, gamma] = [0.039798, 0.072573 - 0.039798].map((constant) => 1e-6 * constant * Math.sqrt(120));
      const last = await lastOf(laboratory, NAME, {
        ...steadyAt(0),
        sputtering: 0,
        method: 'full',
        epsilon,
        gamma,
        zone: 90.3e-6,
      });
      return [
        ...[7.551, 6.219].map((value, nth) =>
          exact(`${FULL[nth]} without sputtering`, 1e6 * last(FULL[nth]), within(0.003, value)),
        ),
        exact('error in the nitrogen', last('soluteError'), near(0, 1e-10)),
      ];
    },
  },
];
