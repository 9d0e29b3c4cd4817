import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { InputError, messageOf } from '../errors.js';
import { AVERAGE_WARNINGS, type Average } from '../numerics/average.js';
import { RIPEN_VERSION } from '../package.js';
import type { Value } from '../scenario/expression.js';
import type { Simulation } from '../schedule/simulation.js';
import type { Outputs } from '../schedule/system.js';
import { writeAtomically } from '../storage/files.js';
import { isLocked } from '../storage/lock.js';
import { requireRunDirectory, SUMMARY_FILE } from '../storage/run-directory.js';

/** `stopped` is an early end with a checkpoint. `interrupted` is a run whose process died; it can be resumed too. */
export type Status = 'running' | 'finished' | 'stopped' | 'failed' | 'interrupted';

/** The content of `summary.json`. */
export interface Summary {
  readonly status: Status;
  readonly name?: string;
  readonly directory: string;
  readonly time: number;
  readonly until: number;
  readonly timeUnit?: string;
  readonly stage: string;
  /** The time from which nothing more could happen, if there is one. */
  readonly idleSince?: number;
  /** What has happened, where the systems name events; and the one that ended the run before `until`, if any did. */
  readonly events?: readonly { readonly name: string; readonly time: number }[];
  readonly endedBy?: string;
  readonly stateHash: string;
  readonly seed: number | string;
  readonly parameters: Record<string, Value>;
  /** The last sample of each value; null where it was undefined. */
  readonly values: Record<string, number | null>;
  readonly averages: Record<string, Average>;
  readonly performance: {
    /** Per second of stepping. */
    readonly rate: number;
    readonly unit: string;
    readonly seconds: number;
    readonly threads: number;
    /** The code path taken, and why if there is a faster one. */
    readonly path?: string;
  };
  /** What each value and table means. */
  readonly outputs: Outputs;
  readonly warnings: string[];
  /** What went wrong, if the run failed. */
  readonly error?: string;
  readonly ripen: string;
}

/** What other commands rely on. They make file names of the tables' names. */
const outline = z.object({
  status: z.string(),
  outputs: z.object({ tables: z.record(z.string().regex(/^[^./\\][^/\\]*$/), z.object({})).optional() }),
});

export function summarize(simulation: Simulation, directory: string, status: Status, stateHash: string): Summary {
  const { scenario, observers, settings, time } = simulation;
  const { work, unit, seconds } = simulation.stopwatch.save();
  const effort = simulation.dynamics.effort();
  const averages = observers.estimates();
  const events = simulation.dynamics.events();
  const warnings = Object.entries(AVERAGE_WARNINGS).flatMap(([kind, advice]) => {
    const names = Object.keys(averages).filter((name) => averages[name].warning === kind);
    return names.length > 0 ? [`${advice}: ${names.join(', ')}.`] : [];
  });
  if (scenario.relax !== undefined && time <= scenario.relax && status !== 'running') {
    warnings.push(`There are no averages yet: they start after relax = ${scenario.relax}.`);
  }
  warnings.push(...simulation.warnings());
  const { idleSince } = simulation;
  if (idleSince !== undefined)
    warnings.push(`No event is possible from time ${idleSince} on, so the run skipped to its end.`);
  return {
    status,
    name: scenario.document.name,
    directory,
    time,
    until: scenario.until,
    timeUnit: simulation.timeUnit,
    stage: settings.stage.name,
    idleSince,
    events: events.length > 0 ? events.map(({ name, time: at }) => ({ name, time: at })) : undefined,
    endedBy: simulation.dynamics.ending?.name,
    stateHash,
    seed: scenario.document.seed,
    parameters: settings.parameters,
    values: { ...observers.values },
    averages,
    performance: {
      rate: seconds > 0 ? work / seconds : 0,
      unit: `${seconds > 0 ? unit : (effort?.unit ?? unit)}/s`,
      seconds,
      threads: effort?.threads ?? 1,
      path: effort?.path,
    },
    outputs: observers.outputs,
    warnings,
    ripen: RIPEN_VERSION,
  };
}

export function writeSummary<Written extends Summary>(summary: Written): Written {
  writeAtomically(join(summary.directory, SUMMARY_FILE), [`${JSON.stringify(summary, null, 2)}\n`]);
  return summary;
}

/** A run's summary as of its last checkpoint. The run may still be going. */
export function inspect(directory: string): Summary {
  let summary: Summary;
  try {
    summary = JSON.parse(readFileSync(join(directory, SUMMARY_FILE), 'utf8'));
    if (!outline.safeParse(summary).success) throw new Error('it is not a summary');
  } catch (error) {
    requireRunDirectory(directory);
    throw new InputError(
      `Cannot read the summary of ${directory}: ${messageOf(error)}. "ripen resume" writes it again.`,
    );
  }
  const status = summary.status === 'running' && !isLocked(directory) ? 'interrupted' : summary.status;
  return { ...summary, status, directory };
}
