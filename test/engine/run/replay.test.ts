import fs from 'node:fs';
import { expect, test, vi } from 'vitest';
import { defineSystem, inspect, lattice, replay, resume, run } from '../../../tools/library/index.js';
import { outputsOf, readTable, resultOf, scratch } from '../../support/files.js';
import { mixture } from '../../support/scenarios.js';

/** A system whose second revision turns one site over at time 25. */
const meddler = (revision) => ({
  systems: [
    defineSystem({
      name: 'meddler',
      role: 'dynamics',
      description: '',
      revision,
      create: (context) => ({
        act(time) {
          if (revision === 2 && time === 25) context.model(lattice).site.species[0] ^= 1;
        },
      }),
    }),
  ],
});

async function recorded() {
  const out = scratch()('run');
  const scenario = mixture({ systems: ['kawasaki', 'meddler'], trajectory: { every: 10 }, until: 40 });
  await run(scenario, { out, ...meddler(1) });
  return out;
}

test('verifying alone compares every recorded hash and writes nothing', async () => {
  const out = await recorded();
  const before = [fs.readdirSync(out), outputsOf(out)];
  expect((await replay(out, { verify: true, ...meddler(1) })).verification).toEqual({ identical: true, checked: 7 });
  expect([fs.readdirSync(out), outputsOf(out)]).toEqual(before);
});

test('after a change to the dynamics, replay says so and verification finds where', async () => {
  const out = await recorded();
  const onWarning = vi.fn();
  // The stretch ends before the next recorded hash, which must be consulted all the same.
  const summary = await replay(out, { verify: true, to: 27, onWarning, ...meddler(2) });
  expect(summary).toMatchObject({ status: 'failed', verification: { identical: false, differsAt: 30 } });
  expect(onWarning).toHaveBeenCalledWith(expect.stringContaining('can no longer be identical'));
  expect(await resume(out, { until: 50, onWarning, ...meddler(2) })).toMatchObject({ status: 'finished' });
});

test('a replay starts from the nearest checkpoint, and numbers its directories', async () => {
  const out = scratch()('run');
  await run(mixture(), { out, until: 50 });
  await resume(out, { until: 100 });
  const onProgress = vi.fn();
  const first = await replay(out, { from: 60, to: 70, every: 4, observe: ['magnetization'], onProgress });
  expect(onProgress.mock.calls[0][0].from).toBe(50);
  expect(readTable(first.directory).map(({ time }) => time)).toEqual([60, 64, 68, 70]);
  const second = await replay(out, { from: 55, to: 55, observe: ['snapshot'] });
  expect([first.directory, second.directory]).toEqual([`${out}/replays/1`, `${out}/replays/2`]);
  expect(fs.readdirSync(`${second.directory}/snapshots`)).toEqual(['000000000055.png']);
});

test.each([
  [{ to: 11 }, 'The run reaches only 10'],
  [{ from: 8, to: 2 }, '--from 8 is later than --to 2'],
  [{ from: 0.5 }, '--from: 0.5 is not a whole number'],
  [{ every: 0.5 }, '0.5 is not a whole number'],
  [{ observe: ['enrgy'] }, 'Did you mean "energy"?'],
  [{ threads: 0 }, 'threads: Found 0'],
])('a replay with %j is refused', async (options, message) => {
  const { directory } = await run(mixture(), { out: scratch()('run') });
  await expect(replay(directory, options)).rejects.toThrow(message);
  expect(fs.existsSync(`${directory}/replays`)).toBe(false);
});

test('a moved run resumes, and keeps a new end through a stop', async () => {
  const path = scratch();
  const unbroken = await run(mixture(), { out: path('unbroken'), until: 30 });
  await run(mixture(), { out: path('here') });
  fs.renameSync(path('here'), path('there'));
  await expect(resume(path('there'), { until: 5 })).rejects.toThrow('The run is at 10 already');
  await resume(path('there'), { until: 30, signal: AbortSignal.abort() });
  expect(inspect(path('there'))).toMatchObject({ status: 'stopped', time: 10, until: 30 });
  expect(resultOf(await resume(path('there')))).toEqual(resultOf(unbroken));
});
