import { RunningAverage } from '../../engine/numerics/average.js';
import { type Check, type Comparison, type Laboratory, STANDARD_ERRORS } from './check.js';
import { boltzmannCheck } from './enumeration.js';

const BONDS = { bondAB: 1.3, bondAC: 0.9, bondBC: 1.05 };

const REPLICAS = 12;

/** The mean energy of a few short quenches, and its variance. */
async function quench(laboratory: Laboratory, method: string): Promise<[number, number]> {
  const average = new RunningAverage();
  for (let seed = 1; seed <= REPLICAS; seed++) {
    const { series } = await laboratory.run('ternary-3d', {
      set: { size: 16, method },
      seed: `${method} ${seed}`,
      until: 100,
    });
    average.add(seed, series.at('energyPerSite', 100));
  }
  const { mean, error } = average.estimate();
  return [mean, (error ?? 0) ** 2];
}

const kineticsCheck: Check = {
  title: 'energy after a quench, against the sequential method',
  scale: 'quick',
  async measure(laboratory) {
    const [reference, referenceVariance] = await quench(laboratory, 'sequential');
    const comparisons: Comparison[] = [];
    for (const method of ['sublattice', 'rejection-free']) {
      const [measured, variance] = await quench(laboratory, method);
      const check = `energy at 16³ after 100 sweeps, ${method} against sequential`;
      const tolerance = STANDARD_ERRORS * Math.sqrt(variance + referenceVariance);
      comparisons.push({ check, reference, provenance: 'twin', measured, tolerance });
    }
    return comparisons;
  },
};

export const ternaryChecks: readonly Check[] = [
  boltzmannCheck('2 × 2 × 2', {
    scenario: 'ternary-3d',
    set: BONDS,
    size: [2, 2, 2],
    beta: 0.3,
    speciesCount: 3,
    conserved: true,
    bond: (a, b) => (a === b ? 0 : Object.values(BONDS)[a + b - 1]),
  }),
  kineticsCheck,
];
