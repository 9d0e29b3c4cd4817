import fs from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { readFrames, resume, run } from '../../../tools/library/index.js';
import { resultOf, scratch } from '../../support/files.js';
import { mixture } from '../../support/scenarios.js';

const scenario = mixture({
  space: { lattice: 'square', size: 4 },
  observe: [{ energy: { every: 1 } }, { snapshot: { every: 3 } }, { 'structure-factor': { every: 4 } }],
  trajectory: { every: 3 },
  until: 6,
});

afterEach(() => vi.restoreAllMocks());

/** The disk's own syncs only slow these tests down. */
const skipSyncs = () => vi.spyOn(fs, 'fsyncSync').mockImplementation(() => {});

test('a trajectory cut at any byte gives its whole frames, and resume leaves no gap or duplicate', async () => {
  skipSyncs();
  const out = scratch()('run');
  await run(scenario, { out, until: 4 });
  const unbroken = resultOf(await resume(out, { until: 6 }));
  const file = join(out, 'trajectory.frames');
  const bytes = fs.readFileSync(file);
  const frames = [...readFrames(out)].map((frame) => ({ ...frame }));
  expect(frames.map(({ time }) => time)).toEqual([0, 3, 6]);
  for (let length = 0; length < bytes.length; length++) {
    fs.truncateSync(file, length);
    const whole =
      bytes
        .subarray(0, length + 4)
        .toString('latin1')
        .split('RPN1').length - 2;
    expect([...readFrames(out)].map((frame) => ({ ...frame }))).toEqual(frames.slice(0, whole));
    expect(resultOf(await resume(out, { until: 6, onWarning() {} }))).toEqual(unbroken);
  }
});

test('a flipped bit anywhere in a trajectory is noticed', async () => {
  const { directory } = await run(scenario, { out: scratch()('run') });
  const file = join(directory, 'trajectory.frames');
  const bytes = fs.readFileSync(file);
  for (let at = 0; at < bytes.length; at++) {
    fs.writeFileSync(
      file,
      bytes.map((byte, index) => (index === at ? byte ^ 16 : byte)),
    );
    expect(() => [...readFrames(directory)]).toThrow('damaged');
  }
});

test('a run that dies at any write, sync or rename resumes to the same files', async () => {
  const path = scratch();
  const unbroken = resultOf(await run(scenario, { out: path('unbroken') }));
  const { writeSync, renameSync, rmSync } = fs;
  let left = Infinity;
  // From the fatal call on, nothing reaches the disk: a write is torn, and no clean-up happens but the lock's.
  const mortal =
    (work) =>
    (...args) => {
      if (left-- > 0) return work(...args);
      if (work === writeSync && left === -1) writeSync(args[0], args[1], args[2], args[3] >> 1, args[4]);
      throw new Error('died');
    };
  vi.spyOn(fs, 'writeSync').mockImplementation(mortal(writeSync));
  vi.spyOn(fs, 'fsyncSync').mockImplementation(mortal(() => {}));
  vi.spyOn(fs, 'renameSync').mockImplementation(mortal(renameSync));
  vi.spyOn(fs, 'rmSync').mockImplementation(
    (file, options) => (left >= 0 || file.includes('.lock')) && rmSync(file, options),
  );

  let deaths = 0;
  for (; ; deaths++) {
    const out = path(`run ${deaths}`);
    left = deaths;
    const outcome = await run(scenario, { out, checkpointEvery: 1e-9 }).catch((error) => error.message);
    left = Infinity;
    if (outcome !== 'died') break;
    if (fs.existsSync(join(out, 'scenario.yaml')))
      expect(resultOf(await resume(out)), `death ${deaths}`).toEqual(unbroken);
    else expect(fs.readdirSync(out)).toEqual(['scenario.yaml.partial']);
  }
  expect(deaths).toBeGreaterThan(100);
});

test('a missing output is reported, and nothing is touched', async () => {
  const summary = await run(scenario, { out: scratch()('run') });
  fs.rmSync(join(summary.directory, 'trajectory.frames'));
  const before = resultOf(summary);
  await expect(resume(summary.directory)).rejects.toThrow('trajectory.frames is missing');
  expect(resultOf(summary)).toEqual(before);
});

test('resume removes no file outside the run, whatever its index lists', async () => {
  const path = scratch();
  await run(scenario, { out: path('run') });
  fs.writeFileSync(path('mine.txt'), 'kept');
  fs.appendFileSync(path('run', 'files.csv'), `9,../mine.txt\n9,snapshots/../../mine.txt\n9,${path('mine.txt')}\n`);
  await resume(path('run'));
  expect(fs.readFileSync(path('mine.txt'), 'utf8')).toBe('kept');
});
