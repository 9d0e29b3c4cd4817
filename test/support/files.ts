import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { rowsOf } from '../../engine/storage/csv.js';
import { outputsOf } from '../../tools/bench/endurance/outputs.js';

export { outputsOf };

/** Paths in a new directory, which is removed after the test. */
export function scratch() {
  const root = mkdtempSync(join(tmpdir(), 'ripen-'));
  onTestFinished(() => rmSync(root, { recursive: true, force: true }));
  return (...path) => join(root, ...path);
}

/** A table's rows as objects, without their empty cells. */
export function readTable(directory, name = 'observables') {
  const path = join(directory, `${name}.csv`);
  const header = readFileSync(path, 'utf8').split('\n', 1)[0].split(',');
  return [...rowsOf(path)].map((cells) =>
    Object.fromEntries(cells.flatMap((cell, at) => (Number.isNaN(cell) ? [] : [[header[at], cell]]))),
  );
}

/** What two runs of one trajectory must have in common. */
export function resultOf({ directory, stateHash, time, values, averages }) {
  return { stateHash, time, values, averages, files: outputsOf(directory) };
}
