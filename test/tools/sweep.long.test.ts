import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { pathToFileURL } from 'node:url';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import { meanOf } from '../../engine/numerics/average.js';
import { packageFile } from '../../engine/package.js';
import { isLocked } from '../../engine/storage/lock.js';
import { parseTimeLimit, parseVariation } from '../../tools/cli/arguments.js';
import { inspect, run, sweep } from '../../tools/library/index.js';
import { aligned } from '../../tools/sweep/averaging.js';
import { Plan } from '../../tools/sweep/plan.js';
import { eventually, ripen, ripenJson, start } from '../support/command.js';
import { framesOf } from '../support/exchange.js';
import { readTable, scratch } from '../support/files.js';
import { contentOf } from '../support/report.js';
import { mixture } from '../support/scenarios.js';

const scenario = mixture({
  parameters: { beta: { value: 1, min: 0 }, label: 'plain', relax: 5 },
  beta: 'beta',
  sample: { every: 5 },
  observe: ['energy', { droplets: { minSize: 2 } }, { 'structure-factor': { at: 20 } }],
  until: 20,
});
const errorOf = (values) =>
  Math.sqrt(meanOf(values.map((value) => (value - meanOf(values)) ** 2)) / (values.length - 1));
const estimate = (values) => ({
  mean: expect.closeTo(meanOf(values), 12),
  error: expect.closeTo(errorOf(values), 12),
  replicas: values.length,
});
const text = (...path) => fs.readFileSync(path.join('/'), 'utf8');

test.each([
  ['a=1,2.5,-3e-2', [1, 2.5, -0.03]],
  ['a=-0.3:0.1:0.1,7', [-0.3, -0.2, -0.1, 0, 0.1, 7]],
  ['a=3:0:-2', [3, 1]],
  ['a=1e-5:1e-2:x10', [1e-5, 1e-4, 1e-3, 1e-2]],
  ['a=[200,50],[4,1], swap, min(b, 2),true', [[200, 50], [4, 1], 'swap', 'min(b, 2)', true]],
])('--vary %s', (written, values) => {
  expect(parseVariation(written)).toEqual({ a: values });
});

test('ranges that go nowhere are refused, and time limits may be in either form', () => {
  for (const written of ['a=1:2', 'a=1:2:0', 'a=2:1:1', 'a=0:1:x10', 'a=0:1:1e-9', 'a=1,,2', 'a'])
    expect(() => parseVariation(written), written).toThrow();
  expect(['90m', '01:30:00', '1-00:00:30'].map(parseTimeLimit)).toEqual([5400, 5400, 86_430]);
});

test("a run's seed and directory are its own, whatever the grid around it", () => {
  const runsOf = (vary, replicas, seed = 1) =>
    new Plan('.', { scenario: { seed }, vary, replicas }).runs.map((each) => [each.folder.toLowerCase(), each.seed]);
  const all = runsOf({ a: [1, '1', 'x', 'X', true, 'true', '../..', 'a/b', 'a_b', [1]], b: [2, 3] }, 3);
  for (const part of [0, 1]) expect(new Set(all.map((each) => each[part])).size).toBe(60);
  expect(all.filter(([folder]) => !/^runs\/a=[^/]+\/\d$/.test(folder))).toEqual([]);
  expect(all).toEqual(expect.arrayContaining(runsOf({ b: [3], a: ['x'] }, 2)));
  expect(all).not.toContainEqual(runsOf({ b: [3], a: ['x'] }, 1, 2)[0]);
});

