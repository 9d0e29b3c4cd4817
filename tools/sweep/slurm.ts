import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { userInfo } from 'node:os';
import { resolve } from 'node:path';
import { InputError } from '../../engine/errors.js';
import { writeAtomically } from '../../engine/storage/files.js';
import type { Plan } from './plan.js';
import { SLURM_FOLDER } from './slurm-script.js';
import type { SweepSummary } from './status.js';

/** Slurm's own default, for a dry run away from the cluster. */
const USUAL_ARRAY_LIMIT = 1001;
const JOB_FILE = 'job-id';
const SCRIPT_FILE = 'job.sh';

/** What one of Slurm's commands prints; nothing if it is not installed. */
function slurm(command: string, ...args: string[]): string | undefined {
  // These would take precedence over the script, or hide jobs.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^SQUEUE_|^SBATCH_ARRAY_INX$/.test(name)),
  );
  const { status, stdout, stderr, error } = spawnSync(command, args, { encoding: 'utf8', env, maxBuffer: 2 ** 28 });
  if ((error as NodeJS.ErrnoException | undefined)?.code === 'ENOENT') return undefined;
  if (status === 0) return stdout;
  const message = `${command} failed: ${error?.message ?? stderr.trim()}`;
  throw command === 'sbatch' ? new InputError(message) : new Error(message);
}

/** The most elements that the cluster lets an array have. */
export function clusterArrayLimit(): number {
  const configuration = slurm('scontrol', 'show', 'config') ?? '';
  const limits = [/^MaxArraySize\s*=\s*(\d+)/m, /max_array_tasks=(\d+)/].flatMap(
    (pattern) => pattern.exec(configuration)?.[1] ?? [],
  );
  if (limits.includes('0'))
    throw new InputError('This cluster allows no job arrays. Run "ripen sweep" inside one job instead.');
  return limits.length > 0 ? Math.min(...limits.map(Number)) : USUAL_ARRAY_LIMIT;
}

export function submit(plan: Plan, script: string): void {
  fs.mkdirSync(plan.pathOf(SLURM_FOLDER), { recursive: true });
  const path = resolve(plan.pathOf(SLURM_FOLDER, SCRIPT_FILE));
  writeAtomically(path, [script]);
  const answer = slurm('sbatch', '--parsable', path);
  if (answer === undefined)
    throw new InputError('There is no sbatch here. Run this on a login node of the cluster, or use --executor local.');
  writeAtomically(plan.pathOf(SLURM_FOLDER, JOB_FILE), [`${/^\d+/m.exec(answer)?.[0]}\n`]);
}

/** The sweep's last job, if any of it is still in the queue. */
export function queuedJob(plan: Plan): SweepSummary['job'] {
  const path = plan.pathOf(SLURM_FOLDER, JOB_FILE);
  if (!fs.existsSync(path)) return undefined;
  const id = fs.readFileSync(path, 'utf8').trim();
  const elements: Record<string, number> = {};
  for (const line of slurm(
    'squeue',
    '--noheader',
    '--array',
    '--all',
    `--user=${userInfo().uid}`,
    '--format=%F %T',
  )?.split('\n') ?? []) {
    const [job, state] = line.trim().toLowerCase().split(' ');
    if (job === id) elements[state] = (elements[state] ?? 0) + 1;
  }
  return Object.keys(elements).length > 0 ? { id, elements } : undefined;
}
