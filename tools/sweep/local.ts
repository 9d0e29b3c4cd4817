import { spawn } from 'node:child_process';
import { availableParallelism } from 'node:os';
import type { Plan } from './plan.js';
import { type RunStatus, stateOf } from './status.js';
import { recordFailure, taskArguments } from './task.js';

const KEPT_CHARACTERS = 2000;

export interface LocalOptions {
  /** Runs at a time. The default fills the cores. */
  readonly jobs?: number;
  /** Threads for each run. The default is 1; a sweep with only one run left lets it use as many as help. */
  readonly cores?: number;
  readonly allowModules?: boolean;
  /** Stops each run with a checkpoint, and starts no more. */
  readonly signal?: AbortSignal;
  /** Called as each run ends. */
  readonly onRun?: (run: { directory: string; status: RunStatus; ended: number; of: number }) => void;
}

/** Gives each of these runs a process of its own, so that one that crashes takes no other with it. */
export async function runLocally(plan: Plan, places: readonly number[], options: LocalOptions): Promise<void> {
  const { signal, onRun } = options;
  const { jobs = Math.max(1, Math.floor(availableParallelism() / (options.cores ?? 1))) } = options;
  const cores = options.cores ?? (places.length > 1 ? 1 : undefined);
  const queue = [...places];
  let ended = 0;
  const work = async (): Promise<void> => {
    for (let place = queue.shift(); place !== undefined && !signal?.aborted; place = queue.shift()) {
      const run = plan.runs[place];
      const crash = await runProcess(
        [...taskArguments(plan, plan.runs.length, cores, options.allowModules), String(place)],
        signal,
      );
      if (crash && !signal?.aborted && stateOf(plan, run).status === 'waiting') recordFailure(plan, run, crash);
      onRun?.({ directory: run.folder, status: stateOf(plan, run).status, ended: ++ended, of: places.length });
    }
  };
  await Promise.all(Array.from({ length: Math.min(jobs, places.length) }, work));
}

/** Resolves to what went wrong, if the process did not end in order. Through its channel, it notices if this one dies. */
function runProcess(args: readonly string[], signal?: AbortSignal): Promise<string | undefined> {
  const child = spawn(process.execPath, args, { stdio: ['ignore', 'ignore', 'pipe', 'ipc'] });
  const stop = (): boolean => child.kill('SIGTERM');
  signal?.addEventListener('abort', stop);
  let said = '';
  child.stderr?.on('data', (text) => {
    said = (said + text).slice(-KEPT_CHARACTERS);
  });
  return new Promise<string | undefined>((resolve) => {
    child.on('error', (error) => resolve(`Its process could not be started: ${error.message}.`));
    child.on('close', (status, killer) =>
      resolve(
        status === 0 || status === 75 ? undefined : `Its process ended with ${killer ?? `status ${status}`}. ${said}`,
      ),
    );
  }).finally(() => signal?.removeEventListener('abort', stop));
}
