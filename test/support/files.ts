import { createHash } from 'node:crypto';
import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';

/** Paths in a new directory, which is removed after the test. */
export function scratch() {
  const root = mkdtempSync(join(tmpdir(), 'ripen-'));
  onTestFinished(() => rmSync(root, { recursive: true, force: true }));
  return (...path) => join(root, ...path);
}

/** The hash of each file of a run, apart from those that hold wall times. */
export function outputsOf(directory) {
  const names = readdirSync(directory, { recursive: true })
    .filter((name) => statSync(join(directory, name)).isFile() && !/^(checkpoints|replays|summary\.json)/.test(name))
    .sort();
  return Object.fromEntries(
    names.map((name) => [
      name,
      createHash('sha1')
        .update(readFileSync(join(directory, name)))
        .digest('hex'),
    ]),
  );
}

/** A table's rows as objects, without their empty cells. */
export function readTable(directory, name = 'observables') {
  const lines = readFileSync(join(directory, `${name}.csv`), 'utf8')
    .trimEnd()
    .split('\n');
  const [header, ...rows] = lines.map((line) => line.split(','));
  return rows.map((cells) =>
    Object.fromEntries(cells.flatMap((cell, at) => (cell ? [[header[at], Number(cell)]] : []))),
  );
}

/** What two runs of one trajectory must have in common. */
export function resultOf({ directory, stateHash, time, values, averages }) {
  return { stateHash, time, values, averages, files: outputsOf(directory) };
}
