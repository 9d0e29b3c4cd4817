// What one process of a sweep does, on this machine or as an element of a Slurm array.
import fs from 'node:fs';
import { dirname, resolve } from 'node:path';
import { messageOf } from '../../engine/errors.js';
import { packageFile } from '../../engine/package.js';
import type { Controls } from '../../engine/run/drive.js';
import { resumeRun } from '../../engine/run/resume.js';
import { startRun } from '../../engine/run/start.js';
import { TEMPORARY_SUFFIX } from '../../engine/storage/files.js';
import { SCENARIO_FILE } from '../../engine/storage/run-directory.js';
import { catalogWith } from '../library/catalog.js';
import type { Plan, PlannedRun } from './plan.js';
import { errorPathOf, stateOf } from './status.js';

export interface TaskOptions extends Pick<Controls, 'threads' | 'signal' | 'onWarning'> {
  /** It takes the runs from this place on, in steps of `elements`. */
  readonly element: number;
  readonly elements: number;
  readonly allowModules?: boolean;
}

/** The arguments with which Node starts a task, but for the number of its element, which comes last. */
export function taskArguments(plan: Plan, elements: number, cores?: number, allowModules?: boolean): string[] {
  const flags = [
    ...(cores ? ['--threads', String(cores)] : []),
    ...(allowModules ? ['--allow-modules'] : []),
    '--elements',
    String(elements),
    '--element',
  ];
  return [packageFile('dist', 'bundle', 'ripen.js'), 'sweep-task', resolve(plan.directory), ...flags];
}

export function recordFailure(plan: Plan, run: PlannedRun, error: string): void {
  fs.mkdirSync(dirname(errorPathOf(plan, run)), { recursive: true });
  fs.writeFileSync(errorPathOf(plan, run), `${error}\n`);
}

/** Starts or resumes each of its runs that is waiting. One that fails is recorded, and the rest go on. */
export async function performTask(
  plan: Plan,
  { element, elements, allowModules, ...controls }: TaskOptions,
): Promise<void> {
  const { scenario, until, checkpointEvery } = plan.manifest;
  const [catalog, options] = [catalogWith({ allowModules }), { ...controls, until, checkpointEvery }];
  for (let place = element; place < plan.runs.length && !controls.signal?.aborted; place += elements) {
    const run = plan.runs[place];
    // One that seems to be running may have died on another host. Its lock decides.
    if (['finished', 'failed'].includes(stateOf(plan, run).status)) continue;
    const out = plan.pathOf(run.folder);
    try {
      if (fs.existsSync(plan.pathOf(run.folder, SCENARIO_FILE))) {
        await resumeRun(out, catalog, options);
        continue;
      }
      fs.rmSync(plan.pathOf(run.folder, SCENARIO_FILE + TEMPORARY_SUFFIX), { force: true });
      await startRun({ content: plan.scenario(), name: scenario.name ?? 'scenario' }, catalog, {
        ...options,
        out,
        set: run.point,
        seed: run.seed,
      });
    } catch (error) {
      recordFailure(plan, run, messageOf(error));
    }
  }
}
