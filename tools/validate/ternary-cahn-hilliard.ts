import { variantOf } from '../library/built-ins.js';
import {
  beyond,
  type Check,
  driftOf,
  exact,
  greatestRiseOf,
  inTurn,
  near,
  order,
  paper,
  prototype,
  within,
} from './check.js';

const NAME = 'ternary-cahn-hilliard';
const SPECIES = ['u1', 'u2', 'u3'];
const PLAIN = variantOf(NAME, { observe: ['readings', 'fractions', 'extremes'], trajectory: false });
const SMOOTH_START = {
  noise: 0,
  fraction1: '1 / 3 + 0.05 * cos(6 * pi * x / 56) * cos(4 * pi * y / 56)',
  fraction2: '1 / 3 + 0.05 * sin(4 * pi * x / 56 + 8 * pi * y / 56)',
};

/** The mean of u₁ and u₂, the sign of the wave in u₂, its number, and its growth rate on the grid. */
const WAVES = [
  [1 / 3, -1, 3, 0.0049252],
  [1 / 4, 1, 4, 0.0199981],
  [1 / 4, -1, 4, -0.0592268],
  [2 / 5, -1, 4, 0.0299012],
  [2 / 5, 1, 4, -0.0691299],
];

/** By mixture: its mean of u₁ and u₂, and the bounds on the greatest fractions at t = 250. */
const QUENCHES: [name: string, mean: number, early: ['above' | 'below', number][]][] = [
  ['a', 1 / 3, []],
  [
    'b',
    1 / 4,
    [
      ['below', 0.55],
      ['below', 0.55],
      ['above', 0.78],
    ],
  ],
  [
    'c',
    2 / 5,
    [
      ['above', 0.8],
      ['above', 0.8],
      ['below', 0.5],
    ],
  ],
];

export const cahnHilliardChecks: readonly Check[] = [
  {
    title: 'the equilibrium phases and the verdict',
    scale: 'quick',
    async measure(laboratory) {
      const [even, uneven] = await inTurn([1 / 3, 1 / 4], (mean) =>
        laboratory.run(NAME, { set: { fraction1: mean, fraction2: mean }, until: 0 }),
      );
      const excess = 1 - 0.3 / (3 * 0.25 * 0.5);
      return [
        paper('phases at equilibrium', even.series.last('phaseCount'), near(3, 0)),
        paper('their least fraction', even.series.last('leastEquilibriumFraction'), near(0.0551, 2e-4)),
        paper('their greatest fraction', even.series.last('greatestEquilibriumFraction'), near(0.8898, 2e-4)),
        exact('unstable directions at (¼, ¼, ½)', uneven.series.last('unstableDirections'), near(1, 0)),
        exact('the fastest rate there', uneven.series.last('fastestGrowthRate'), within(1e-8, excess ** 2 / 2)),
      ];
    },
  },
  {
    title: 'the growth of single waves',
    scale: 'quick',
    measure: (laboratory) =>
      inTurn(WAVES, async ([mean, sign, number, rate]) => {
        const wave = `1e-6 * cos(2 * pi * ${number} * x / 56)`;
        const set = {
          cells: [56, 2],
          noise: 0,
          fraction1: `${mean} + ${wave}`,
          fraction2: `${mean} + ${sign} * ${wave}`,
          duration: 10,
        };
        const { series } = await laboratory.run(PLAIN, { set });
        return exact(
          `rate of (1, ${sign}, ${-1 - sign}), n = ${number}, c = ${mean.toFixed(2)}`,
          Math.log((series.last('u1Max') - mean) / 1e-6) / 10,
          within(0.002, rate),
        );
      }),
  },
  {
    title: 'a run without noise',
    scale: 'quick',
    async measure(laboratory) {
      const run = await laboratory.run(PLAIN, { set: { ...SMOOTH_START, duration: 200, interval: 1 } });
      return [
        ...[11.840475, 11.603762, 10.265489].map((energy, nth) =>
          prototype(`F at t = ${100 * nth}`, run.series.at('freeEnergy', 100 * nth), near(energy, 1e-5)),
        ),
        ...[0.61928, 0.47156, 0.65953].map((peak, nth) =>
          prototype(`greatest ${SPECIES[nth]} at t = 200`, run.series.last(`${SPECIES[nth]}Max`), near(peak, 1e-4)),
        ),
        exact(
          'drift of the mean fractions',
          Math.max(...SPECIES.map((name) => driftOf(run, `${name}Fraction`))),
          near(0, 1e-11),
        ),
        exact('greatest rise of F', greatestRiseOf(run, 'freeEnergy'), beyond('below', 0)),
      ];
    },
  },
  {
    title: 'the order',
    scale: 'quick',
    async measure(laboratory) {
      const start = { dimensions: 1, size: 16, noise: 0, fraction1: '0.4 + 0.2 * cos(pi * x / 8)', duration: 4 };
      const peakWith = async (cells: number, timeStep: number): Promise<number> =>
        (await laboratory.run(PLAIN, { set: { ...start, cells, timeStep } })).series.last('u1Max');
      return [
        order('time', await inTurn([0.02, 0.01, 0.005], (step) => peakWith(16, step)), 1),
        order('space', await inTurn([32, 64, 128], (cells) => peakWith(cells, 4e-5)), 2),
      ];
    },
  },
  ...QUENCHES.map(
    ([name, mean, early]): Check => ({
      title: `the paper's quench (${name})`,
      scale: 'slow',
      async measure(laboratory) {
        const { series } = await laboratory.run(PLAIN, { set: { fraction1: mean, fraction2: mean } });
        const peak = (nth: number, time: number): [string, number] => [
          `(${name}): greatest ${SPECIES[nth]} at t = ${time}`,
          series.at(`${SPECIES[nth]}Max`, time),
        ];
        return [
          ...early.flatMap((bound, nth) => [
            paper(...peak(nth, 250), beyond(...bound)),
            paper(...peak(nth, 900), beyond('above', 0.85)),
          ]),
          ...SPECIES.map((_, nth) => paper(...peak(nth, 1800), near(0.89, 0.02))),
        ];
      },
    }),
  ),
];
