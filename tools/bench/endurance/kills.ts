import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { Random } from '../../../engine/random/random.js';
import { inspect } from '../../../engine/run/summary.js';
import { SCENARIO_FILE } from '../../../engine/storage/run-directory.js';
import { type Figure, measureRipen, RIPEN } from '../contenders.js';
import { outputsOf } from './outputs.js';

const KILLS_EACH = 50;
/** A kill comes within this time of the process taking the directory, which covers some checkpoints and all between them. */
const LONGEST_LIFE_MILLISECONDS = 800;
const RUNS = {
  lattice: 'blume-capel --set evaporation=1e-5 --until 100000',
  kinetic: 'driven-slab --set relax=100 --until 5000',
  particle: 'active-emulsion --set particles=2000 --set mixing=1 --set forming=2 --set rate=0.1 --until 10',
  field: 'ternary-cahn-hilliard --set interval=10 --until 1200',
};

export interface Ordeal {
  readonly kills: number;
  /** Runs that reached their end, and those of them whose state hash and files were not the unbroken run's. */
  readonly finished: number;
  readonly different: number;
}

/** Kills a run at random moments, so many times in all, resuming it each time on 1 to 3 threads. If it ends first, it is started again. */
export async function killAndResume(
  scratch: string,
  run: string,
  wanted: number,
  longestLife = LONGEST_LIFE_MILLISECONDS,
): Promise<Ordeal> {
  const random = new Random(run);
  const [unbroken, broken] = ['unbroken', 'broken'].map((name) => join(scratch, name));
  const resultOf = (directory: string): unknown => [inspect(directory).stateHash, outputsOf(directory)];
  measureRipen(scratch, `run ${run} --out unbroken`);
  let [kills, finished, different] = [0, 0, 0];
  do {
    mkdirSync(broken);
    for (let ended = false; !ended; ) {
      const command = existsSync(join(broken, SCENARIO_FILE)) ? 'resume broken' : `run ${run} --out broken`;
      const life = kills < wanted ? longestLife * random.uniform() : undefined;
      ended = await survives(
        scratch,
        `${command} --checkpoint-every 0.05s --threads ${1 + random.below(3)}`,
        broken,
        life,
      );
      if (!ended) kills++;
    }
    finished++;
    if (!isDeepStrictEqual(resultOf(broken), resultOf(unbroken))) different++;
    rmSync(broken, { recursive: true });
  } while (kills < wanted);
  rmSync(unbroken, { recursive: true });
  return { kills, finished, different };
}

/** Whether the command finishes within its life, which starts when its lock appears. */
async function survives(cwd: string, commandLine: string, directory: string, life?: number): Promise<boolean> {
  const child = spawn(process.execPath, [RIPEN, ...commandLine.split(' '), '--json'], {
    cwd,
    stdio: ['ignore', 'ignore', 'inherit'],
  });
  const closed = once(child, 'close');
  while (child.exitCode === null && !readdirSync(directory).some((name) => name.includes(`-${child.pid}-`)))
    await sleep(2);
  const timer = life === undefined ? undefined : setTimeout(() => child.kill('SIGKILL'), life);
  const [status, signal] = await closed;
  clearTimeout(timer);
  if (status !== 0 && signal !== 'SIGKILL') throw new Error(`"ripen ${commandLine}" ended with ${signal ?? status}.`);
  return status === 0;
}

export async function killRound(scratch: string): Promise<Figure[]> {
  const figures: Figure[] = [];
  for (const [kind, run] of Object.entries(RUNS)) {
    const { kills, finished, different } = await killAndResume(scratch, run, KILLS_EACH);
    figures.push(
      { name: `${kind}: kills`, value: kills },
      { name: `${kind}: runs finished`, value: finished },
      { name: `${kind}: runs unlike the unbroken one`, value: different, atMost: 0 },
    );
  }
  return figures;
}
