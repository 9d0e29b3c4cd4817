import fs from 'node:fs';
import { expect, test } from 'vitest';
import { parseAssignment, parseDuration, parseSeed } from '../../tools/cli/arguments.js';
import { ripen, ripenJson } from '../support/command.js';
import { scratch } from '../support/files.js';

test('run, inspect and summary.json tell the same, in the promised form', async () => {
  const path = scratch();
  const summary = await ripenJson('run ising --set size=[8,6] --set relax=10 --set beta=1/4 --until 2e3 --seed 7', {
    cwd: path(),
  });
  expect(summary).toMatchObject({
    status: 'finished',
    time: 2000,
    stateHash: expect.stringMatching(/^[\da-f]{64}$/),
    parameters: { size: [8, 6], beta: 0.25, dynamics: 'flip' },
    values: { magnetization: expect.any(Number) },
    averages: { energyPerSite: { mean: expect.any(Number), error: expect.any(Number), samples: 199 } },
    performance: { rate: expect.any(Number), unit: 'attempts/s', path: expect.stringContaining('SIMD') },
  });
  expect(JSON.parse(fs.readFileSync(path('runs/ising-1/summary.json')))).toEqual(summary);
  expect(await ripenJson('inspect runs/ising-1', { cwd: path() })).toEqual(summary);

  const { stdout, stderr } = await ripen('run ising --set size=8 --set relax=0 --until 50', { cwd: path() });
  expect(stdout).toMatch(/runs\/ising-2.*energyPerSite.*±.*Warning: Too short a series .*energyPerSite/s);
  expect(stderr).toMatch(/SIMD.*100%/s);
});

test('a scenario without a name runs into a directory named after its file', async () => {
  const path = scratch();
  fs.writeFileSync(path('film.yaml'), 'space: { lattice: square, size: 4 }\nspecies: { A: {} }\nuntil: 1');
  expect(await ripenJson(`run ${path('film.yaml')}`, { cwd: path() })).toMatchObject({
    directory: 'runs/film-1',
  });
});

test.each(['yaml', 'json'])(
  'init writes a %s file that runs as its built-in does, and overwrites none',
  async (format) => {
    const cwd = scratch()();
    const hashOf = async (scenario) => (await ripenJson(`run ${scenario} --set size=8 --until 5`, { cwd })).stateHash;
    expect((await ripen(`init ternary-3d mine.${format}`, { cwd })).status).toBe(0);
    expect(await hashOf(`mine.${format}`)).toBe(await hashOf('ternary-3d'));
    expect(await ripen(`init ising mine.${format}`, { cwd })).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('exists already'),
    });
  },
);

test('list names the built-ins and their parameters', async () => {
  expect((await ripenJson('list')).find(({ name }) => name === 'blume-capel')).toMatchObject({
    parameters: { beta: { value: 1.1 } },
  });
  expect((await ripen('list')).stdout).toMatch(/ising: .*relax +1000/s);
});

test('list shows one built-in, with the units that its defaults are written in', async () => {
  const { stdout } = await ripen('list density-gradient-theory');
  expect(stdout.match(/^\S+:/gm)).toEqual(['density-gradient-theory:']);
  const loops = (await ripen('list dislocation-loops')).stdout;
  expect(loops).toMatch(/temperature +\d+ °C +K/);
  expect(loops).toMatch(/faultedDensity +1e11 /);
  expect(loops).toMatch(/diffusivity +\(derived\)/);
});

test.each([
  ['list blume-capl', 'Did you mean "blume-capel"?'],
  ['run blume-capl', 'Did you mean "blume-capel"?'],
  ['run blume-capel --set betta=1', 'Did you mean "beta"?'],
  ['run blume-capel --set beta=cold', /parameters\.beta: .*"cold"/],
  ['run blume-capel --set solvent=1.4', 'parameters.solvent: 1.4 is out of range. Use a number from 0 to 1'],
  ['run blume-capel --set size=100000', /space\.size: .*memory/],
  ['run blume-capel --set method=fast', 'Choose from: sublattice, sequential, rejection-free'],
  ['run blume-capel --set beta', 'name=value'],
  ['run blume-capel --until soon', '--until'],
  ['run blume-capel --threads 0', '--threads'],
  ['run blume-capel --max-wall 12', 's, m or h'],
  ['run blume-capel --fast', "unknown option '--fast'"],
  ['resume .', 'is not a run directory'],
  ['replay nowhere', 'does not exist'],
  ['inspect nowhere', 'does not exist'],
  ['validate potts', 'Choose from: active-emulsion, arrested-coarsening, batch-crystallizer'],
])('ripen %s exits with 2 and writes nothing', async (commandLine, message) => {
  const cwd = scratch()();
  const { status, stdout, stderr } = await ripen(commandLine, { cwd });
  expect(stderr).toMatch(message);
  expect([status, stdout, fs.readdirSync(cwd)]).toEqual([2, '', []]);
});

test('arguments are read as they were meant', () => {
  expect(['90s', '1.5m', '1h30m'].map(parseDuration)).toEqual([90, 90, 5400]);
  expect(['7', '007', '12345678901234567890', 'abc'].map(parseSeed)).toEqual([7, '007', '12345678901234567890', 'abc']);
  expect(['a=-1e-4', 'b=t<5 ? 1 : 2', 'c=true'].reduce((all, text) => parseAssignment(text, all), {})).toEqual({
    a: -1e-4,
    b: 't<5 ? 1 : 2',
    c: true,
  });
});
