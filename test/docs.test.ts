// The manual's examples run, and it names everything that there is to name.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { packageFile } from '../engine/package.js';
import { documentSchema } from '../engine/scenario/document.js';
import { jsonSchemaOf } from '../engine/scenario/options.js';
import { CATALOG } from '../tools/library/catalog.js';
import { run } from '../tools/library/index.js';
import { scenarioReference } from '../tools/reference/reference.js';
import { scratch } from './support/files.js';
import { followTutorial, TUTORIAL } from './support/tutorial.js';

const pages = [
  'README.md',
  ...fs
    .readdirSync(packageFile('docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const textOf = (page) => fs.readFileSync(packageFile(page), 'utf8');
const REFERENCE = 'docs/reference.md';
const blocks = (language) =>
  pages
    .filter((page) => page !== TUTORIAL)
    .flatMap((page) =>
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

test.each(blocks('sh').filter(([, code]) => code.startsWith('ripen') && !/slurm|my-run/.test(code)))(
  'the commands in %s run',
  (_, code) => {
    const script = `ripen() { "$NODE" "$MAIN" "$@"; }\n${code}`;
    const env = { NODE: process.execPath, MAIN: packageFile('dist/bundle/ripen.js') };
    expect(
      execFileSync('/bin/sh', ['-ec', script], { cwd: scratch()(), env, encoding: 'utf8', stdio: 'pipe' }),
    ).toContain('finished');
  },
);

test('the tutorial leads to its table, its report and its exports', () => {
  followTutorial(scratch()(), `"${process.execPath}" "${packageFile('dist/bundle/ripen.js')}"`);
});

test('the reference is what "npm run reference" writes', () => {
  expect(textOf(REFERENCE)).toBe(scenarioReference());
});

test('the manual names every key and system, and every option that the reference does not explain', () => {
  const manual = pages
    .filter((page) => page !== REFERENCE)
    .map(textOf)
    .join('\n');
  const names = [
    ...Object.keys(documentSchema.shape).filter((key) => key !== '$schema'),
    ...CATALOG.models.flatMap(({ sections }) => Object.keys(sections.shape)),
    ...CATALOG.systems.flatMap(({ name, options }) => [
      name,
      ...Object.keys(options.shape).filter((key) => !jsonSchemaOf(options).properties[key].description),
    ]),
  ];
  expect(names.filter((name) => !new RegExp(`\`${name}[\`.]`).test(manual))).toEqual([]);
});

test('every link leads to a file', () => {
  const targets = pages.flatMap((page) =>
    [...textOf(page).matchAll(/\]\(([\w./-]+)[)#]/g)].map(([, link]) => join(dirname(page), link)),
  );
  expect(targets.filter((target) => !fs.existsSync(packageFile(target)))).toEqual([]);
});
