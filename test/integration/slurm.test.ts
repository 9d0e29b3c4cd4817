import fs from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { eventually, ripen, ripenJson } from '../support/command.js';
import { outputsOf, readTable, scratch } from '../support/files.js';
import { ARRAY_LIMIT, slurm, startCluster } from './cluster.js';

beforeAll(startCluster);

/** The hash of each table, picture and trajectory of a sweep and of its runs. */
function resultsOf(directory) {
  return Object.entries(outputsOf(directory)).filter(([name]) => !/^slurm\/|checkpoints\/|summary\.json$/.test(name));
}

test('an array within the limit gives the results of the local executor, under any name, and lists what fails', async () => {
  const path = scratch();
  const command = 'sweep ising --set size=16 --vary beta=0.3,-1,0.5 --replicas 3 --until 1500';
  const out = path(`it's "a" $(sweep) #1 100%j é`);
  const submitted = await ripenJson(
    `${command} --executor slurm --partition other --account lab --time 10m --cores 2 --sbatch=--hold --out`,
    out,
  );
  const { id } = submitted.job;
  expect(submitted).toMatchObject({
    status: 'running',
    runs: { waiting: 9 },
    job: { elements: { pending: ARRAY_LIMIT } },
  });
  expect(slurm('squeue', '--noheader', '--jobs', id, '--format=%P %a %l %C')).toBe('other lab 10:00 2');
  expect((await ripen('inspect', out)).stdout).toMatch(`${id}, with its elements 4 pending`);
  expect((await ripenJson(`${command} --executor slurm --out`, out)).job.id).toBe(id);

  slurm('scontrol', 'release', id);
  await eventually(() => slurm('squeue', '--noheader') === '');
  const local = await ripen(`${command} --out`, path('local'));
  expect([local.status, resultsOf(out)]).toEqual([1, resultsOf(path('local'))]);
  expect(await ripenJson('inspect', out)).toMatchObject({ status: 'failed', runs: { finished: 6, failed: 3 } });
  expect(fs.readdirSync(`${out}/slurm`).filter((name) => name.endsWith('.log'))).toHaveLength(ARRAY_LIMIT);

  fs.rmSync(`${out}/runs/beta=0.5/1`, { recursive: true });
  expect((await ripen(`${command.replace(',-1', '')} --executor slurm --dry-run --out`, out)).stdout).toContain(
    '--array="3"',
  );
});

test('the warning requeues a run, a cancellation does not, and it ends as an unbroken one does', async () => {
  const path = scratch();
  const command = 'sweep blume-capel --set size=256 --until 150000';
  const { job } = await ripenJson(`${command} --executor slurm --out`, path('cluster'));
  const summary = () =>
    fs.existsSync(path('cluster/runs/all/1/summary.json')) &&
    JSON.parse(fs.readFileSync(path('cluster/runs/all/1/summary.json')));
  await eventually(() => summary().status === 'running');
  slurm('scancel', '--batch', '--signal=USR1', job.id);
  await eventually(() => /Restarts=1/.test(slurm('scontrol', 'show', 'job', job.id)));
  await eventually(() => summary().status === 'running' && summary().time > 0);
  const resumedAt = summary().time;

  slurm('scancel', job.id);
  await eventually(() => slurm('squeue', '--noheader') === '');
  expect([summary().status, summary().time > resumedAt]).toEqual(['stopped', true]);
  expect(await ripenJson('inspect', path('cluster'))).toMatchObject({ status: 'stopped' });

  const [cluster] = await Promise.all([
    ripenJson(`${command} --executor slurm --wait --out`, path('cluster')),
    ripenJson(`${command} --out`, path('local')),
  ]);
  expect([cluster.status, resultsOf(path('cluster'))]).toEqual(['finished', resultsOf(path('local'))]);
  expect(readTable(path('cluster'), 'runs')).toMatchObject([{ time: 150_000 }]);
});

test("Slurm's own time limit requeues a run that would not end", async () => {
  const out = scratch()('sweep');
  const { job } = await ripenJson('sweep blume-capel --set size=16 --until 1e15 --executor slurm --time 1m --out', out);
  const log = `${out}/slurm/${job.id}_0.log`;
  await eventually(() => fs.existsSync(log) && /Requeueing|TIME LIMIT/.test(fs.readFileSync(log, 'utf8')));
  await eventually(() => !/JobState=RUNNING.*Restarts=0/s.test(slurm('scontrol', 'show', 'job', job.id)));
  expect(slurm('scontrol', 'show', 'job', job.id)).toMatch('Restarts=1');
  slurm('scancel', job.id);
  await eventually(() => slurm('squeue', '--noheader') === '');
  expect(await ripenJson('inspect', `${out}/runs/all/1`)).toMatchObject({ status: 'stopped' });
});

test('what sbatch refuses is bad input', async () => {
  const { status, stderr } = await ripen('sweep ising --executor slurm --partition missing --out', scratch()('sweep'));
  expect([status, stderr]).toEqual([2, expect.stringMatching(/sbatch failed: .*partition/i)]);
});
