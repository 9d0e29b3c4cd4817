import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { Command, Option } from 'commander';
import { parseCount } from '../cli/arguments.js';
import { table } from '../cli/print.js';
import { figure } from '../report/numbers.js';
import type { Figure, Peers } from './contenders.js';
import { continuumRound } from './continuum.js';
import { fieldRound } from './field.js';
import { kineticRound } from './kinetic.js';
import { particleRound } from './particles.js';
import { swapRound } from './swaps.js';

const SUITES = {
  swaps: swapRound,
  kinetic: kineticRound,
  particles: particleRound,
  field: fieldRound,
  continuum: continuumRound,
};

const { rounds, only, ...peers } = new Command('npm run bench --')
  .description('Measures Ripen beside its baselines. Run it on an otherwise idle machine.')
  .option('--rounds <count>', 'how often to repeat everything', parseCount, 3)
  .option('--spparks <path>', 'a SPPARKS binary to measure too')
  .option('--lammps <command>', 'the LAMMPS program, built with Open MPI', 'lmp')
  .addOption(new Option('--only <suite>').choices(Object.keys(SUITES)))
  .parse()
  .opts<{ rounds: number; only?: string } & Peers>();

function rowOf({ name, atLeast, atMost }: Figure, values: number[]): string[] {
  const sorted = values.toSorted((a, b) => a - b);
  const median = (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
  const target = atLeast !== undefined ? `≥ ${atLeast}` : atMost !== undefined ? `≤ ${atMost}` : '';
  const met = median >= (atLeast ?? median) && median <= (atMost ?? median);
  const range = `${figure(sorted[0], 3)} to ${figure(Math.max(...sorted), 3)}`;
  return [name, figure(median, 3), range, target, target && (met ? 'met' : 'MISSED')];
}

const scratch = mkdtempSync(join(tmpdir(), 'ripen-bench-'));
try {
  const results = Array.from({ length: rounds }, (_, round) => {
    console.error(`Round ${round + 1} of ${rounds}`);
    return Object.entries(SUITES).flatMap(([name, suite]) => ((only ?? name) === name ? suite(scratch, peers) : []));
  });
  const rows = results[0].map((first, index) =>
    rowOf(
      first,
      results.map((round) => round[index].value),
    ),
  );
  console.log(`${cpus()[0]?.model}, ${availableParallelism()} cores, Node ${process.version}\n`);
  console.log(table([['', 'median', 'range', 'target', ''], ...rows]));
} finally {
  rmSync(scratch, { recursive: true });
}
