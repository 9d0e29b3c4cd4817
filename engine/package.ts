import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const parent = dirname(dirname(fileURLToPath(import.meta.url)));
/** This module runs from `engine/` under the tests, and from a folder of `dist/` otherwise. */
const root = existsSync(join(parent, 'package.json')) ? parent : dirname(parent);

/** The absolute path of a file that ships with Ripen. */
export function packageFile(...path: string[]): string {
  return join(root, ...path);
}

export const RIPEN_VERSION: string = JSON.parse(readFileSync(packageFile('package.json'), 'utf8')).version;
