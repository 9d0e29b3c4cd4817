// One seed, one trajectory: the promises that every built-in scenario keeps.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { builtInNames, findScenario } from '../../../tools/library/built-ins.js';
import { replay, resume, run } from '../../../tools/library/index.js';
import { ripenJson } from '../../support/command.js';
import { outputsOf, readTable, resultOf, scratch } from '../../support/files.js';

// The sublattice cases have enough tiles for three threads. Each hash pins a trajectory across versions of Node and of
// Ripen: it may change only together with the solver's revision.
const CASES = {
  'blume-capel': [
    [{ size: [301, 330], evaporation: 0.003 }, '110dcf1062d69ca9'],
    [{ size: 12, evaporation: 0.003, method: 'sequential' }, '4dfcc98b683838b3'],
    [{ size: 12, evaporation: 0.003, method: 'rejection-free' }, '7b58a6d62a1a971e'],
  ],
  ising: [
    [{ size: [128, 600], field: 0.1, beta: 0.4, relax: 20 }, '7a9880806c6953c0'],
    [{ size: 10, beta: 0.4, relax: 20, method: 'rejection-free' }, '29e368ceb292a39b'],
  ],
  'ternary-3d': [[{ size: [32, 32, 70] }, '54688e345a7a063b']],
};

test('every built-in has a case', () => {
  expect(Object.keys(CASES)).toEqual(builtInNames());
});

describe.each(Object.entries(CASES).flatMap(([name, cases]) => cases.map((each) => [name, ...each])))(
  '%s %j',
  (name, set, golden) => {
    test('threads, stops, observers and replay change nothing', async () => {
      const path = scratch();
      const options = (out, more) => ({ set, until: 200, threads: 1, out: path(out), ...more });
      const unbroken = await run(name, options('unbroken'));
      const expected = resultOf(unbroken);
      expect(unbroken.stateHash.slice(0, 16)).toBe(golden);

      const threaded = await run(name, options('threaded', { threads: 3 }));
      expect(resultOf(threaded)).toEqual(expected);
      expect(threaded.performance.threads).toBe(set.method ? 1 : 3);

      await run(name, options('broken', { until: 73, threads: 2 }));
      await resume(path('broken'), { until: 100, checkpointEvery: 0.01 });
      expect(resultOf(await ripenJson('resume --until 200 --threads 2', path('broken')))).toEqual(expected);

      const scenario = findScenario(name).content;
      const observe = [
        ...scenario.observe,
        { fractions: { every: 7, as: 'extra' } },
        { 'structure-factor': { at: 33 } },
      ];
      const observed = await run({ ...scenario, observe }, options('observed'));
      expect(observed).toMatchObject({
        stateHash: unbroken.stateHash,
        values: unbroken.values,
        averages: unbroken.averages,
      });
      expect(outputsOf(path('observed'))['trajectory.frames']).toBe(expected.files['trajectory.frames']);

      const replayed = await replay(path('broken'), { verify: true, threads: 2, out: path('replayed') });
      expect(replayed).toMatchObject({ stateHash: unbroken.stateHash, verification: { identical: true } });
      expect(readFileSync(path('replayed', 'observables.csv'), 'utf8')).toBe(
        readFileSync(path('unbroken', 'observables.csv'), 'utf8'),
      );

      const stretch = await replay(path('broken'), {
        from: 77,
        to: 140,
        every: 7,
        observe: [{ fractions: { as: 'extra' } }],
      });
      expect(readTable(stretch.directory)).toHaveLength(10);
      for (const row of readTable(stretch.directory)) {
        expect(readTable(path('observed')).find(({ time }) => time === row.time)).toMatchObject(row);
      }
    });

    test('the stored scenario repeats the run, and another seed does not', async () => {
      const path = scratch();
      const { stateHash } = await run(name, { set, seed: 'text', until: 2, out: path('a') });
      expect((await run(path('a', 'scenario.yaml'), { out: path('b') })).stateHash).toBe(stateHash);
      expect((await run(name, { set, seed: 'texu', until: 2, out: path('c') })).stateHash).not.toBe(stateHash);
    });
  },
);
