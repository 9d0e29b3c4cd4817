// The manual's examples run, and it names everything that there is to name.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { packageFile } from '../engine/package.js';
import { documentSchema } from '../engine/scenario/document.js';
import { BUILT_IN } from '../systems/registry.js';
import { run } from '../tools/library/index.js';
import { scratch } from './support/files.js';

const pages = [
  'README.md',
  ...fs
    .readdirSync(packageFile('docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const textOf = (page) => fs.readFileSync(packageFile(page), 'utf8');
const blocks = (language) =>
  pages.flatMap((page) =>
    [...textOf(page).matchAll(new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, 'gs'))].map(([, code]) => [page, code]),
  );

test.each(blocks('yaml'))('the scenario in %s runs', async (_, code) => {
  expect(await run(parse(code), { out: scratch()('run') })).toMatchObject({ status: 'finished' });
});

test.each(blocks('js'))('the program in %s runs against the package', (_, code) => {
  const path = scratch();
  fs.mkdirSync(path('node_modules'));
  fs.symlinkSync(packageFile(), path('node_modules/ripen'));
  fs.writeFileSync(path('example.mjs'), code);
  expect(execFileSync(process.execPath, ['example.mjs'], { cwd: path(), encoding: 'utf8' })).toContain('mean');
});

test.each(blocks('sh').filter(([, code]) => code.startsWith('ripen')))('the commands in %s run', (_, code) => {
  const script = `ripen() { "$NODE" "$MAIN" "$@"; }\n${code}`;
  const env = { NODE: process.execPath, MAIN: packageFile('dist/bundle/ripen.js') };
  expect(
    execFileSync('/bin/sh', ['-ec', script], { cwd: scratch()(), env, encoding: 'utf8', stdio: 'pipe' }),
  ).toContain('finished');
});

test('every key, system and option is documented', () => {
  const manual = pages.map(textOf).join('\n');
  const names = [
    ...Object.keys(documentSchema.shape).filter((key) => key !== '$schema'),
    ...BUILT_IN.models.flatMap(({ sections }) => Object.keys(sections.shape)),
    ...BUILT_IN.systems.flatMap(({ name, options }) => [name, ...Object.keys(options.shape)]),
  ];
  expect(names.filter((name) => !new RegExp(`\`${name}[\`.]`).test(manual))).toEqual([]);
});

test('every link leads to a file', () => {
  const targets = pages.flatMap((page) =>
    [...textOf(page).matchAll(/\]\(([\w./-]+)[)#]/g)].map(([, link]) => join(dirname(page), link)),
  );
  expect(targets.filter((target) => !fs.existsSync(packageFile(target)))).toEqual([]);
});
