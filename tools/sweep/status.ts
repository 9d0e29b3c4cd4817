import fs from 'node:fs';
import { inspect, type Status, type Summary } from '../../engine/run/summary.js';
import { SUMMARY_FILE } from '../../engine/storage/run-directory.js';
import type { Plan, PlannedRun, Point } from './plan.js';

/** `waiting` is a run that has not started, or has further to go. */
export type RunStatus = Extract<Status, 'finished' | 'failed' | 'running'> | 'waiting';

export interface RunState {
  readonly status: RunStatus;
  readonly summary?: Summary;
  readonly error?: string;
}

export interface SweepSummary {
  /** `failed` if nothing is left to do and any run has failed; `stopped` if runs are waiting and nothing is at work on them. */
  readonly status: 'finished' | 'failed' | 'running' | 'stopped';
  readonly directory: string;
  readonly runs: Readonly<Record<RunStatus, number>>;
  readonly failures: readonly {
    readonly directory: string;
    readonly parameters: Point;
    readonly replica: number;
    readonly error: string;
  }[];
  /** Its Slurm job while that is in the queue, with the number of array elements in each state. */
  readonly job?: { readonly id: string; readonly elements: Readonly<Record<string, number>> };
  /** After a dry run: what would be submitted, or run. */
  readonly script?: string;
}

/** A run may fail before it has a directory, so its error is kept beside that. */
export function errorPathOf(plan: Plan, { folder }: PlannedRun): string {
  return plan.pathOf(`${folder}.error`);
}

export function stateOf(plan: Plan, run: PlannedRun): RunState {
  let summary: Summary | undefined;
  try {
    summary = fs.existsSync(plan.pathOf(run.folder, SUMMARY_FILE)) ? inspect(plan.pathOf(run.folder)) : undefined;
  } catch {
    // Resuming writes a damaged summary again.
  }
  if (summary?.status === 'running') return { status: 'running', summary };
  if (summary?.status === 'finished' && (summary.endedBy || summary.time === (plan.manifest.until ?? summary.time)))
    return { status: 'finished', summary };
  const errorPath = errorPathOf(plan, run);
  return fs.existsSync(errorPath)
    ? { status: 'failed', summary, error: fs.readFileSync(errorPath, 'utf8').trim() }
    : { status: 'waiting', summary };
}

export function summarizeSweep(plan: Plan, job?: SweepSummary['job']): SweepSummary {
  const runs = { finished: 0, failed: 0, running: 0, waiting: 0 };
  const failures = plan.runs.flatMap((run) => {
    const { status, error } = stateOf(plan, run);
    runs[status]++;
    return error === undefined ? [] : [{ directory: run.folder, parameters: run.point, replica: run.replica, error }];
  });
  const status =
    job || runs.running > 0 ? 'running' : runs.waiting > 0 ? 'stopped' : runs.failed > 0 ? 'failed' : 'finished';
  return { status, directory: plan.directory, runs, failures, job };
}

export function describeCounts({ runs }: Pick<SweepSummary, 'runs'>): string {
  const total = Object.values(runs).reduce((sum, count) => sum + count);
  const others = Object.entries(runs).filter(([status, count]) => count > 0 && status !== 'finished');
  return [`${runs.finished} of ${total} runs finished`, ...others.map(([status, count]) => `${count} ${status}`)].join(
    ', ',
  );
}
