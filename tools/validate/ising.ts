import { SWEEP_METHODS } from '../../systems/lattice/sections.js';
import { averageOf, type Check, type Comparison } from './check.js';
import { boltzmannCheck } from './enumeration.js';

/** Onsager's energy per site of the infinite lattice. At these temperatures 32² differs from it by less than 1e-5. */
const ONSAGER_ENERGIES: readonly [beta: number, energy: number][] = [
  [0.3, -0.704499],
  [0.5, -1.745565],
];

/** Yang's spontaneous magnetisation. */
function yang(beta: number): number {
  return (1 - Math.sinh(2 * beta) ** -4) ** (1 / 8);
}

function onsagerCheck(method: string, size: number, until: number): Check {
  return {
    title: `Onsager's solution, ${method}`,
    scale: 'quick',
    async measure(laboratory) {
      const comparisons: Comparison[] = [];
      for (const [beta, energy] of ONSAGER_ENERGIES) {
        const run = await laboratory.run('ising', { set: { size, beta, method, relax: 200, interval: 2 }, until });
        const compare = (what: string, name: string, reference: number): void => {
          comparisons.push({
            check: `${what}, β = ${beta}, ${method}`,
            reference,
            provenance: 'exact',
            ...averageOf(run, name),
          });
        };
        compare('energy per site', 'energyPerSite', energy);
        if (beta > 0.45) compare('magnetisation', 'absoluteMagnetization', yang(beta));
      }
      return comparisons;
    },
  };
}

const spinOf = (species: number): number => 2 * species - 1;
const FIELD = 0.4;

export const isingChecks: readonly Check[] = [
  boltzmannCheck('4 × 2 flips in a field', {
    scenario: 'ising',
    set: { field: FIELD },
    size: [4, 2],
    beta: 0.15,
    speciesCount: 2,
    conserved: false,
    bond: (a, b) => -spinOf(a) * spinOf(b),
    site: (species) => -FIELD * spinOf(species),
  }),
  ...SWEEP_METHODS.map((method) => onsagerCheck(method, method === 'sublattice' ? 128 : 32, 10_000)),
];
