import fs from 'node:fs';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { packageFile } from '../../../engine/package.js';
import { runInMemory } from '../../../tools/library/in-memory.js';
import { resume, run } from '../../../tools/library/index.js';
import { eventually, start } from '../../support/command.js';
import { readTable, resultOf, scratch } from '../../support/files.js';
import { genericModel, mixture } from '../../support/scenarios.js';
import { expectWithinError } from '../../support/statistics.js';

// A walker on 0, 1, 2, …, with a barrier at 8. It is a user's module, so that threads can load it.
const [BARRIER, TARGET] = [8, 16];
const upwards = (height) => 0.5 + 0.035 * (height - BARRIER);
const MODULE = `
import { defineSystem, z } from '${pathToFileURL(packageFile('dist/bundle/index.js'))}';
export const walker = defineSystem({
  name: 'walker', role: 'dynamics', description: '', options: z.object({ sign: z.number(), stuckAt: z.number().default(-1) }),
  create(context) {
    const walkers = context.addPopulation('walker', { height: 'float64' });
    walkers.spawn(1);
    return { act() {
      const { sign, stuckAt } = context.options;
      const [entity] = walkers.entities();
      const height = sign * walkers.component.height[entity];
      const step = context.random.uniform() < 0.5 + 0.035 * (height - ${BARRIER}) ? 1 : -1;
      if (height !== stuckAt) walkers.component.height[entity] = sign * Math.max(0, height + step) + 0;
    } };
  },
});
export const height = defineSystem({
  name: 'height', role: 'observer', description: '',
  create: ({ world }) => ({
    outputs: { values: { height: { description: '' } } },
    observe: (sample) => sample.record({ height: world.component('walker').height[world.query([world.component('walker')])[0]] }),
  }),
});`;

function chain(path, { sign = 1, stuckAt, ...options } = {}) {
  fs.writeFileSync(path('walker.mjs'), MODULE);
  const flux = { observable: 'height', target: sign * TARGET, interval: 1, relaxation: 20, ...options };
  return {
    modules: [path('walker.mjs')],
    systems: [{ walker: { sign, ...(stuckAt && { stuckAt }) } }, { 'forward-flux': flux }],
    observe: ['height', 'nucleation-rate'],
    until: 3,
  };
}

/** The chance of reaching the target before the basin, and the steps from the basin to the target. */
function exactChain(basin) {
  const [resistances, waits] = [[1], [1 / upwards(0)]];
  for (let height = 1; height < TARGET; height++) {
    const up = upwards(height);
    resistances.push((resistances[height - 1] * (1 - up)) / up);
    waits.push((1 + (1 - up) * waits[height - 1]) / up);
  }
  const sum = (values, end) => values.slice(basin, end).reduce((total, value) => total + value, 0);
  return { committor: (height) => sum(resistances, height) / sum(resistances), time: sum(waits) };
}

describe('a birth–death chain', () => {
  test.each([1, -1])('gives its exact rate, committor and barrier, going in the direction %d', async (sign) => {
    const path = scratch();
    const { series, averages, simulation } = await runInMemory(chain(path, { sign }), {
      allowModules: true,
      threads: 1,
      until: 21,
    });
    const exact = exactChain(simulation.dynamics.systems[0].system.progress.basin);
    const { nucleationRate: rate, criticalNucleus } = averages;
    expectWithinError(rate.mean, 1 / exact.time, rate.error);
    expect(rate.error / rate.mean).toBeLessThan(0.08);
    const rows = series.lastRows('committor');
    expect(rows.length).toBeGreaterThan(3);
    for (const { level, committor, error } of rows) expectWithinError(committor, exact.committor(sign * level), error);
    const [below, above] = [BARRIER, BARRIER + 1].map(exact.committor);
    expectWithinError(sign * criticalNucleus.mean, BARRIER + (0.5 - below) / (above - below), criticalNucleus.error);
  });

  test('is the same on threads, and when resumed in the middle of an interface', async () => {
    const path = scratch();
    const options = { allowModules: true, threads: 1 };
    const whole = await run(chain(path), { ...options, out: path('whole') });
    await run(chain(path), { ...options, until: 1.613, out: path('broken') });
    const resumed = await resume(path('broken'), { ...options, until: 3, threads: 8 });
    expect([resumed.performance.threads, resultOf(resumed)]).toEqual([8, resultOf(whole)]);
    expect(whole.warnings).toEqual([]);
  });

  test('warns of a target that paths fall back from', async () => {
    const path = scratch();
    const { warnings } = await run(chain(path, { target: 5 }), { allowModules: true, threads: 1, out: path('run') });
    expect(warnings).toEqual([expect.stringMatching('The rate is that of reaching it')]);
  });

  test.each([1, 2])('names a lasting state on the way, on %d threads', async (threads) => {
    const scenario = chain(scratch(), { stuckAt: 12, longestTrial: 5000 });
    await expect(runInMemory(scenario, { allowModules: true, threads })).rejects.toMatchObject({
      name: 'InputError',
      message: expect.stringMatching('still at height = 12 after 5000 intervals'),
    });
  });
});

