import { describe, expect, test } from 'vitest';
import { runInMemory } from '../../../tools/library/in-memory.js';
import { defineSystem, inspect, lattice, replay, resume, run, z } from '../../../tools/library/index.js';
import { readTable, resultOf, scratch } from '../../support/files.js';
import { finalSites, mixture, watch } from '../../support/scenarios.js';

const dynamics = (name, create, more) => defineSystem({ name, role: 'dynamics', description: '', create, ...more });

describe('the order of systems', () => {
  async function logOf(list, until) {
    const log = [];
    const solver = (name) =>
      dynamics(name, () => ({ step: 1, advance: (from, to) => log.push(`${name} ${from}-${to}`) && to }));
    const systems = [solver('x'), solver('y'), dynamics('act', () => ({ act: (time) => log.push(`act ${time}`) }))];
    await runInMemory({ systems: list, trajectory: false, until }, { systems });
    return log.join(', ');
  }

  test.each([
    [['x'], 1000, 'x 0-1000'],
    [['x', { act: { every: 5 } }], 10, 'x 0-5, act 5, x 5-10, act 10'],
    [[{ act: { at: [0, 5] } }, 'x'], 7, 'act 0, x 0-4, act 5, x 4-5, x 5-7'],
    [['y', 'act', 'x'], 2, 'y 0-1, act 1, x 0-1, y 1-2, act 2, x 1-2'],
    [['x', { act: { when: 't >= 2' } }], 3, 'x 0-1, x 1-2, x 2-3, act 3'],
  ])('%j', async (list, until, log) => {
    expect(await logOf(list, until)).toBe(log);
  });
});

describe('stages and parameters that vary in time', () => {
  const staged = mixture({
    parameters: { b: 0, twice: '2 * b', how: 'sublattice' },
    beta: 'b',
    method: 'how',
    parameterStep: 4,
    stages: [
      { name: 'melt', duration: 10 },
      { name: 'cool', until: 30, set: { b: 't / 10', how: 'rejection-free' } },
      { name: 'hold', duration: 10, set: { b: 5, how: 'sequential' } },
    ],
    systems: ['kawasaki', { evaporation: { species: 'A', rate: 0.1, into: { B: 1 }, during: 'hold' } }],
    sample: { every: 5 },
    observe: [{ record: { values: { twice: 'twice' } } }, 'fractions', { energy: { during: ['cool'] } }],
    until: undefined,
  });

  test('each sample sees the values that held during the step before it', async () => {
    const { series } = await runInMemory(staged);
    expect([...series.of('twice').values()]).toEqual([0, 0, 0, 2.8, 3.6, 4.4, 5.2, 10, 10]);
    expect([...series.of('energyPerSite').keys()]).toEqual([15, 20, 25, 30]);
    expect(series.at('AFraction', 30)).toBe(0.5);
    expect(series.at('AFraction', 40)).toBeLessThan(0.3);
  });

  test('a stop at any time, at the end of a stage too, changes nothing', async () => {
    const path = scratch();
    const unbroken = await run(staged, { out: path('unbroken') });
    let broken = await run(staged, { out: path('broken'), until: 0 });
    for (let until = 1; until <= 40; until++) broken = await resume(path('broken'), { until });
    expect(resultOf(broken)).toEqual(resultOf(unbroken));
  });

  test.each(['sublattice', 'sequential', 'rejection-free'])('%s follows a change of the energies', async (method) => {
    const { series } = await runInMemory(
      mixture({
        method,
        species: { A: {}, B: { energy: 't < 30 ? 50 : -50' } },
        systems: ['flip'],
        observe: [{ fractions: { every: 30 } }],
        until: 60,
      }),
    );
    expect([...series.of('BFraction').values()]).toEqual([0.5, 0, 1]);
  });

  test.each(['sublattice', 'sequential', 'rejection-free'])(
    'two like stages draw different noise under %s',
    async (method) => {
      const reset = dynamics('reset', (context) => ({ act: () => context.model(lattice).site.species.fill(0) }));
      const endOf = (until) => {
        const stages = [{ name: 'first', duration: 5 }, { name: 'second' }];
        const systems = ['flip', { reset: { at: 5, when: until > 5 } }];
        return finalSites(mixture({ method, beta: 0, initial: [], stages, systems, until }), { systems: [reset] });
      };
      expect(await endOf(10)).not.toEqual(await endOf(5));
    },
  );

  test('a parameter that leaves its range stops the run with its work kept', async () => {
    const out = scratch()('run');
    const ramp = mixture({ parameters: { b: { value: '1 - t / 8', min: 0 } }, beta: 'b', until: 20 });
    await expect(run(ramp, { out })).rejects.toThrow('parameters.b: -0.125 at t = 9 is out of range');
    expect(inspect(out)).toMatchObject({ status: 'failed', time: 9 });
    expect((await replay(out, { verify: true })).verification.identical).toBe(true);
  });

  test('averages start after relax', async () => {
    const clock = { record: { every: 1, values: { clock: 't' } } };
    const { simulation } = await runInMemory({ parameters: { relax: 6 }, observe: [clock], until: 10 });
    expect(simulation.observers.estimates().clock).toMatchObject({ samples: 4, mean: 7.5 });
  });
});