test('a sweep ends in the means and errors of its runs, does only what is missing, and lists what fails', async () => {
  const out = scratch()('sweep');
  const ended = [];
  const options = { out, replicas: 3, onRun: ({ directory }) => ended.push(directory) };
  expect(await sweep(scenario, { ...options, replicas: 2, vary: { beta: [2] }, until: 10 })).toMatchObject({
    status: 'finished',
  });
  const summary = await sweep(scenario, { ...options, vary: { beta: [0.5, -1, 2] }, until: 20 });
  expect(summary).toMatchObject({ status: 'failed', runs: { finished: 6, failed: 3, waiting: 0 } });
  expect(summary.failures[0]).toMatchObject({
    parameters: { beta: -1 },
    replica: 1,
    error: expect.stringContaining('-1 is out of range'),
  });

  const listed = readTable(out, 'runs').filter(({ beta }) => beta === 2);
  const folders = listed.map(({ directory }) => `${out}/${directory}`);
  expect((await run(scenario, { set: { beta: 2 }, seed: listed[0].seed, out: `${out}-alone` })).stateHash).toBe(
    listed[0].stateHash,
  );
  const pick = (table, wanted) =>
    readTable(out, table).find((row) =>
      Object.entries({ beta: 2, ...wanted }).every(([key, value]) => row[key] === value),
    );
  expect(pick('results', { observable: 'energyPerSite', statistic: 'average' })).toMatchObject(
    estimate(folders.map((folder) => inspect(folder).averages.energyPerSite.mean)),
  );
  expect(pick('results', { observable: 'dropletCount', statistic: 'last' })).toMatchObject(
    estimate(folders.map((folder) => inspect(folder).values.dropletCount)),
  );
  expect(pick('curves', { observable: 'energyPerSite', time: 15 })).toMatchObject(
    estimate(folders.map((folder) => readTable(folder)[3].energyPerSite)),
  );
  const shells = folders.map((folder) => readTable(folder, 'structure-factor')[2]);
  expect(pick('tables/structure-factor', { k: shells[0].k, quantity: 'structureFactor' })).toMatchObject(
    estimate(shells.map((shell) => shell.structureFactor)),
  );
  // Averaged bin by bin, the histogram still adds up to the mean number of droplets.
  const bins = readTable(out, 'tables/droplet-sizes').filter(
    ({ beta, quantity }) => beta === 2 && quantity === 'droplets',
  );
  expect(bins.reduce((sum, { mean }) => sum + mean, 0)).toBeCloseTo(
    pick('results', { observable: 'dropletCount', statistic: 'average' }).mean,
    12,
  );

  const { figures, tables, sections } = contentOf(`${out}/report.html`);
  const { mean, error } = pick('results', { observable: 'energyPerSite', statistic: 'average' });
  expect(figures.energyPerSite.plots[0].series).toMatchObject([
    {
      x: [0.5, 2],
      y: [expect.any(Number), expect.closeTo(mean, 7)],
      error: [expect.any(Number), expect.closeTo(error, 7)],
    },
  ]);
  expect(sections.map((section) => section.figures.length > 0)).toEqual([true, true, true]);
  expect(tables[1].rows).toHaveLength(3);

  ended.length = 0;
  const results = text(out, 'results.csv');
  fs.rmSync(folders[1], { recursive: true });
  await sweep(scenario, { ...options, vary: { beta: [0.5, 2] } });
  expect([ended, text(out, 'results.csv')]).toEqual([[listed[1].directory], results]);
  await expect(sweep(scenario, { out, seed: 2 })).rejects.toThrow('differs from this one in: seed');
  await expect(sweep(scenario, { out, until: 15 })).rejects.toThrow('cannot be cut back');
});

test('profiles on different axes are interpolated, each within its own range', () => {
  const rows = (...axis) => axis.map((place) => [place, 10 * place]);
  const lined = aligned([rows(0.5, 1.5), rows(0, 1, 2), []], [{}, {}]);
  expect(lined.map(([place, replicas]) => [place, ...replicas.map((row) => row[1])])).toEqual([
    [0, undefined, 0, undefined],
    [1, 10, 10, undefined],
    [2, undefined, 20, undefined],
  ]);
});

test('forks start from one state and then part, even once their parent is gone; and text stays text', async () => {
  const path = scratch();
  await run(scenario, { out: path('parent') });
  const state = framesOf(path('parent')).at(-1).species;
  const options = { out: path('sweep'), fork: path('parent'), vary: { label: ["'=cmd()'"], relax: ['-1 + 6'] } };
  await sweep(scenario, options);
  fs.rmSync(path('parent'), { recursive: true });
  await sweep(scenario, { ...options, replicas: 2 });
  const [first, second] = readTable(path('sweep'), 'runs').map(({ directory }) => framesOf(path('sweep', directory)));
  expect([first[0].species, second[0].species]).toEqual([state, state]);
  expect(first.at(-1).species).not.toEqual(second.at(-1).species);
  expect(text(path('sweep', 'results.csv')).split('\n')[1]).toMatch(/^''=cmd\(\)','-1 \+ 6,/);
});

test('a process that dies is a failed run, and the rest go on', async () => {
  const path = scratch();
  fs.writeFileSync(
    path('crash.mjs'),
    `import { defineSystem } from '${pathToFileURL(packageFile('dist/bundle/index.js'))}';
     export default defineSystem({ name: 'crash', role: 'dynamics', description: '', create: () => ({ act: () => process.kill(process.pid, 'SIGKILL') }) });`,
  );
  fs.writeFileSync(
    path('s.json'),
    JSON.stringify({ ...scenario, modules: ['crash.mjs'], systems: [{ crash: { when: 'beta > 1' } }] }),
  );
  const command = ['sweep --vary beta=2,1 --jobs 1 --out', path('sweep'), path('s.json')];
  expect((await ripen(...command)).stderr).toContain('--allow-modules');
  const { status, stdout } = await ripen(...command, '--allow-modules');
  expect([status, stdout]).toEqual([
    1,
    expect.stringMatching(/1 of 2 runs finished, 1 failed.*Failed: runs\/beta=2\/1: Its process ended with SIGKILL/s),
  ]);
});

