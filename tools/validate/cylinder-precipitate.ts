import { bisect } from '../../engine/numerics/roots.js';
import { dot, largestMagnitude, upTo } from '../../engine/numerics/vectors.js';
import { rodGrowth } from '../../systems/growth/cylinder.js';
import { SHAPES } from '../../systems/growth/layers/parts.js';
import { falloffOf, growthConstant } from '../../systems/growth/similarity.js';
import { beyond, type Check, exact, inTurn, lastOf, near, paper, prototype, timeOf, within } from './check.js';

const NAME = 'cylinder-precipitate';
const CONSTANTS = [
  'shell',
  'growthConstant',
  'asymptoticConstant',
  'fittedConstant',
  'linearConstant',
  'modifiedConstant',
];

/** Ω, those six, and the exact λ. */
const GROWTH = [
  [0.01, 24.464879, 0.0393, 0.052705, 0.039523, 0.01779, 0.071067, 0.041533],
  [0.1, 5.095039, 0.166322, 0.191212, 0.165582, 0.113107, 0.235702, 0.184623],
  [0.5, 0.874263, 0.630835, 0.653281, 0.625584, 0.562086, Math.SQRT1_2, 0.781062],
];

/** Ω, y, the approximate lifetime, the full one, and the full time at which Z² = ½. */
const DISSOLUTION = [
  [0.05, 9.146638, 23.17142, 22.83, 6.953],
  [0.2, 3.788095, 3.915332, 4.299, 1.037],
  [1, 1.590645, 0.475953, 0.7379, 0.1271],
];

export const cylinderChecks: readonly Check[] = [
  {
    title: 'the closed forms among themselves',
    scale: 'quick',
    async measure() {
      const grid = upTo(200).map((nth) => 1e-4 * (0.99 / 1e-4) ** (nth / 199));
      // ln λ_f is linear in ν, so the least squares are a ratio.
      const [logs, gaps] = [
        grid.map(Math.log),
        grid.map((own) => Math.log(rodGrowth(own).growthConstant / rodGrowth(own, 0).fittedConstant)),
      ];
      const margins = grid
        .map((own) => rodGrowth(own))
        .flatMap((own) => [own.growthConstant / own.linearConstant, own.modifiedConstant / own.growthConstant]);
      const overtaking =
        bisect((own) => growthConstant(own, falloffOf(1)) - rodGrowth(own).modifiedConstant, 0.1, 0.9) ?? Number.NaN;
      return [
        paper('the fitted exponent ν', (2 * dot(logs, gaps)) / dot(logs, logs), near(1.124, 0.003)),
        paper('least of λ_n/λ_lin and λ_mod/λ_n', Math.min(...margins), beyond('above', 1)),
        paper('Ω from which the exact λ exceeds all three', overtaking, beyond('below', 0.4)),
        prototype('the same', overtaking, near(0.341, 0.001)),
      ];
    },
  },
  {
    title: 'growth',
    scale: 'slow',
    async measure(laboratory) {
      const results = await inTurn(GROWTH, async ([supersaturation, ...constants]) => {
        const last = await lastOf(laboratory, NAME, { supersaturation });
        return [
          ...CONSTANTS.map((name, nth) =>
            prototype(`Ω = ${supersaturation}: ${name}`, last(name), near(constants[nth], 2e-6)),
          ),
          exact(`Ω = ${supersaturation}: exact λ`, last('exactConstant'), near(constants[6], 2e-6)),
          exact(
            `Ω = ${supersaturation}: λ of the full solution`,
            last('radius') / (2 * Math.sqrt(1e-13)),
            within(0.01, constants[6]),
          ),
        ];
      });
      return results.flat();
    },
  },
  {
    title: 'dissolution',
    scale: 'slow',
    async measure(laboratory) {
      const results = await inTurn(DISSOLUTION, async ([supersaturation, shell, approximate, full, half]) => {
        const { series } = await laboratory.run(NAME, {
          set: { mode: 'dissolution', supersaturation, interval: half / 50 },
        });
        return [
          prototype(`Ω = ${supersaturation}: y`, series.last('shell'), within(1e-5, shell)),
          prototype(
            `Ω = ${supersaturation}: approximate lifetime`,
            series.last('approximateLifetime'),
            within(1e-5, approximate),
          ),
          prototype(`Ω = ${supersaturation}: full lifetime`, series.last('lifetime'), within(0.01, full)),
          prototype(
            `Ω = ${supersaturation}: time to Z² = ½`,
            timeOf({ series }, 'radius', 1e-7 * Math.SQRT1_2),
            within(0.01, half),
          ),
        ];
      });
      return results.flat();
    },
  },
  ...SHAPES.map(
    (shape, power): Check => ({
      title: `the solver beside the similarity solution of a ${shape}`,
      scale: 'quick',
      async measure(laboratory) {
        const runs = await inTurn([80, 160], (cells) =>
          lastOf(laboratory, NAME, { shape, cells, supersaturation: 0.3, radius: 1e-13 }),
        );
        const errors = runs.map(
          (last) => last('radius') / (2 * growthConstant(0.3, falloffOf(power)) * Math.sqrt(1e-13)) - 1,
        );
        return [
          exact(`${shape}: relative error of the radius, with 160 cells`, errors[1], near(0, 1e-3)),
          exact(`${shape}: order of that error`, Math.log2(errors[0] / errors[1]), near(2, 0.2)),
          exact(
            `${shape}: error in the solute`,
            largestMagnitude(runs.map((last) => last('soluteError'))),
            near(0, 1e-10),
          ),
        ];
      },
    }),
  ),
];
