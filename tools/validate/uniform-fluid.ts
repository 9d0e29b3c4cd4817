import { findScenario } from '../library/built-ins.js';
import { type Check, type Laboratory, STANDARD_ERRORS } from './check.js';

/** The paper's D_c, which it gives to one digit. */
const CROWDED_DIFFUSION = { provenance: 'paper', reference: 0.8, tolerance: 0.05 } as const;

/** T₀, from the paper-scale run. */
export async function uniformEncounterTime(laboratory: Laboratory): Promise<number> {
  return (await laboratory.runKept('uniform-fluid', 'uniform-fluid', {}, 200)).series.last('encounterTime');
}

export const uniformFluidChecks: readonly Check[] = [
  ...[2, 3].map(
    (dimensions): Check => ({
      title: `free particles in ${dimensions} dimensions`,
      scale: 'quick',
      async measure(laboratory) {
        const [count, until] = [20_000, 10];
        const free = {
          ...(findScenario('uniform-fluid').content as object),
          space: { box: 4, dimensions },
          pairs: {},
          initial: [{ random: { counts: { A: count } } }],
          observe: ['displacement'],
        };
        const { series } = await laboratory.run(free, { set: { timeStep: 0.01, interval: until }, until });
        const reference = 2 * dimensions * until;
        return [
          {
            check: `free particles: MSD = 2dDt, d = ${dimensions}`,
            provenance: 'exact',
            reference,
            measured: series.last('meanSquareDisplacement'),
            tolerance: STANDARD_ERRORS * reference * Math.sqrt(2 / (dimensions * count)),
          },
        ];
      },
    }),
  ),
  {
    title: 'diffusion among 1,000 crowders',
    scale: 'quick',
    async measure(laboratory) {
      const { series } = await laboratory.run('uniform-fluid', {
        set: { particles: 1000, relax: 0.8, followed: 0 },
        until: 17,
      });
      return [{ check: 'D_c, 1,000 particles', measured: series.last('diffusionCoefficient'), ...CROWDED_DIFFUSION }];
    },
  },
  {
    title: 'diffusion among 8,000 crowders',
    scale: 'paper',
    async measure(laboratory) {
      const { series } = await laboratory.runKept('uniform-fluid', 'uniform-fluid', {}, 200);
      return [{ check: 'D_c', measured: series.last('diffusionCoefficient'), ...CROWDED_DIFFUSION }];
    },
  },
];
