// Runs that are stopped from outside: by a signal, a limit on wall time, or a kill.
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { CheckpointFolder } from '../../engine/storage/checkpoint-folder.js';
import { METHODS } from '../../systems/lattice/sections.js';
import { eventually, ripen, ripenJson, start } from '../support/command.js';
import { readTable, resultOf, scratch } from '../support/files.js';

const ENDLESS = 'run blume-capel --set size=300 --threads 2 --until 1e12';
const hasRowAfter = (out, time) => fs.existsSync(`${out}/observables.csv`) && readTable(out).at(-1)?.time > time;

/** Takes a stopped run a little further, and compares it with one that was never stopped. */
async function expectSeamless(path) {
  const until = Math.max(...new CheckpointFolder(path('run')).times()) + 500;
  const resumed = await ripenJson(`resume --until ${until}`, path('run'));
  const unbroken = await ripenJson(`run blume-capel --set size=300 --until ${until} --out`, path('unbroken'));
  expect(resultOf(resumed)).toEqual(resultOf(unbroken));
}

test.each(['SIGINT', 'SIGTERM', 'SIGUSR1'])(
  '%s during a busy kernel gives a checkpoint and status 75',
  async (signal) => {
    const path = scratch();
    const { child, ended } = start(`${ENDLESS} --json --out`, path('run'));
    await eventually(() => hasRowAfter(path('run'), 100));
    child.kill(signal);
    const { status, stdout, stderr } = await ended;
    expect([status, JSON.parse(stdout).status, stderr]).toEqual([75, 'stopped', '']);
    expect(JSON.parse(stdout).time).toBeGreaterThan(100);
    await expectSeamless(path);
  },
);

test.each(METHODS)('--max-wall cuts into one long batch under %s', async (method) => {
  const path = scratch();
  await ripen('init blume-capel', path('quiet.json'));
  const scenario = { ...JSON.parse(fs.readFileSync(path('quiet.json'))), observe: [], trajectory: false };
  fs.writeFileSync(path('quiet.json'), JSON.stringify(scenario));
  const command = `run ${path('quiet.json')} --set size=32 --set method=${method}`;
  const { status, stdout } = await ripen(`${command} --until 1e12 --max-wall 1s --json --out`, path('run'));
  const { time, stateHash } = JSON.parse(stdout);
  expect([status, time > 0]).toEqual([75, true]);
  expect((await ripenJson(`${command} --until ${time} --out`, path('unbroken'))).stateHash).toBe(stateHash);
});

test('a live run shows its rows and frames and refuses a second writer; once killed, it resumes and verifies', async () => {
  const path = scratch();
  const { child, ended } = start(`${ENDLESS} --checkpoint-every 0.2s --out`, path('run'));
  await eventually(() => hasRowAfter(path('run'), 100) && fs.readdirSync(path('run/checkpoints')).length > 2);
  child.kill('SIGSTOP');
  expect(fs.statSync(path('run/trajectory.frames')).size).toBeGreaterThan(0);
  expect((await ripenJson('inspect', path('run'))).status).toBe('running');
  expect(await ripen('resume', path('run'))).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(`process ${child.pid}`),
  });
  child.kill('SIGKILL');
  await ended;
  expect((await ripenJson('inspect', path('run'))).status).toBe('interrupted');
  await expectSeamless(path);
  expect((await ripen('replay --verify', path('run'))).stdout).toMatch(/identical at \d+ recorded hashes/);
});
