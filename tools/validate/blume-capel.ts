import { SWEEP_METHODS } from '../../systems/lattice/sections.js';
import { blumeCapelPaperChecks } from './blume-capel-paper.js';
import { type Check, type Comparison, STANDARD_ERRORS, within } from './check.js';
import { boltzmannCheck } from './enumeration.js';

/** H/L² at 512² and β = 1.1, by solvent fraction and sweep, from the C baseline in `tools/bench/baselines`. */
const QUENCH_ENERGIES: readonly [solvent: number, sweeps: number, energy: number][] = [
  [0.4, 100, 0.931],
  [0.4, 1000, 0.629],
  [0.4, 10_000, 0.415],
  [0.8, 100, 0.459],
  [0.8, 1000, 0.36],
];

/** Compares a method's energies at the times from `first` to `last`. */
function quenchCheck(method: string, first: number, last: number, scale: Check['scale']): Check {
  return {
    title: `energy after a quench, ${method}, to ${last} sweeps`,
    scale,
    async measure(laboratory) {
      const comparisons: Comparison[] = [];
      for (const solvent of [0.4, 0.8]) {
        const wanted = QUENCH_ENERGIES.filter(
          ([fraction, sweeps]) => fraction === solvent && sweeps >= first && sweeps <= last,
        );
        const until = Math.max(...wanted.map(([, sweeps]) => sweeps));
        const { series } = await laboratory.run('blume-capel', { set: { solvent, method }, until });
        for (const [, sweeps, reference] of wanted) {
          const check = `H/L², solvent ${solvent}, ${sweeps} sweeps, ${method}`;
          const measured = series.at('energyPerSite', sweeps);
          comparisons.push({ check, provenance: 'prototype', measured, ...within(0.015, reference) });
        }
      }
      return comparisons;
    },
  };
}

const evaporationCheck: Check = {
  title: 'evaporation',
  scale: 'quick',
  async measure(laboratory) {
    const [size, solvent, evaporation, until] = [160, 0.8, 0.01, 100];
    const survival = Math.exp(-evaporation * until);
    const countingError = Math.sqrt(solvent * survival * (1 - survival)) / size;
    const comparisons: Comparison[] = [];
    for (const method of SWEEP_METHODS) {
      const { series } = await laboratory.run('blume-capel', { set: { size, solvent, evaporation, method }, until });
      comparisons.push({
        check: `solvent fraction against c₀e^(−αt) at αt = 1, ${method}`,
        reference: solvent * survival,
        provenance: 'exact',
        measured: series.at('solventFraction', until),
        tolerance: STANDARD_ERRORS * countingError,
      });
    }
    return comparisons;
  },
};

/** Every move has the same βΔH in the two models, so one seed must give one trajectory. */
const isingLimitCheck: Check = {
  title: 'the Ising limit',
  scale: 'quick',
  async measure(laboratory) {
    // At this size neither is sliced, so they take one path, and have the very same trajectory.
    const [size, until] = [126, 2000];
    const ising = await laboratory.run('ising', { set: { size, beta: 1.1, dynamics: 'swap' }, until });
    const mixture = await laboratory.run('blume-capel', { set: { size, beta: 0.55, solvent: 0 }, until });
    const [reference, measured] = [ising, mixture].map(({ series }) => series.at('interfaceCount', until));
    return [
      {
        check: 'interfaces without solvent at β = 0.55, against Ising at 1.1',
        reference,
        provenance: 'exact',
        measured,
        tolerance: 0,
      },
    ];
  },
};

export const blumeCapelChecks: readonly Check[] = [
  boltzmannCheck('3 × 3', {
    scenario: 'blume-capel',
    set: { solvent: 5 / 9 },
    size: [3, 3],
    beta: 0.3,
    speciesCount: 3,
    conserved: true,
    bond: (a, b) => (a - b) ** 2,
  }),
  quenchCheck('sublattice', 100, 10_000, 'quick'),
  ...['sequential', 'rejection-free'].flatMap((method) => [
    quenchCheck(method, 100, 100, 'quick'),
    quenchCheck(method, 1000, 10_000, 'paper'),
  ]),
  evaporationCheck,
  isingLimitCheck,
  ...blumeCapelPaperChecks,
];
