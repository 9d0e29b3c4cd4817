// One seed, one trajectory, for the built-ins with clocks and observers of their own.
import { expect, test } from 'vitest';
import { findScenario } from '../../../tools/library/built-ins.js';
import { replay, resume, run } from '../../../tools/library/index.js';
import { ripenJson } from '../../support/command.js';
import { resultOf, scratch } from '../../support/files.js';
import { OTHERS, rowsOf } from './contract-cases.js';

test.each(rowsOf(OTHERS))(
  '%s %j: threads, stops, observers and replay change nothing',
  async (name, set, [first, second, until], threads, extra, golden) => {
    const path = scratch();
    const options = (out, more) => ({ set, until, threads: 1, out: path(out), ...more });
    const unbroken = await run(name, options('unbroken'));
    if (golden) expect.soft(unbroken.stateHash.slice(0, 16)).toBe(golden);

    const { performance } = await run(name, options('broken', { until: first, threads: 3 }));
    expect(performance.threads).toBe(threads);
    await resume(path('broken'), { until: second, threads: 1, checkpointEvery: 0.02 });
    expect(resultOf(await ripenJson(`resume --until ${until} --threads 2`, path('broken')))).toEqual(
      resultOf(unbroken),
    );

    const scenario = findScenario(name).content;
    const observe = [...scenario.observe, { [extra]: { at: [first, second], as: 'extra' } }];
    const { stateHash, values } = unbroken;
    expect(await run({ ...scenario, observe }, options('observed'))).toMatchObject({ stateHash, values });

    const replayed = await replay(path('broken'), { verify: true, threads: 1, out: path('replayed') });
    expect(replayed).toMatchObject({ stateHash, values, verification: { identical: true } });
    expect((await run(path('unbroken', 'scenario.yaml'), { threads: 1, out: path('stored') })).stateHash).toBe(
      stateHash,
    );
  },
);
