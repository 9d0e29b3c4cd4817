// Each measurement is a fresh process, started as a user would start it.
import { type SpawnSyncReturns, spawnSync } from 'node:child_process';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { packageFile } from '../../engine/package.js';
import type { Summary } from '../../engine/run/summary.js';
import { variantOf } from '../library/built-ins.js';

export interface Figure {
  readonly name: string;
  readonly value: number;
  readonly atLeast?: number;
  readonly atMost?: number;
}

/** Other engines' programs. */
export interface Peers {
  readonly spparks?: string;
  readonly lammps: string;
}

export interface RipenMeasurement {
  readonly rate: number;
  /** Of the whole process, and of stepping. */
  readonly seconds: number;
  readonly steppingSeconds: number;
  readonly peakBytes: number;
}

function execute(directory: string, command: string, args: readonly string[], input = ''): SpawnSyncReturns<string> {
  const result = spawnSync(command, args, {
    cwd: directory,
    input,
    encoding: 'utf8',
    stdio: ['pipe', 'pipe', 'pipe', 'pipe'],
  });
  if (result.status !== 0)
    throw new Error(`${command} failed: ${result.error?.message ?? result.stderr + result.stdout}`);
  return result;
}

export const RIPEN = packageFile('dist', 'bundle', 'ripen.js');

/** One command, with what it printed as JSON, and the wall time and peak memory of its process. */
export function measureRipen<Printed>(
  scratch: string,
  commandLine: string,
): { printed: Printed; seconds: number; peakBytes: number } {
  const node = ['--import', pathToFileURL(packageFile('dist', 'tools', 'bench', 'peak-memory.js')).href, RIPEN];
  const start = performance.now();
  const { stdout, output } = execute(scratch, process.execPath, [...node, ...commandLine.split(' '), '--json']);
  return { printed: JSON.parse(stdout), seconds: (performance.now() - start) / 1000, peakBytes: Number(output[3]) };
}

/** `ripen run` with these arguments, and so with the scenario's observers, trajectory and checkpoints. */
export function runRipen(scratch: string, commandLine: string): RipenMeasurement {
  const { printed, seconds, peakBytes } = measureRipen<Summary>(scratch, `run ${commandLine} --out run`);
  rmSync(join(scratch, 'run'), { recursive: true });
  return { rate: printed.performance.rate, seconds, steppingSeconds: printed.performance.seconds, peakBytes };
}

/** A C baseline's rate of this name, at `-O3` without and with `-march=native`. Which is faster depends on the processor. */
export function runBaseline(
  scratch: string,
  name: string,
  rate: string,
  args: number[],
): { plain: number; native: number; best: number } {
  const program = join(scratch, name);
  const source = packageFile('tools', 'bench', 'baselines', `${name}.c`);
  const [plain, native] = [[], ['-march=native']].map((flags): number => {
    execute(scratch, process.env.CC ?? 'cc', ['-O3', ...flags, source, '-lm', '-o', program]);
    return JSON.parse(execute(scratch, program, args.map(String)).stdout)[rate];
  });
  return { plain, native, best: Math.max(plain, native) };
}

/** SPPARKS's accepted and rejected moves, per second of its own solve time. */
export function runSpparks(scratch: string, binary: string): number {
  const input = readFileSync(packageFile('tools', 'bench', 'baselines', 'blume-capel.spparks'), 'utf8');
  const { stdout } = execute(scratch, resolve(process.env.INIT_CWD ?? '.', binary), ['-log', 'none'], input);
  const [, accepted, rejected] = /^\s*\S+\s+(\d+)\s+(\d+).*\nLoop time/m.exec(stdout) ?? [];
  const [, seconds] = /Solve time \(%\) = (\S+)/.exec(stdout) ?? [];
  if (!accepted || !seconds) throw new Error(`Cannot find the counts and the time in what SPPARKS printed:\n${stdout}`);
  return (Number(accepted) + Number(rejected)) / Number(seconds);
}

/** LAMMPS's steps per second of its own loop time, on so many MPI ranks of this machine. */
export function runLammps(scratch: string, binary: string, ranks: number, steps: number): number {
  const input = packageFile('tools', 'bench', 'baselines', 'droplet.lmp');
  const command = [binary, '-sf', 'opt', '-log', 'none', '-in', input, '-var', 'steps', String(steps)];
  const local = ['--mca', 'btl', 'self,vader', '--mca', 'oob_tcp_if_include', 'lo'];
  const asRoot = process.getuid?.() === 0 ? ['--allow-run-as-root'] : [];
  const { stdout } = execute(scratch, 'mpirun', [...local, ...asRoot, '-np', String(ranks), ...command]);
  const [, seconds] = new RegExp(`Loop time of (\\S+) on ${ranks} procs for ${steps} steps`).exec(stdout) ?? [];
  if (!seconds) throw new Error(`Cannot find the loop time in what LAMMPS printed:\n${stdout}`);
  return steps / Number(seconds);
}

/** Saves a built-in with these keys replaced, for `runRipen` to name. */
export function saveVariant(scratch: string, file: string, builtIn: string, changes: object): void {
  writeFileSync(join(scratch, file), JSON.stringify(variantOf(builtIn, changes)));
}