test('particles cross a barrier at the rate that a direct run finds, whatever the threads', async () => {
  const pair = {
    space: { box: 6, dimensions: 2 },
    species: { A: {} },
    pairs: { default: { potential: 'soft', epsilon: 3, sigma: 1.5 } },
    timeStep: 0.01,
    initial: [{ lattice: { counts: { A: 3 } } }],
  };
  const droplets = { species: 'A', linkDistance: 0.9, every: 0.05 };
  const direct = await runInMemory({
    ...pair,
    systems: ['brownian'],
    observe: [{ 'largest-droplet': droplets }],
    until: 6000,
  });
  let [arrivals, waiting, fromBasin] = [0, 0, false];
  for (const size of direct.series.of('largestDroplet').values()) {
    if (fromBasin) [arrivals, waiting] = [arrivals + Number(size === 3), waiting + 0.05];
    fromBasin = size === 1 || (fromBasin && size < 3);
  }
  const sampled = {
    ...pair,
    systems: ['brownian', { 'forward-flux': { target: 3, interval: 0.05, relaxation: 2, arrivals: 25 } }],
    observe: [{ droplets: { ...droplets, every: 1 } }, 'nucleation-rate'],
    until: 7,
  };
  const [one, two] = [await runInMemory(sampled, { threads: 1 }), await runInMemory(sampled, { threads: 2 })];
  const { mean, error } = one.averages.nucleationRate;
  expect(two.averages.nucleationRate).toEqual(one.averages.nucleationRate);
  expect(arrivals).toBeGreaterThan(40);
  expectWithinError(36 * mean, arrivals / waiting, Math.hypot(36 * error, Math.sqrt(arrivals) / waiting));
});

test('an observer with a memory starts each trial afresh, so threads still agree', async () => {
  const flux = { observable: 'dropletCount', target: 6, interval: 1, relaxation: 5, arrivals: 5 };
  const scenario = mixture({
    species: { A: {}, B: { energy: 2 } },
    bonds: {},
    initial: [],
    systems: ['flip', { 'forward-flux': flux }],
    observe: [{ droplets: { species: 'B', minSize: 3 } }, 'nucleation-rate'],
    until: 2,
  });
  const [one, three] = [await runInMemory(scenario, { threads: 1 }), await runInMemory(scenario, { threads: 3 })];
  expect(one.series.last('nucleationRate')).toBeGreaterThan(0);
  expect(three.simulation.stateHash()).toBe(one.simulation.stateHash());
});

test('a signal in the middle of a very long trial gives a checkpoint', async () => {
  const out = scratch()('run');
  const { child, ended } = start('run ising-nucleation --set relaxation=1e12 --out', out);
  await eventually(() => fs.existsSync(`${out}/summary.json`));
  child.kill('SIGTERM');
  expect([(await ended).status, readTable(out)]).toEqual([75, []]);
});

test.each([
  [{ lattice: 'square', size: [13, 7] }, ['S1']],
  [{ lattice: 'triangular', size: 9, walls: ['y'] }, ['S0']],
  [{ lattice: 'cubic', size: 5 }, ['S2']],
  [{ lattice: 'square', size: 3 }, ['S0', 'S1', 'S2']],
])('the cheap largest droplet is that of the full linking, on %j', async (space, species) => {
  const observe = [{ droplets: { species, minSize: 1 } }, { 'largest-droplet': { species, as: 'cheap' } }];
  const { series } = await runInMemory({ ...genericModel(space, 3), observe, sample: { every: 1 }, until: 40 });
  expect([series.of('largestDroplet').size, series.of('cheap.largestDroplet')]).toEqual([
    41,
    series.of('largestDroplet'),
  ]);
});

test.each([
  [{ observable: 'energyPerSit' }, {}, /observable: No observer.*Did you mean "energyPerSite"/],
  [{ interval: 0.5 }, {}, /interval: 0.5 is not a whole number of steps/],
  [{ target: 2 }, {}, /target: It is reached with hardly a wait/],
  [{}, { stages: [{ name: 'a', until: 1 }, { name: 'b' }] }, /steady conditions/],
  [{}, { systems: [] }, /nothing to sample/],
])('%j %j is refused', async (options, { systems = ['flip'], ...changes }, message) => {
  const flux = { target: 200, interval: 1, relaxation: 5, ...options };
  const scenario = mixture({ initial: [], bonds: {}, systems: [...systems, { 'forward-flux': flux }], ...changes });
  await expect(runInMemory(scenario, { threads: 1 })).rejects.toThrow(message);
});
