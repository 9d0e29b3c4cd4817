import { expect, test } from 'vitest';
import { findScenario } from '../../../tools/library/built-ins.js';
import { runInMemory } from '../../../tools/library/in-memory.js';
import { defineSystem, lattice, resume, run } from '../../../tools/library/index.js';
import { pearson, tally } from '../../../tools/validate/histogram.js';
import { resultOf, scratch } from '../../support/files.js';
import { finalSites, genericModel, mixture, watch } from '../../support/scenarios.js';
import { expectChiSquared, expectWithinError } from '../../support/statistics.js';

const slab = (changes) => ({ ...findScenario('driven-slab').content, ...changes });

test('the waits between events are exponential, far into the tail', async () => {
  // The events of one site that always flips are Poissonian.
  const counts = [];
  const scenario = mixture({
    method: 'kinetic',
    space: { lattice: 'square', size: 1 },
    systems: [{ reaction: { rule: 'A -> B', rate: 1 } }, { reaction: { rule: 'B -> A', rate: 1 } }],
    initial: [],
    observe: [{ 'entropy-production': { every: 8 } }],
    trajectory: false,
    until: 240_000,
  });
  const { series } = await runInMemory(scenario);
  for (const rate of series.of('reactionNetRate').values()) counts.push(Math.round(8 * rate));
  const poisson = new Map([[0, Math.exp(-8)]]);
  for (let count = 1; count < 60; count++) poisson.set(count, (poisson.get(count - 1) * 8) / count);
  expectChiSquared(pearson(tally(counts), poisson));
});

test('a slow rule keeps its rate beside one 10¹⁵ times faster, and a rule of rate 0 never fires', async () => {
  const scenario = mixture({
    method: 'kinetic',
    space: { lattice: 'square', size: 70 },
    species: { A: {}, B: {}, C: {}, D: {} },
    initial: [],
    systems: [
      { reaction: { rule: 'A -> B', rate: 1e-6 } },
      { reaction: { rule: 'B -> C', rate: 1e9 } },
      { reaction: { rule: 'A -> D', rate: 1, prefactor: 'count(D)' } },
    ],
    observe: ['fractions'],
    until: 1e6,
  });
  const { series } = await runInMemory(scenario);
  expectWithinError(series.last('AFraction'), Math.exp(-1), Math.sqrt((Math.exp(-1) * (1 - Math.exp(-1))) / 4900));
  expect([series.last('BFraction'), series.last('DFraction')]).toEqual([0, 0]);
});

test('a lone vacancy walks at its rate, since hops are then counted and not tried blindly', async () => {
  const scenario = mixture({
    method: 'kinetic',
    space: { lattice: 'square', size: 300 },
    species: { empty: {}, A: {} },
    bonds: {},
    initial: [{ random: { counts: { empty: 1, A: 89_999 } } }],
    systems: [{ diffusion: { rate: 1 } }],
    until: 1e5,
  });
  const { simulation } = await runInMemory(scenario);
  expectWithinError(simulation.stopwatch.save().work, 4e5, Math.sqrt(4e5));
});

test.each(['kinetic', 'kinetic-parallel'])(
  'under %s, a stop between any two events changes nothing',
  async (method) => {
    const path = scratch();
    const scenario = slab({
      observe: [...slab().observe, { droplets: { species: 'bonding', minSize: 2 } }, 'entropy-map'],
    });
    const set = { method, length: 40, breadth: 12, mobility: 10, relax: 0.2, interval: 0.25, bond: -2.2, deltaF: 0.5 };
    const unbroken = await run(scenario, { set, until: 3, out: path('a') });
    await run(scenario, { set, until: 1e-7, out: path('b') });
    for (const until of [2e-7, 0.25, 0.2500001, 0.7319, 1.9]) await resume(path('b'), { until });
    expect(resultOf(await resume(path('b'), { until: 3 }))).toEqual(resultOf(unbroken));
  },
);

