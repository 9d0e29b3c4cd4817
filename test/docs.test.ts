// The manual's scenarios and programs run, and it names everything that there is to name.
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
import { blocks, pages, REFERENCE, textOf } from './support/manual.js';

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
