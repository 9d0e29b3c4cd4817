import { expect, test } from 'vitest';
import { findScenario } from '../../../tools/library/built-ins.js';
import { runInMemory } from '../../../tools/library/in-memory.js';
import { contactsOf, hamiltonian } from '../../support/hamiltonian.js';
import { finalSites, mixture, watch } from '../../support/scenarios.js';
import { expectWithinError } from '../../support/statistics.js';

const spins = (size, changes) =>
  mixture({
    space: { lattice: 'square', size },
    species: { minus: {}, zero: {}, plus: {} },
    bonds: { 'minus-plus': 4, 'minus-zero': 1, 'zero-plus': 1 },
    initial: [{ random: { fractions: { minus: 0.3, zero: 0.4, plus: 0.3 } } }],
    ...changes,
  });
const pathOf = async (scenario) => (await runInMemory({ ...scenario, until: 1 })).simulation.dynamics.effort().path;

test.each([
  [spins([33, 64]), 'sliced into bits'],
  [mixture({ space: { lattice: 'square', size: 32 } }), 'sliced into bits'],
  [spins([64, 48]), 'a multiple of 32 along y'],
  [spins([64, 64], { beta: 0.6 }), 'a deeper quench'],
  [spins([64, 64], { bonds: { 'minus-plus': 4, 'minus-zero': 1, 'zero-plus': 1.1 } }), 'in memory'],
  [spins([64, 64], { systems: ['kawasaki', 'flip'] }), 'in memory'],
])('the path is chosen by the model (%#)', async (scenario, path) => {
  expect(await pathOf(scenario)).toContain(path);
});

// At this rate a sweep is at most one pass, so the sites that change spell out its swaps.
test.each([
  [0.7, [133, 64]],
  [0.9, [256, 32]],
  [1.1, [130, 96]],
  // The cheapest climb is made exactly one time in eight, which is the most that six digits allow.
  [1.5 * Math.LN2, [128, 96]],
])('at β = %d on %j, each cost of swap is made as often as Metropolis says', async (beta, size) => {
  const scenario = spins(size, { beta, systems: [{ kawasaki: { rate: 0.1 } }], until: 12 });
  const bonds = contactsOf(scenario.space);
  const around = Array.from({ length: size[0] * size[1] }, () => []);
  for (const [a, b] of bonds) {
    around[a].push(b);
    around[b].push(a);
  }
  const [tries, made] = [new Map(), new Map()];
  const add = (counts, key) => counts.set(key, (counts.get(key) ?? 0) + 1);
  for (let seed = 1; seed <= 25; seed++) {
    let before = null;
    const look = (sites) => {
      const [old, hasChanged] = [before, before && Buffer.compare(before, sites) !== 0];
      before = Uint8Array.from(sites);
      if (!hasChanged) return;
      const change = (site, other) =>
        around[site].reduce(
          (sum, near) => (near === other ? sum : sum + (old[other] - old[near]) ** 2 - (old[site] - old[near]) ** 2),
          0,
        );
      for (const [a, b] of bonds.filter(([a, b]) => old[a] !== old[b])) {
        const cost = Math.max(0, change(a, b) + change(b, a));
        add(tries, cost);
        if (sites[a] === old[b] && sites[b] === old[a]) add(made, cost);
      }
    };
    await watch(scenario, { every: 1 }, look, { seed });
  }
  // A pass has one bond in eight, less the ends of rows that 4 does not divide, and 63 in 64 of those are attempted.
  for (const [cost, count] of tries) {
    const window = (size[0] - (size[0] % 4) + size[0] - (size[0] % 2)) / (2 * size[0]);
    const expected = (count / 8) * window * (63 / 64) * Math.exp(-beta * cost);
    expectWithinError(made.get(cost) ?? 0, expected, Math.sqrt(expected + 0.25));
  }
  expect([2, 4, 6].map((cost) => made.get(cost) > 0)).toEqual([true, true, true]);
});

test.each([
  [32, 32],
  [35, 64],
  [66, 32],
  [129, 96],
])(
  'on %i × %i, across every seam, swaps conserve each species and at zero temperature only descend',
  async (...size) => {
    const scenario = spins(size, { beta: 1e3, systems: [{ kawasaki: { rate: 0.1 } }], until: 150 });
    const energyOf = hamiltonian(scenario);
    const [energies, compositions] = [[], new Set()];
    await watch(scenario, { every: 2 }, (sites) => {
      energies.push(energyOf(sites));
      compositions.add(sites.toSorted().join(''));
    });
    expect(compositions.size).toBe(1);
    expect(energies).toEqual(energies.toSorted((a, b) => b - a));
    expect(energies.at(-1)).toBeLessThan(0.7 * energies[0]);
  },
);

test('a dilute mixture has the energy in equilibrium that it has unsliced', async () => {
  const averageOn = async (size) => {
    const initial = [{ random: { fractions: { minus: 1 / 32, zero: 30 / 32, plus: 1 / 32 } } }];
    const changes = {
      parameters: { relax: 2000 },
      beta: 0.7,
      initial,
      observe: [{ energy: { every: 20 } }],
      until: 100_000,
    };
    const { averages, simulation } = await runInMemory(spins(size, changes));
    return { ...averages.energyPerSite, isSliced: simulation.dynamics.effort().path.includes('sliced into') };
  };
  const [sliced, plain] = [await averageOn([48, 32]), await averageOn([32, 48])];
  expect([sliced.isSliced, plain.isSliced, sliced.error < 1e-3 * sliced.mean]).toEqual([true, false, true]);
  expectWithinError(sliced.mean, plain.mean, Math.hypot(sliced.error, plain.error));
});

test('solvent evaporates from every strip at its rate', async () => {
  const sites = await finalSites(findScenario('blume-capel').content, {
    set: { size: 256, solvent: 1, evaporation: 0.5 },
    until: 2,
  });
  const [length, left] = [sites.length / 8, Math.exp(-1)];
  for (let first = 0; first < sites.length; first += length) {
    const solvent = sites.subarray(first, first + length).filter((species) => species === 1).length;
    expectWithinError(solvent, length * left, Math.sqrt(length * left * (1 - left)));
  }
});

test.each([
  [515, 288],
  [9000, 96],
])('on %i × %i, through a quench, neither threads nor batches nor listeners change the trajectory', async (...size) => {
  const scenario = spins(size, {
    parameters: { beta: 't < 3 ? 0.3 : 1.1' },
    beta: 'beta',
    systems: ['kawasaki', { evaporation: { species: 'zero', rate: 0.01, into: { plus: 1 } } }],
    observe: [],
    trajectory: false,
  });
  const single = await finalSites(scenario, { threads: 1 });
  for (const threads of [2, 3, 8]) expect(Buffer.compare(await finalSites(scenario, { threads }), single)).toBe(0);
  const watched = { ...scenario, observe: [{ 'entropy-production': { every: 1 } }] };
  expect(Buffer.compare(await finalSites(watched, { threads: 2 }), single)).toBe(0);
});