test.each(['kinetic', 'kinetic-parallel'])(
  "under %s, a user's system may write to the sites, also at a stop",
  async (method) => {
    const path = scratch();
    const create = (context) => ({ act: () => context.model(lattice).site.species.fill(2, 0, 30) });
    const systems = [defineSystem({ name: 'feed', role: 'dynamics', description: '', create })];
    const scenario = slab({ systems: [...slab().systems, { feed: { every: 1 } }], observe: ['fractions'] });
    const options = { systems, set: { method, length: 40, breadth: 12 } };
    const unbroken = await run(scenario, { ...options, until: 3.5, out: path('a') });
    expect(1 - unbroken.values.emptyFraction).toBeGreaterThan((138 + 50) / 480);
    await run(scenario, { ...options, until: 2, out: path('b') });
    expect(resultOf(await resume(path('b'), { systems, until: 3.5 }))).toEqual(resultOf(unbroken));
  },
);

test('stages pass between kinetic and sweep methods, on either clock', async () => {
  for (const order of [
    ['kinetic', 'sublattice', 'kinetic', 'rejection-free'],
    ['sequential', 'kinetic-parallel', 'sublattice', 'kinetic'],
  ]) {
    const path = scratch();
    const stages = order.map((how, index) => ({ name: `${index}`, duration: 3, set: { how } }));
    const scenario = mixture({
      parameters: { how: 'kinetic' },
      method: 'how',
      stages,
      sample: { every: 1 },
      until: undefined,
    });
    const unbroken = await run(scenario, { out: path('a') });
    await run(scenario, { out: path('b'), until: 1 });
    for (const until of [3, 4, 6, 8, 9]) await resume(path('b'), { until });
    expect(resultOf(await resume(path('b'), { until: 12 }))).toEqual(resultOf(unbroken));
  }
});

test.each([
  { lattice: 'square', size: [70, 120] },
  { lattice: 'triangular', size: [33, 61], walls: ['y'] },
  { lattice: 'cubic', size: [9, 8, 40] },
])('on %j, kinetic-parallel does not depend on threads or on who listens', async (space) => {
  const pair = { reaction: { rule: 'S1 + S2 <-> S0 + S1', rate: 0.5, form: 'glauber' } };
  const scenario = {
    ...genericModel(space, 3),
    method: 'kinetic-parallel',
    strips: { thickness: 2 },
    systems: ['kawasaki', 'flip', pair],
    until: 4,
  };
  const single = await finalSites(scenario, { threads: 1 });
  const heard = { ...scenario, observe: ['entropy-production'] };
  const { simulation } = await runInMemory(heard, { threads: 1 });
  for (const threads of [2, 3]) {
    expect(Buffer.compare(await finalSites(scenario, { threads }), single)).toBe(0);
    const other = (await runInMemory(heard, { threads })).simulation;
    expect([other.observers.values, other.dynamics.effort().threads]).toEqual([simulation.observers.values, threads]);
    expect(Buffer.compare(other.world.component('site').species, single)).toBe(0);
  }
});

test('on a lattice large enough to look ahead, batches change nothing and molecules are conserved', async () => {
  const options = { set: { length: 1100, breadth: 500 }, until: 0.2 };
  const [whole, amounts] = [await finalSites(slab({ observe: [] }), options), new Set()];
  const look = (sites) => amounts.add(sites.reduce((sum, species) => sum + Math.sign(species), 0));
  const { simulation } = await watch(slab(), { every: 0.03 }, look, options);
  expect([Buffer.compare(simulation.world.component('site').species, whole), amounts.size]).toEqual([0, 1]);
});

test('the count of events passes 2³¹ and 2³² without repeating its noise', async () => {
  const { simulation } = await runInMemory(slab({ observe: [] }), { set: { length: 40, breadth: 12 }, until: 1 });
  const saved = simulation.save();
  const endings = [0, 2 ** 31, 2 ** 32, 2 ** 39].flatMap((start) =>
    [[2], [1.3, 2]].map((stops) => {
      const copy = structuredClone(saved.systems);
      const { clock } = copy['dynamics/lattice-solver'].state.domains[0];
      clock.set(new Int32Array(Float64Array.of(Math.max(0, start - 1000)).buffer), 4);
      const resumed = simulation.constructor.create(simulation.scenario, 1, { ...saved, systems: copy });
      for (const stop of stops) while (resumed.time < stop) resumed.step(stop, Infinity);
      return resumed.world.component('site').species.join('');
    }),
  );
  expect(endings.filter((_, index) => index % 2)).toEqual(endings.filter((_, index) => index % 2 === 0));
  expect(new Set(endings).size).toBe(4);
});
