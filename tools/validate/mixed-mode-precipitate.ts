import { ellipsoidFalloff, supersaturationFor } from '../../systems/growth/similarity.js';
import { between, type Check, exact, inTurn, lastOf, near, paper, prototype, timeOf, within } from './check.js';

const NAME = 'mixed-mode-precipitate';
const HOT = { temperature: 730, solubility: 0.011, diffusivity: 1e-14, radius: 175e-9, duration: 2e5, compare: false };
const CASES = { I: { ...HOT, nominal: 0.00285, numberDensity: 0 }, III: HOT };
const CLOSURES = ['published', 'self-consistent'];

/** By mobility: the times of cases I and III to the critical size, and of II to 150 nm, under each closure in turn. */
const TIMES = [
  [1e-15, 48.265, 49.563, 165.32, 170.78, 6389.1, 6389.6],
  [1e-18, 201.1, 747.68, 1364.3, 5024, 6398.8, 6939.7],
  [5e-20, 2849, 12917, 24680, 96487, 8085.6, 21419],
];

export const mixedModeChecks: readonly Check[] = [
  {
    title: 'the cell, and the lever rule',
    scale: 'quick',
    async measure(laboratory) {
      const last = await lastOf(laboratory, NAME, { duration: 2e5 });
      return [
        paper(
          'radius of the cell, in nm',
          1e9 * (last('full.radius') + last('full.matrixThickness')),
          near(620.4, 0.1),
        ),
        ...['', 'published.', 'full.'].map((prefix) =>
          exact(`${prefix}radius at the end, in nm`, 1e9 * last(`${prefix}radius`), near(173.44, 0.05)),
        ),
        paper("the same, beside the paper's restart", 1e9 * last('radius'), within(0.01, 175)),
        exact('error in the solute of the full solution', last('full.soluteError'), near(0, 1e-10)),
      ];
    },
  },
  {
    title: 'the limit of diffusion',
    scale: 'quick',
    async measure(laboratory) {
      const closures = await inTurn(CLOSURES, async (closure) => {
        const [fast, slower] = await inTurn([1e-12, 1e-15], (mobility) =>
          lastOf(laboratory, NAME, { ...CASES.I, closure, mobility }),
        );
        return [
          exact(`${closure}: lifetime of case I`, fast('lifetime'), near(48.263, 0.02)),
          paper(
            `${closure}: delay at M = 1e-15`,
            slower('criticalTime') / fast('criticalTime') - 1,
            between(0, closure === 'published' ? 0.001 : 0.03),
          ),
        ];
      });
      return [
        ...closures.flat(),
        exact('S(0.1) of a sphere', supersaturationFor(0.1, ellipsoidFalloff([0, 0])).value, near(0.01682214, 1e-8)),
        exact(
          'S(0.1) of an ellipsoid',
          supersaturationFor(0.1, ellipsoidFalloff([0.6, 0.8])).value,
          near(0.01049375, 1e-8),
        ),
      ];
    },
  },
  {
    title: 'what limits the rate at 100 nm',
    scale: 'quick',
    measure: (laboratory) =>
      inTurn(
        [
          [HOT, 0.011, 0, 0.006],
          [HOT, 0.011, 1, 0.0033],
          [{}, 0.00285, 0, 0.567],
          [{}, 0.00285, 1, 0.349],
        ] as const,
        async ([set, solubility, closure, share]) => {
          const last = await lastOf(
            laboratory,
            NAME,
            { ...set, closure: CLOSURES[closure], mobility: 5e-20, radius: 1e-7, compare: false },
            0,
          );
          const measured =
            (last('interfaceConcentration') - last('matrixConcentration')) / (solubility - last('matrixConcentration'));
          return prototype(
            `case ${set === HOT ? 'III' : 'II'}, ${CLOSURES[closure]}: diffusion's share`,
            measured,
            within(0.02, share),
          );
        },
      ),
  },
  {
    title: 'times',
    scale: 'slow',
    measure: (laboratory) =>
      inTurn(
        TIMES.flatMap(([mobility, ...times]) =>
          times.map((time, nth) => ({
            mobility,
            time,
            closure: CLOSURES[nth % 2],
            name: (['I', 'III', 'II'] as const)[nth >> 1],
          })),
        ),
        async ({ mobility, time, closure, name }) => {
          const run = await laboratory.run(NAME, {
            set: { ...(name === 'II' ? { compare: false, duration: 2 * time } : CASES[name]), mobility, closure },
          });
          return prototype(
            `case ${name}, M = ${mobility}, ${closure}`,
            name === 'II' ? timeOf(run, 'radius', 150e-9) : run.series.last('criticalTime'),
            within(0.002, time),
          );
        },
      ),
  },
];
