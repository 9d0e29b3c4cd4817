// The package as a user gets it: installed outside the checkout.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { packageFile } from '../../engine/package.js';
import { run } from '../../tools/library/index.js';
import { scratch } from '../support/files.js';
import { followTutorial } from '../support/tutorial.js';

const PROGRAM = `
import { defineSystem, exportRun, particles, report, run, type Summary, sweep, z } from 'ripen';

const highest = defineSystem({
  name: 'highest',
  role: 'observer',
  description: 'The greatest y.',
  options: z.object({ above: z.number().default(0) }),
  create: (context) => ({
    outputs: { values: { highest: { description: 'The greatest y', log: false } } },
    observe: (sample) => sample.record({ highest: Math.max(...context.model(particles).particle.y) - context.options.above }),
  }),
});
const lattice: Summary = await run('blume-capel', { until: 20, threads: 2, out: 'lattice' });
const droplet = await run('lj-droplet', { set: { particles: 1000 }, until: 0.02, threads: 2, out: 'droplet', systems: [highest] });
const swept = await sweep('ising', { vary: { beta: [0.3, 0.5] }, set: { size: 8 }, until: 10, out: 'swept' });
// @ts-expect-error: the formats are typed.
export const misspelt = () => exportRun('droplet', { format: 'gds' });
const made: string[] = [report('droplet'), exportRun('droplet', { format: 'gif' }).path];
console.log(JSON.stringify([lattice.stateHash, droplet.stateHash, droplet.performance.threads, swept.status, made.length]));
`;

// npm's own variables would make the inner npm take this checkout for its project.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_local_prefix|command)/.test(name)),
);
const inside = (cwd, command, ...args) => execFileSync(command, args, { cwd, env, encoding: 'utf8', stdio: 'pipe' });

const SOURCES = {
  'npm pack': (path) =>
    path(inside(packageFile(), 'npm', 'pack', '--silent', '--pack-destination', path()).trim().split('\n').at(-1)),
  'a git URL': (path) => {
    const files = inside(packageFile(), 'git', 'ls-files', '--cached', '--others', '--exclude-standard')
      .trim()
      .split('\n');
    for (const file of files.filter((name) => fs.existsSync(packageFile(name))))
      fs.cpSync(packageFile(file), path('repository', file));
    for (const command of ['init', 'add .', '-c user.name=test -c user.email=test@localhost commit --message=test'])
      inside(path('repository'), 'git', ...command.split(' '));
    return `git+${pathToFileURL(path('repository'))}`;
  },
};

test.each(Object.keys(SOURCES))('from %s, the command and the typed library run', async (source) => {
  const path = scratch();
  const project = path('my project');
  fs.mkdirSync(project);
  inside(project, 'npm', 'init', '--yes');
  inside(project, 'npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', SOURCES[source](path));

  fs.writeFileSync(`${project}/main.mts`, PROGRAM);
  const types = ['--types', 'node', '--typeRoots', packageFile('node_modules/@types')];
  fs.writeFileSync(`${project}/tsconfig.json`, '{ "files": ["main.mts"] }');
  inside(
    project,
    packageFile('node_modules/.bin/tsc'),
    '--strict',
    '--module',
    'nodenext',
    '--target',
    'es2023',
    ...types,
  );
  const hashes = [
    await run('blume-capel', { until: 20, out: path('lattice') }),
    await run('lj-droplet', { set: { particles: 1000 }, until: 0.02, out: path('droplet') }),
  ].map(({ stateHash }) => stateHash);
  expect(JSON.parse(inside(project, process.execPath, 'main.mjs'))).toEqual([...hashes, 2, 'finished', 2]);
  followTutorial(project, 'npx --no ripen');
});