describe('other clocks, without a space', () => {
  /** A system whose state is one object, and an observer of its `x`. */
  function toy(start, methods, options) {
    let state = start;
    const solver = dynamics(
      'toy',
      (context) => {
        state = { ...start };
        return { ...methods(state, context), save: () => state, restore: (saved) => Object.assign(state, saved) };
      },
      { options },
    );
    const gauge = defineSystem({
      name: 'gauge',
      role: 'observer',
      description: '',
      create: () => ({
        outputs: { values: { x: { description: '' } } },
        observe: (sample) => sample.record({ x: state.x }),
      }),
    });
    return { systems: [solver, gauge] };
  }

  const poisson = toy({ x: 0, next: 0 }, (state, { random }) => ({
    advance(_, to) {
      for (state.next ||= random.exponential() / 100; state.next <= to; state.x++)
        state.next += random.exponential() / 100;
      return to;
    },
  }));
  const decay = toy({ x: 1, time: 0, value: 1 }, (state) => ({
    advance(_, to) {
      const stepSize = () => 1e-4 / state.value;
      for (let size = stepSize(); state.time + size <= to; size = stepSize()) {
        state.time += size;
        state.value *= 1 - size;
      }
      state.x = state.value * (1 - (to - state.time));
      return to;
    },
  }));
  const fine = toy({ x: 0 }, (state) => ({
    step: 2e-4,
    advance(from, to) {
      state.x += Math.round((to - from) / 2e-4);
      return to;
    },
  }));

  test.each([
    ['continuous-time', poisson, 100, 40],
    ['adaptive', decay, Math.exp(-1), 1e-4],
    ['fixed-step', fine, 5000, 0],
  ])('a %s solver is stopped, resumed and replayed exactly', async (_, extensions, expected, tolerance) => {
    const path = scratch();
    const scenario = { systems: ['toy'], observe: [{ gauge: { every: 0.1 } }], until: 1 };
    const unbroken = await run(scenario, { ...extensions, out: path('a') });
    expect(Math.abs(unbroken.values.x - expected)).toBeLessThanOrEqual(tolerance);
    await run(scenario, { ...extensions, out: path('b'), until: 0.3734 });
    expect(resultOf(await resume(path('b'), { ...extensions, until: 1 }))).toEqual(resultOf(unbroken));
    const replayed = await replay(path('b'), { ...extensions, every: 0.07, verify: true });
    expect(replayed).toMatchObject({ stateHash: unbroken.stateHash, verification: { identical: true } });
    expect(readTable(replayed.directory)).toHaveLength(16);
  });

  test('a one-shot solver acts at time 0', async () => {
    const act = (state, context) => ({ act: () => Object.assign(state, { x: Math.sqrt(context.options.of) }) });
    const root = toy({ x: 0 }, act, z.object({ of: z.number() }));
    const scenario = { systems: [{ toy: { at: 0, of: '4 * 4' } }], observe: ['gauge'], until: 0 };
    expect(await run(scenario, { ...root, out: scratch()('run') })).toMatchObject({
      status: 'finished',
      values: { x: 4 },
    });
  });

  test('solvers with different clocks are refused', async () => {
    await expect(runInMemory(mixture({ systems: ['kawasaki', 'toy'] }), fine)).rejects.toThrow('the same fixed step');
  });
});

test.each(['sublattice', 'sequential', 'rejection-free'])('%s counts sweeps past 2³¹ and 2³²', async (method) => {
  const path = scratch();
  const windows = [0, 2 ** 31, 2 ** 32].map((start) => [start, start + 20]);
  // Nothing moves between the windows, so the run skips through those stretches.
  const stages = windows.flatMap(([start, end], index) => [
    ...(start ? [{ name: `wait ${index}`, until: start - 10, set: { r: 0 } }] : []),
    { name: `move ${index}`, until: end },
  ]);
  const scenario = mixture({
    method,
    beta: 0,
    parameters: { r: 1 },
    stages,
    systems: [{ kawasaki: { rate: 'r' } }],
    until: undefined,
  });
  const states = [];
  await watch(scenario, { at: windows.flatMap(([start]) => [start, start + 1, start + 2]) }, (sites) =>
    states.push(sites.join('')),
  );
  expect(new Set(states).size).toBe(9);

  const unbroken = await run(scenario, { out: path('a') });
  await run(scenario, { out: path('b'), until: 2 ** 32 + 1 });
  expect(resultOf(await resume(path('b'), { until: 2 ** 32 + 20 }))).toEqual(resultOf(unbroken));
  expect(unbroken.time).toBe(2 ** 32 + 20);
});
