// One seed, one trajectory: the promises that every built-in scenario keeps.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { tidy } from '../../../engine/schedule/clock.js';
import { builtInNames, findScenario } from '../../../tools/library/built-ins.js';
import { replay, resume, run } from '../../../tools/library/index.js';
import { ripenJson } from '../../support/command.js';
import { outputsOf, readTable, resultOf, scratch } from '../../support/files.js';
import { CASES, OTHERS, rowsOf, THEORIES } from './contract-cases.js';

test.each(THEORIES)('%s gives the same files when resumed or replayed', async (name) => {
  const path = scratch();
  const solved = resultOf(await run(name, { out: path('run') }));
  expect(resultOf(await resume(path('run')))).toEqual(solved);
  const replayed = await replay(path('run'), { verify: true, out: path('again') });
  expect(solved).toMatchObject(resultOf(replayed));
  expect(replayed.verification.identical).toBe(true);
});

test('every built-in has a case', () => {
  expect([...Object.keys(CASES), ...Object.keys(OTHERS), ...THEORIES].sort()).toEqual(builtInNames());
});

describe.each(rowsOf(CASES))('%s %j', (name, set, threads, golden) => {
  const scenario = findScenario(name).content;
  // Times are given in steps, or sweeps.
  const after = (steps) => tidy(steps * (scenario.timeStep ? 2e-4 : 1));
  const [census, costly] = scenario.timeStep ? ['counts', 'encounters'] : ['fractions', 'structure-factor'];

  test('threads, stops, observers and replay change nothing', async () => {
    const path = scratch();
    const options = (out, more) => ({ set, until: after(200), threads: 1, out: path(out), ...more });
    const unbroken = await run(name, options('unbroken'));
    const expected = resultOf(unbroken);
    expect.soft(unbroken.stateHash.slice(0, 16)).toBe(golden);

    const threaded = await run(name, options('threaded', { threads: 3 }));
    expect(resultOf(threaded)).toEqual(expected);
    expect(threaded.performance.threads).toBe(threads);

    await run(name, options('broken', { until: after(73), threads: 2 }));
    await resume(path('broken'), { until: after(100), checkpointEvery: 0.01 });
    expect(resultOf(await ripenJson(`resume --until ${after(200)} --threads 2`, path('broken')))).toEqual(expected);

    const observe = [
      ...scenario.observe,
      { [census]: { every: after(7), as: 'extra' } },
      { [costly]: { at: after(53), as: 'once' } },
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
      from: after(77),
      to: after(140),
      every: after(7),
      observe: [{ [census]: { as: 'extra' } }],
    });
    expect(readTable(stretch.directory)).toHaveLength(10);
    for (const row of readTable(stretch.directory)) {
      expect(readTable(path('observed')).find(({ time }) => time === row.time)).toMatchObject(row);
    }
  });

  test('the stored scenario repeats the run, and another seed does not', async () => {
    const path = scratch();
    const { stateHash } = await run(name, { set, seed: 'text', until: after(2), out: path('a') });
    expect((await run(path('a', 'scenario.yaml'), { out: path('b') })).stateHash).toBe(stateHash);
    expect((await run(name, { set, seed: 'texu', until: after(2), out: path('c') })).stateHash).not.toBe(stateHash);
  });
});
