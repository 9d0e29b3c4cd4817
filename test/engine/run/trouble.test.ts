// What a machine can do to a run.
import fs from 'node:fs';
import { afterEach, expect, test, vi } from 'vitest';
import { CheckpointFolder } from '../../../engine/storage/checkpoint-folder.js';
import { killAndResume } from '../../../tools/bench/endurance/kills.js';
import { exportRun, replay, resume, run } from '../../../tools/library/index.js';
import { resultOf, scratch } from '../../support/files.js';
import { mixture } from '../../support/scenarios.js';

const scenario = mixture({
  observe: [{ energy: { every: 1 } }, { snapshot: { every: 5 } }],
  trajectory: { every: 2 },
  until: 20,
});
afterEach(() => vi.restoreAllMocks());

/** A finished run with a checkpoint half way, and its result. */
async function finished(path) {
  await run(scenario, { out: path('run'), until: 10 });
  return resultOf(await resume(path('run'), { until: 20 }));
}

function flipBit(path, fromEnd) {
  const bytes = fs.readFileSync(path);
  bytes[bytes.length - fromEnd] ^= 1;
  fs.writeFileSync(path, bytes);
}

test('a run that is killed again and again ends as an unbroken one', async () => {
  const { kills, different } = await killAndResume(scratch()(), 'blume-capel --set size=256 --until 20000', 5, 300);
  expect([kills, different]).toEqual([5, 0]);
});

test('a run that was killed before it had written its scenario can be started again', async () => {
  const path = scratch();
  fs.writeFileSync(path('scenario.yaml.partial'), 'spa');
  await expect(resume(path())).rejects.toThrow('Start one with "ripen run"');
  expect(await run(scenario, { out: path() })).toMatchObject({ status: 'finished' });
});

test.each([300, 3000, 30_000])('a disk that is full after %i bytes is named, and nothing is lost', async (room) => {
  const path = scratch();
  const unbroken = resultOf(await run(scenario, { out: path('unbroken') }));
  const { writeSync } = fs;
  let left = room + fs.statSync(path('unbroken', 'scenario.yaml')).size;
  vi.spyOn(fs, 'writeSync').mockImplementation((file, bytes, offset, length, position) => {
    if (left === 0) throw Object.assign(new Error('ENOSPC'), { code: 'ENOSPC', syscall: 'write' });
    const written = writeSync(file, bytes, offset, Math.min(length, left), position);
    left -= written;
    return written;
  });
  await expect(run(scenario, { out: path('run'), checkpointEvery: 1e-9 })).rejects.toThrow(
    /is full. Free some space. "ripen resume/,
  );
  vi.restoreAllMocks();
  expect(resultOf(await resume(path('run')))).toEqual(unbroken);
});

test('a directory that is moved under a run is not made again, and resumes where it is', async () => {
  const path = scratch();
  const onProgress = ({ time }) => time > 4 && fs.renameSync(path('here'), path('thére'));
  await expect(run(scenario, { out: path('here'), checkpointEvery: 1e-9, onProgress })).rejects.toThrow(
    /here was moved/,
  );
  expect(fs.readdirSync(path())).toEqual(['thére']);
  // The lock names this process, which a command would not outlive.
  fs.rmSync(
    path(
      'thére',
      fs.readdirSync(path('thére')).find((name) => name.startsWith('.lock')),
    ),
  );
  expect(resultOf(await resume(path('thére')))).toEqual(resultOf(await run(scenario, { out: path('unbroken') })));
});

test('a worker that is ended from outside is reported, and the run resumes', async () => {
  const path = scratch();
  const options = { set: { size: [300, 330] }, until: 50, threads: 2 };
  const workers = [];
  const note = (worker) => workers.push(worker);
  process.on('worker', note);
  const onProgress = ({ time }) => time > 10 && workers[0].terminate();
  const broken = run('blume-capel', { ...options, out: path('run'), checkpointEvery: 1e-9, onProgress });
  await expect(broken).rejects.toThrow(/A worker thread failed: it ended.*"ripen resume/);
  process.off('worker', note);
  expect(resultOf(await resume(path('run')))).toEqual(
    resultOf(await run('blume-capel', { ...options, out: path('unbroken') })),
  );
});

test.each(['trajectory.frames', 'observables.csv'])('a flipped bit in %s is told of, and mended', async (name) => {
  const path = scratch();
  const unbroken = await finished(path);
  flipBit(path('run', name), name.endsWith('csv') ? 40 : 400);
  const onWarning = vi.fn();
  expect(resultOf(await resume(path('run'), { onWarning }))).toEqual(unbroken);
  expect(onWarning.mock.calls).toEqual([[expect.stringMatching(`${name} is damaged .* checkpoint at 10,`)]]);
});

test('damage that no checkpoint comes before is told of once, and costs no work', async () => {
  const path = scratch();
  const { stateHash } = await finished(path);
  fs.rmSync(new CheckpointFolder(path('run')).pathOf(0));
  flipBit(path('run', 'observables.csv'), fs.statSync(path('run', 'observables.csv')).size - 25);
  const onWarning = vi.fn();
  for (let again = 0; again < 2; again++) expect(await resume(path('run'), { onWarning })).toMatchObject({ stateHash });
  expect(onWarning.mock.calls).toEqual([[expect.stringContaining('goes on from 20')]]);
});

test.each([
  ['checkpoints', resume],
  ['snapshots', resume],
  ['observables.csv', resume],
  ['replays', replay],
  ['exports', async (directory) => exportRun(directory, { format: 'csv' })],
])("nothing is written through a link in place of someone else's %s", async (name, command) => {
  const path = scratch();
  await finished(path);
  if (fs.existsSync(path('run', name))) fs.renameSync(path('run', name), path('outside'));
  else fs.mkdirSync(path('outside'));
  fs.symlinkSync(path('outside'), path('run', name));
  const { mtimeMs } = fs.statSync(path('outside'));
  await expect(command(path('run'))).rejects.toThrow(/symbolic link/);
  expect(fs.statSync(path('outside')).mtimeMs).toBe(mtimeMs);
});