test.each([
  ['SIGTERM', 75],
  ['SIGKILL', null],
])('after %s its runs have stopped with a checkpoint', async (signal, status) => {
  const out = scratch()('sweep');
  const { child, ended } = start('sweep ising --set size=16 --replicas 3 --jobs 2 --until 1e12 --out', out);
  const folders = [1, 2].map((replica) => `${out}/runs/all/${replica}`);
  await eventually(() => folders.every((folder) => fs.existsSync(`${folder}/summary.json`)));
  expect(await ripenJson('inspect', out)).toMatchObject({ status: 'running', runs: { running: 2, waiting: 1 } });
  child.kill(signal);
  expect((await ended).status).toBe(status);
  await eventually(() => !folders.some(isLocked));
  expect(folders.map((folder) => inspect(folder).status)).toEqual(['stopped', 'stopped']);
  const before = inspect(folders[0]).time;
  do expect((await ripen('resume --max-wall 1s', out)).status).toBe(75);
  while (inspect(folders[0]).time === before);
});

describe('the Slurm script', () => {
  // Whatever Slurm this machine has is not to be asked.
  beforeAll(() => {
    vi.stubEnv('PATH', '/nonexistent');
    return () => vi.unstubAllEnvs();
  });

  test('is not submitted where there is no Slurm', async () => {
    await expect(sweep(scenario, { out: scratch()('sweep'), executor: 'slurm' })).rejects.toThrow(
      'There is no sbatch here',
    );
  });

  test('stays within the array limit, passes options through, and quotes everything', async () => {
    const path = scratch();
    const out = path(`a 'b' "$(touch hit)" \`c\``);
    const flags =
      '--executor slurm --dry-run --replicas 7 --array-limit 3 --jobs 2 --cores 4 --time 2h --sbatch=--mem=4G';
    const { status, stdout } = await ripen(
      `sweep ising ${flags} --partition`,
      'a "b" #c',
      '--account',
      'lab',
      '--out',
      out,
    );
    expect([status, fs.readdirSync(path())]).toEqual([0, []]);
    for (const line of [
      '--array="0-2%2"',
      '--partition="a \\"b\\" #c"',
      '--account="lab"',
      '--time="120"',
      '--cpus-per-task="4"',
      '--signal="B:USR1@300"',
      '--mem="4G"',
    ]) {
      expect(stdout).toContain(`#SBATCH ${line}\n`);
    }
    expect((await ripen('sweep ising --executor slurm --dry-run --out', path('a\\b'))).stderr).toMatch('no backslash');
    const printing = stdout.replace(/^'[^']*' '[^']*' /m, "printf '%s\\n' ");
    const printed = execFileSync('/bin/sh', ['-c', printing], {
      cwd: path(),
      env: { SLURM_ARRAY_TASK_ID: '2' },
      encoding: 'utf8',
    });
    expect([printed.split('\n').slice(0, 8), fs.readdirSync(path())]).toEqual([
      ['sweep-task', out, '--threads', '4', '--elements', '3', '--element', '2'],
      [],
    ]);
  });

  test.each([
    [{ vary: { bta: [1] } }, 'Did you mean "beta"?'],
    [{ vary: { beta: [1, 1] } }, 'It has a value twice'],
    [{ vary: { beta: [1] }, set: { beta: 2 } }, 'both set and varied'],
    [{ replicas: 1e6 }, 'a sweep may have 100000'],
    [{ replicas: 0 }, 'replicas: Found 0'],
    [{ partition: 'long' }, '--partition is for --executor slurm'],
    [{ executor: 'slurm', account: 'a\nrm -r b' }, 'line break'],
    [{ executor: 'slurm', sbatch: ['-p x'] }, 'long form'],
    [{ executor: 'slurm', time: 30 }, 'time: Found 30'],
    [{ fork: 'nowhere' }, 'not a run directory'],
  ])('or any sweep refuses %j, and writes nothing', async (options, message) => {
    const path = scratch();
    await expect(sweep(scenario, { out: path('sweep'), ...options })).rejects.toThrow(message);
    expect(fs.readdirSync(path())).toEqual([]);
  });
});
