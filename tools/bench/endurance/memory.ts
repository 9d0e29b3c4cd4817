import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { meanOf } from '../../../engine/numerics/average.js';
import { CheckpointFolder } from '../../../engine/storage/checkpoint-folder.js';
import { rowsOf } from '../../../engine/storage/csv.js';
import { sizeOf } from '../../../engine/storage/files.js';
import { type Figure, RIPEN } from '../contenders.js';

/** On the lattice, droplets are born and die all the time. Among the particles, a few last and keep trading members. */
const RUNS = [
  'arrested-coarsening --set turnover=1e-3 --set relax=1000 --set interval=100',
  'active-emulsion --set particles=2000 --set mixing=2 --set forming=8 --set rate=0.1 --set densityFactor=pi/6',
];
const LOOKS = 120;

async function watch(scratch: string, run: string, seconds: number): Promise<Figure[]> {
  const [name] = run.split(' ');
  const out = join(scratch, name);
  const flags = `--until 1e10 --threads 1 --checkpoint-every ${seconds / LOOKS}s --json`;
  const child = spawn(process.execPath, [RIPEN, 'run', ...`${run} ${flags}`.split(' '), '--out', out], {
    stdio: ['ignore', 'ignore', 'inherit'],
  });
  const closed = once(child, 'close');
  const checkpoints = new CheckpointFolder(out);
  const [resident, stored]: number[][] = [[], []];
  try {
    while (resident.length < LOOKS) {
      await sleep((1000 * seconds) / LOOKS);
      resident.push(1024 * Number(execFileSync('ps', ['-o', 'rss=', '-p', String(child.pid)])));
      stored.push(sizeOf(checkpoints.pathOf(checkpoints.times().at(-1) ?? 0)) ?? 0);
    }
  } finally {
    child.kill();
    await closed;
  }
  let births = 0;
  for (const [, event] of rowsOf(join(out, 'lineage.csv'))) births += Number(event === 'birth');
  rmSync(out, { recursive: true });
  const inSixth = (values: number[], nth: number): number =>
    meanOf(values.slice((nth * LOOKS) / 6, ((nth + 1) * LOOKS) / 6)) / 1e6;
  return [
    { name: `${name}: droplets born`, value: births },
    ...Object.entries({ memory: resident, checkpoint: stored }).flatMap(([what, bytes]) => [
      { name: `${name}: ${what} in the second sixth of the run, MB`, value: inSixth(bytes, 1) },
      { name: `${name}: ${what} in the last sixth / that`, value: inSixth(bytes, 5) / inSixth(bytes, 1), atMost: 1.1 },
    ]),
  ];
}

export async function memoryRound(scratch: string, flags: { for: number }): Promise<Figure[]> {
  return (await Promise.all(RUNS.map((run) => watch(scratch, run, flags.for)))).flat();
}
