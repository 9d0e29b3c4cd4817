import { resolve } from 'node:path';
import { InputError } from '../../engine/errors.js';
import type { Plan } from './plan.js';
import { taskArguments } from './task.js';

export const SLURM_FOLDER = 'slurm';
/** The warning comes a tenth of the time limit before its end, but within these seconds. Slurm may send it a minute earlier. */
const WARNING_SECONDS = { least: 15, most: 300 };

export interface ScriptOptions {
  readonly partition?: string;
  readonly account?: string;
  /** Seconds that each array element may run before it is requeued. By default, the partition's limit. */
  readonly time?: number;
  /** For each run. The default is 1. */
  readonly cores?: number;
  /** The most elements to run at a time. */
  readonly jobs?: number;
  /** Further options for sbatch, each such as `--mem=4G`. */
  readonly sbatch?: readonly string[];
  readonly allowModules?: boolean;
}

function shellQuoted(text: string): string {
  return `'${text.replaceAll("'", "'\\''")}'`;
}

/** sbatch reads these lines itself, and knows double quotes and backslashes. */
function directive(option: string, value?: string | number): string[] {
  if (value === undefined) return [];
  if (/\p{Cc}/u.test(String(value)))
    throw new InputError(
      `The value for sbatch's ${option} holds a line break or another control character. Remove it.`,
    );
  return [`#SBATCH ${option}${value === '' ? '' : `="${String(value).replace(/["\\]/g, '\\$&')}"`}`];
}

function passedOn(written: string): string[] {
  const [, option, value = ''] = /^(--[a-z][a-z-]*)(?:=(.+))?$/s.exec(written) ?? [];
  if (!option)
    throw new InputError(
      `Write each --sbatch in sbatch's long form, as in --sbatch=--mem=4G, and not as "${written}".`,
    );
  return directive(option, value);
}

/** Slurm expands `%` all along a log's path, even in the working directory's part, and has no way to write a backslash there. */
function logPattern(plan: Plan): string {
  const folder = resolve(plan.pathOf(SLURM_FOLDER));
  if (folder.includes('\\'))
    throw new InputError(`Slurm cannot write its logs in ${folder}. Choose an --out with no backslash in its path.`);
  return `${folder.replaceAll('%', '%%')}/%A_%a.log`;
}

/** Such as 0-3,7. */
function rangesOf(sorted: readonly number[]): string {
  const starts = sorted.filter((value, place) => sorted[place - 1] !== value - 1);
  const ends = sorted.filter((value, place) => sorted[place + 1] !== value + 1);
  return starts.map((start, nth) => (start === ends[nth] ? start : `${start}-${ends[nth]}`)).join(',');
}

/**
 * The job array for these runs. If there are more runs than an array may have elements, each element takes several in turn.
 * @param places Of the runs that are not finished.
 */
export function slurmScript(plan: Plan, places: readonly number[], arrayLimit: number, options: ScriptOptions): string {
  const { partition, account, time, cores = 1, jobs, sbatch = [], allowModules } = options;
  const elements = Math.min(plan.runs.length, arrayLimit);
  const needed = [...new Set(places.map((place) => place % elements))].sort((a, b) => a - b);
  const warning = Math.round(
    Math.min(Math.max((time ?? Number.POSITIVE_INFINITY) / 10, WARNING_SECONDS.least), WARNING_SECONDS.most),
  );
  const command = [process.execPath, ...taskArguments(plan, elements, cores, allowModules)].map(shellQuoted).join(' ');
  const directives = [
    directive('--job-name', 'ripen'),
    directive('--array', rangesOf(needed) + (jobs ? `%${jobs}` : '')),
    directive('--partition', partition),
    directive('--account', account),
    directive('--time', time && Math.ceil(time / 60)),
    directive('--ntasks', 1),
    directive('--cpus-per-task', cores),
    directive('--chdir', resolve(plan.directory)),
    directive('--output', logPattern(plan)),
    directive('--open-mode', 'append'),
    directive('--signal', `B:USR1@${warning}`),
    directive('--requeue', ''),
    ...sbatch.map(passedOn),
  ];
  return `#!/bin/sh
${directives.flat().join('\n')}

# USR1 warns of the time limit: the run writes a checkpoint, and this element goes back into the queue.
# TERM is a cancellation: it writes a checkpoint, and that is all.
task= caught=
trap 'caught=USR1; [ -z "$task" ] || kill -TERM "$task"' USR1
trap 'caught=TERM; [ -z "$task" ] || kill -TERM "$task"' TERM

${command} "$SLURM_ARRAY_TASK_ID" --collect &
task=$!
[ -z "$caught" ] || kill -TERM "$task"

# A signal ends the wait, but not yet the task.
while wait "$task"; status=$?; kill -0 "$task" 2>/dev/null; do :; done
if [ "$caught" = USR1 ] && [ "$status" -ne 0 ]; then
  echo "Stopped with a checkpoint before the time limit. Requeueing."
  scontrol requeue "\${SLURM_ARRAY_JOB_ID}_\${SLURM_ARRAY_TASK_ID}"
fi
exit "$status"
`;
}
