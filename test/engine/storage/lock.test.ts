import fs from 'node:fs';
import { hostname } from 'node:os';
import { expect, onTestFinished, test } from 'vitest';
import { Lock } from '../../../engine/storage/lock.js';
import { run } from '../../../tools/library/index.js';
import { scratch } from '../../support/files.js';
import { mixture } from '../../support/scenarios.js';

const acquire = (directory) => Lock.acquire(directory, () => {});

test('of several that ask at once, one gets the lock', async () => {
  const directory = scratch()();
  const outcomes = await Promise.allSettled([1, 2, 3, 4].map(() => acquire(directory)));
  const granted = outcomes.filter(({ status }) => status === 'fulfilled');
  expect(granted).toHaveLength(1);
  granted[0].value.release();
  expect(fs.readdirSync(directory)).toEqual([]);
});

test.runIf(process.platform === 'linux')('a lock whose process id has been reused does not block', async () => {
  const path = scratch();
  fs.writeFileSync(path(`.lock-${hostname()}-${process.pid}-1-abc`), '');
  await acquire(path());
  expect(fs.readdirSync(path())).toHaveLength(1);
});

test('a lock from another host blocks while it is touched, and not once it has fallen silent', async () => {
  const path = scratch();
  const foreign = path('.lock-elsewhere-1-1-abc');
  fs.writeFileSync(foreign, '');
  const heartbeat = setInterval(() => fs.utimesSync(foreign, new Date(), new Date()), 50);
  onTestFinished(() => clearInterval(heartbeat));
  await expect(acquire(path())).rejects.toThrow('being written by process 1 on elsewhere');
  clearInterval(heartbeat);
  const almostSilent = new Date(Date.now() - 59_700);
  fs.utimesSync(foreign, almostSilent, almostSilent);
  await acquire(path());
  expect(fs.existsSync(foreign)).toBe(false);
});

test('a holder whose lock was taken over stops writing', async () => {
  const path = scratch();
  const lock = await acquire(path());
  fs.rmSync(path(fs.readdirSync(path())[0]));
  expect(() => lock.renew()).toThrow('taken over');
});

test('a directory that holds anything is never written, and an empty one is', async () => {
  const path = scratch();
  fs.writeFileSync(path('notes.txt'), 'mine');
  await expect(run(mixture(), { out: path() })).rejects.toThrow('never overwritten');
  await expect(run(mixture(), { out: path('notes.txt') })).rejects.toThrow('never overwritten');
  expect(fs.readdirSync(path())).toEqual(['notes.txt']);
  fs.mkdirSync(path('empty'));
  const outcomes = await Promise.allSettled([1, 2].map(() => run(mixture(), { out: path('empty') })));
  expect(outcomes.map(({ status }) => status).sort()).toEqual(['fulfilled', 'rejected']);
});
