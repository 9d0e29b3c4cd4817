import { describe, expect, test } from 'vitest';
import { RunningAverage } from '../../../engine/numerics/average.js';
import { SWEEP_METHODS } from '../../../systems/lattice/sections.js';
import { runInMemory } from '../../../tools/library/in-memory.js';
import { pearson } from '../../../tools/validate/histogram.js';
import { hamiltonian } from '../../support/hamiltonian.js';
import { genericModel, mixture, watch } from '../../support/scenarios.js';
import { expectChiSquared, expectWithinError } from '../../support/statistics.js';

/** The Boltzmann probabilities of all states, or of those with the composition of a given one. */
function boltzmann(scenario, sites, like) {
  const count = Object.keys(scenario.species).length;
  const energyOf = hamiltonian(scenario);
  const composition = (state) => [...state].sort().join('');
  const states = Array.from({ length: count ** sites }, (_, number) => number.toString(count).padStart(sites, '0'));
  const weights = states
    .filter((state) => !like || composition(state) === composition(like))
    .map((state) => [state, Math.exp(-energyOf([...state].map((digit) => parseInt(digit, 36))))]);
  const total = weights.reduce((sum, [, weight]) => sum + weight, 0);
  return new Map(weights.map(([state, weight]) => [state, weight / total]));
}

describe.each([...SWEEP_METHODS, 'kinetic'])('%s', (method) => {
  test.each([
    ['kawasaki', 'square', [4, 2], [], 2],
    ['kawasaki', 'square', [3, 2], ['x'], 3],
    ['kawasaki', 'square', [5, 1], [], 5],
    ['kawasaki', 'triangular', [3, 3], [], 2],
    ['kawasaki', 'triangular', [2, 3], ['x', 'y'], 3],
    ['kawasaki', 'cubic', [2, 1, 3], ['z'], 3],
    ['flip', 'square', [2, 2], [], 4],
    ['flip', 'triangular', [3, 2], ['y'], 2],
    ['flip', 'cubic', [1, 3, 1], ['x'], 5],
    ['flip', 'square', [2, 1], ['x'], 16],
  ])(
    '%s on %s %j with walls %j and %i species visits states as Boltzmann says',
    async (move, lattice, size, walls, count) => {
      const scenario = {
        ...genericModel({ lattice, size, walls }, count, 0.4),
        method,
        systems: [move],
        until: 60_000,
      };
      const visits = new Map();
      await watch(scenario, { every: 20, from: 100 }, (sites) => {
        const state = [...sites].map((species) => species.toString(36)).join('');
        visits.set(state, (visits.get(state) ?? 0) + 1);
      });
      const [seen] = visits.keys();
      expectChiSquared(pearson(visits, boltzmann(scenario, seen.length, move === 'kawasaki' && seen)));
    },
  );

  test('on 4 × 4, where a pass makes several moves, the mean energy is the enumerated one', async () => {
    const scenario = { ...genericModel({ lattice: 'square', size: [4, 4] }, 2), method, until: 20_000 };
    const energyOf = hamiltonian(scenario);
    const exact = [...boltzmann(scenario, 16, '0000000011111111')].reduce(
      (sum, [state, p]) => sum + p * energyOf([...state]),
      0,
    );
    const average = new RunningAverage();
    await watch(scenario, { every: 4, from: 100 }, (sites, time) => average.add(time, energyOf(sites)));
    expectWithinError(average.estimate().mean, exact, average.estimate().error);
  });
});

test.each([
  [{ lattice: 'square', size: [67, 13], walls: ['y'] }, 4],
  [{ lattice: 'triangular', size: [70, 11] }, 3],
  [{ lattice: 'cubic', size: [9, 7, 10], walls: ['x'] }, 4],
  [{ lattice: 'square', size: [30, 21] }, 20],
])('on %j with %i species, swaps and flips together give one mean energy', async (space, count) => {
  const scenario = {
    ...genericModel(space, count, 0.5),
    parameters: { relax: 100 },
    systems: ['kawasaki', 'flip'],
    sample: { every: 2 },
  };
  const estimate = async (method, until) =>
    (await runInMemory({ ...scenario, method, until })).simulation.observers.estimates().energyPerSite;
  const [fast, plain] = [await estimate('sublattice', 4000), await estimate('sequential', 1500)];
  expect([fast.warning, plain.warning]).toEqual([undefined, undefined]);
  expectWithinError(fast.mean, plain.mean, Math.hypot(fast.error, plain.error));
});

// Moves that always succeed would, if made in lockstep, reach only a few of these states.
test.each(['kawasaki', 'flip'])(
  'under sublattice at infinite temperature, %s reaches every state of 4 × 2 equally',
  async (move) => {
    const scenario = mixture({ space: { lattice: 'square', size: [4, 2] }, bonds: {}, systems: [move] });
    const visits = new Map();
    await watch({ ...scenario, until: 150_000 }, { every: 50, from: 100 }, (sites) => {
      visits.set(sites.join(''), (visits.get(sites.join('')) ?? 0) + 1);
    });
    expectChiSquared(pearson(visits, boltzmann(scenario, 8, move === 'kawasaki' && '00001111')));
  },
);
