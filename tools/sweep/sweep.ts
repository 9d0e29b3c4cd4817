import { setMaxListeners } from 'node:events';
import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { z } from 'zod';
import { InputError, messageOf } from '../../engine/errors.js';
import { type Controls, checkOptions, warnerOf } from '../../engine/run/drive.js';
import { Lock } from '../../engine/storage/lock.js';
import { findScenario, type ScenarioInput } from '../library/built-ins.js';
import { report } from '../report/report.js';
import { type LocalOptions, runLocally } from './local.js';
import { Plan } from './plan.js';
import { commitPlan, makePlan, type PlanOptions } from './planning.js';
import { clusterArrayLimit, queuedJob, submit } from './slurm.js';
import { type ScriptOptions, slurmScript } from './slurm-script.js';
import { errorPathOf, type SweepSummary, stateOf, summarizeSweep } from './status.js';

const HEARTBEAT_MILLISECONDS = 5000;
/** The wait between two looks at Slurm's queue grows from the first of these to the second. */
const POLL_MILLISECONDS = { first: 500, longest: 30_000 };
const SLURM_ONLY = ['partition', 'account', 'time', 'sbatch', 'arrayLimit', 'wait'] as const;

export interface ExecutorOptions extends LocalOptions, ScriptOptions, Pick<Controls, 'onWarning'> {
  /** The default is `local`. */
  readonly executor?: 'local' | 'slurm';
  /** Says what would be done, and writes nothing. */
  readonly dryRun?: boolean;
  /** For `local`: seconds after which to stop every run with a checkpoint. */
  readonly maxWall?: number;
  /** For `slurm`: a lower limit than the cluster's on the elements of the array; and whether to wait for the job to end. */
  readonly arrayLimit?: number;
  readonly wait?: boolean;
}

export interface SweepOptions extends PlanOptions, ExecutorOptions {}

const count = z.int().min(1);
const CHECKED = {
  replicas: count,
  jobs: count,
  cores: count.max(1024),
  arrayLimit: count,
  time: z.number().min(60),
  executor: z.enum(['local', 'slurm']),
};

/** Runs a scenario at every point of a grid, in replicas. Called again, it does only what is missing. */
export async function sweep(scenario: ScenarioInput, options: SweepOptions): Promise<SweepSummary> {
  checkOptions(options, CHECKED);
  return execute(makePlan(findScenario(scenario), options), options);
}

/** The same for the plan that a sweep's directory holds. */
export function resumeSweep(
  directory: string,
  options: ExecutorOptions & Pick<PlanOptions, 'until' | 'checkpointEvery'>,
): Promise<SweepSummary> {
  const { scenario, vary, replicas } = Plan.open(directory).manifest;
  return sweep(scenario, { ...options, out: directory, vary, replicas });
}

export function inspectSweep(directory: string): SweepSummary {
  const plan = Plan.open(directory);
  return summarizeSweep(plan, queuedJob(plan));
}

/** Writes the tables and the report if nothing is left to run, unless another process is at it. */
export async function concludeSweep(plan: Plan): Promise<void> {
  if (plan.runs.some((run) => ['waiting', 'running'].includes(stateOf(plan, run).status))) return;
  const lock = await Lock.acquire(plan.directory, () => {}).catch(() => undefined);
  try {
    if (lock) report(plan.directory);
  } finally {
    lock?.release();
  }
}

async function execute(plan: Plan, options: ExecutorOptions): Promise<SweepSummary> {
  const onSlurm = options.executor === 'slurm';
  const stray = (onSlurm ? (['maxWall'] as const) : SLURM_ONLY).find((name) => options[name] !== undefined);
  if (stray)
    throw new InputError(
      `--${stray.replace(/[A-Z]/, '-$&').toLowerCase()} is for --executor ${onSlurm ? 'local' : 'slurm'}.`,
    );
  const { modules = [] } = plan.manifest.scenario;
  if (modules.length > 0 && !options.allowModules)
    throw new InputError(
      `The scenario asks to run ${modules.join(', ')}. If you trust that code, add --allow-modules.`,
    );

  const places = [...plan.runs.keys()].filter((place) => stateOf(plan, plan.runs[place]).status !== 'finished');
  const arrayLimit = (): number => Math.min(options.arrayLimit ?? Number.POSITIVE_INFINITY, clusterArrayLimit());
  const script = onSlurm && places.length > 0 ? slurmScript(plan, places, arrayLimit(), options) : undefined;
  if (options.dryRun)
    return {
      ...summarizeSweep(plan),
      script: script ?? places.map((place) => `${plan.runs[place].folder}\n`).join(''),
    };

  const submitted = await holding(plan, options, async () => {
    const job = queuedJob(plan);
    if (job) {
      warnerOf(options)(`Its Slurm job ${job.id} is still in the queue, so nothing is changed or started.`);
      return true;
    }
    commitPlan(plan);
    for (const place of places) fs.rmSync(errorPathOf(plan, plan.runs[place]), { force: true });
    if (script) submit(plan, script);
    else await runLocally(plan, places, { ...options, signal: stopSignal(options) });
    if (!script) report(plan.directory);
    return Boolean(script);
  });
  return submitted ? follow(plan.directory, options) : summarizeSweep(plan);
}

/** `AbortSignal.any` will not do: Node 20 may collect a timeout that only it refers to, which then never fires. */
function stopSignal({ signal, maxWall }: ExecutorOptions): AbortSignal {
  const stop = new AbortController();
  if (signal?.aborted) stop.abort();
  signal?.addEventListener('abort', () => stop.abort(), { once: true });
  if (maxWall) setTimeout(() => stop.abort(), Math.min(Math.ceil(1000 * maxWall), 2 ** 31 - 1)).unref();
  setMaxListeners(0, stop.signal);
  return stop.signal;
}

/** Does some work as the only process that writes the sweep. */
async function holding<Result>(
  { directory }: Plan,
  options: ExecutorOptions,
  work: () => Promise<Result>,
): Promise<Result> {
  try {
    fs.mkdirSync(directory, { recursive: true });
  } catch (error) {
    throw new InputError(`Cannot create ${directory}: ${messageOf(error)}. Choose another --out.`);
  }
  const lock = await Lock.acquire(directory, warnerOf(options));
  const heartbeat = setInterval(() => lock.renew(), HEARTBEAT_MILLISECONDS);
  try {
    return await work();
  } finally {
    clearInterval(heartbeat);
    lock.release();
  }
}

/** A signal ends the waiting, and leaves the job in the queue. */
async function follow(directory: string, { wait, signal }: ExecutorOptions): Promise<SweepSummary> {
  const plan = Plan.open(directory);
  for (let pause = POLL_MILLISECONDS.first; wait && !signal?.aborted && queuedJob(plan); pause *= 1.2) {
    await sleep(Math.min(pause, POLL_MILLISECONDS.longest), undefined, { signal }).catch(() => {});
  }
  const summary = inspectSweep(directory);
  if (!summary.job) report(directory);
  return summary;
}
