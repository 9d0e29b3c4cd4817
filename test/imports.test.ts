import fs from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { expect, test } from 'vitest';
import { packageFile } from '../engine/package.js';

/** Each file of a folder, with the top folder of each file that it imports. */
function importsOf(folder) {
  return fs
    .readdirSync(packageFile(folder), { recursive: true })
    .map((name) => join(folder, name))
    .filter((file) => /\.[jt]s$/.test(file))
    .flatMap((file) =>
      Array.from(
        fs.readFileSync(packageFile(file), 'utf8').matchAll(/(?:from|import)\s*\(?'(\.[^']*)'/g),
        ([, path]) => ({
          file,
          from: join(dirname(file), path).split(sep)[0],
        }),
      ),
    );
}

test.each([
  ['engine', ['engine']],
  ['systems', ['engine', 'systems']],
  ['tools', ['engine', 'systems', 'tools']],
])('%s imports only from %j', (folder, allowed) => {
  const imports = importsOf(folder);
  expect(imports.filter(({ from }) => !allowed.includes(from))).toEqual([]);
  expect(new Set(imports.map(({ from }) => from))).toEqual(new Set(allowed));
});
