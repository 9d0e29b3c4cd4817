import { meanOf } from '../../engine/numerics/average.js';
import { averageOf, type Check, exponentOf } from './check.js';

const [RELAX, UNTIL] = [40_000, 200_000];
const SEEDS = 4;

export const arrestChecks: readonly Check[] = [
  {
    title: 'the emulsion with and without its reactions',
    scale: 'quick',
    async measure(laboratory) {
      const set = { size: 192, relax: RELAX };
      const active = await laboratory.run('arrested-coarsening', { set, until: UNTIL });
      const arrested = exponentOf(active, 'meanDropletSize', RELAX, UNTIL);
      // Few droplets are left at the end, so one run's exponent scatters by 0.09.
      const passive: number[] = [];
      for (let seed = 1; seed <= SEEDS; seed++) {
        const run = await laboratory.run('arrested-coarsening', { set: { ...set, turnover: 0 }, until: UNTIL, seed });
        passive.push(exponentOf(run, 'meanDropletSize', RELAX, UNTIL));
      }
      return [
        {
          check: 'share of the droplet species, from the balance of the two rates',
          provenance: 'exact',
          reference: 0.2,
          ...averageOf(active, 'dropletFraction'),
        },
        // In two dimensions, ripening makes the size grow with an exponent of up to 2/3.
        {
          check: 'exponent of the mean size, with reactions: a steady state',
          provenance: 'exact',
          reference: 0,
          measured: arrested,
          tolerance: 0.1,
        },
        {
          check: 'the same without them, against that with',
          provenance: 'twin',
          reference: arrested,
          measured: meanOf(passive),
          tolerance: 0.3,
          side: 'above',
        },
      ];
    },
  },
];
