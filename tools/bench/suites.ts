import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { type Command, Option } from 'commander';
import { parseCount } from '../cli/arguments.js';
import { table } from '../cli/print.js';
import { figure } from '../report/numbers.js';
import type { Figure } from './contenders.js';

type Suite<Flags> = (scratch: string, flags: Flags) => Figure[] | Promise<Figure[]>;

function rowOf({ name, atLeast, atMost }: Figure, values: number[]): string[] {
  const sorted = values.toSorted((a, b) => a - b);
  const median = (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
  const target = atLeast !== undefined ? `≥ ${atLeast}` : atMost !== undefined ? `≤ ${atMost}` : '';
  const met = median >= (atLeast ?? median) && median <= (atMost ?? median);
  const range = `${figure(sorted[0], 3)} to ${figure(Math.max(...sorted), 3)}`;
  return [name, figure(median, 3), range, target, target && (met ? 'met' : 'MISSED')];
}

/** Runs the suites that the command line asks for, and prints each figure's median and range. */
export async function runSuites<Flags extends object>(
  command: Command,
  suites: Record<string, Suite<Flags>>,
  usualRounds: number,
): Promise<void> {
  const flags = command
    .option('--rounds <count>', 'how often to repeat everything', parseCount, usualRounds)
    .addOption(new Option('--only <suite>').choices(Object.keys(suites)))
    .parse()
    .opts<{ rounds: number; only?: string } & Flags>();
  const scratch = mkdtempSync(join(tmpdir(), 'ripen-bench-'));
  const results: Figure[][] = [];
  try {
    while (results.length < flags.rounds) {
      const figures: Figure[] = [];
      console.error(`Round ${results.push(figures)} of ${flags.rounds}`);
      for (const name of flags.only ? [flags.only] : Object.keys(suites))
        figures.push(...(await suites[name](scratch, flags)));
    }
  } finally {
    rmSync(scratch, { recursive: true });
  }
  const rows = results[0].map((first, index) =>
    rowOf(
      first,
      results.map((round) => round[index].value),
    ),
  );
  console.log(`${cpus()[0]?.model}, ${availableParallelism()} cores, Node ${process.version}\n`);
  console.log(table([['', 'median', 'range', 'target', ''], ...rows]));
}
