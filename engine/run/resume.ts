import { join } from 'node:path';
import { InputError } from '../errors.js';
import { readSource, type Source } from '../scenario/source.js';
import { Simulation } from '../schedule/simulation.js';
import type { Checkpoint } from '../storage/checkpoint.js';
import { CheckpointFolder } from '../storage/checkpoint-folder.js';
import { sizeOf } from '../storage/files.js';
import { Lock } from '../storage/lock.js';
import type { OutputMarks } from '../storage/output-files.js';
import { requireRunDirectory, SCENARIO_FILE, SUMMARY_FILE } from '../storage/run-directory.js';
import { TRAJECTORY_FILE } from '../storage/trajectory.js';
import { checkOptions, warnerOf } from './drive.js';
import { DEFAULT_CHECKPOINT_SECONDS, Recording, type RecordingControls } from './recording.js';
import { restartPoint } from './restart-point.js';
import { type CatalogFor, loadScenario } from './start.js';
import type { Summary } from './summary.js';
import { explained } from './trouble.js';

export interface ContinueOptions extends RecordingControls {
  /** A new end for the run. */
  readonly until?: number;
}

/** Continues a run from its newest good checkpoint, after cutting its outputs back to that. */
export async function resumeRun(directory: string, catalogFor: CatalogFor, options: ContinueOptions): Promise<Summary> {
  const startedAt = performance.now();
  checkOptions(options);
  requireRunDirectory(directory);
  const lock = await Lock.acquire(directory, warnerOf(options));
  try {
    const { simulation, checkpointEvery, marks } = await reopen(directory, catalogFor, options);
    try {
      const recording = new Recording(simulation, directory, lock, options.checkpointEvery ?? checkpointEvery, marks);
      return await recording.complete(options, startedAt);
    } finally {
      simulation.close();
    }
  } catch (error) {
    throw explained(error, directory, lock);
  } finally {
    lock.release();
  }
}

interface Reopened extends Pick<Checkpoint, 'checkpointEvery'> {
  readonly marks?: OutputMarks;
  readonly simulation: Simulation;
}

/** Returns only what is still needed, so that the checkpoint's copy of the world can be freed. */
async function reopen(directory: string, catalogFor: CatalogFor, options: ContinueOptions): Promise<Reopened> {
  const warn = warnerOf(options);
  const checkpoints = new CheckpointFolder(directory);
  const { until, threads } = options;
  if (
    checkpoints.times().length === 0 &&
    !sizeOf(join(directory, TRAJECTORY_FILE)) &&
    !sizeOf(join(directory, SUMMARY_FILE))
  ) {
    // The process was killed before its first checkpoint.
    const scenario = await loadScenario(readSource(join(directory, SCENARIO_FILE)), catalogFor, { until });
    return {
      simulation: Simulation.create(scenario, threads),
      checkpointEvery: DEFAULT_CHECKPOINT_SECONDS,
    };
  }
  const checkpoint = restartPoint(directory, warn);
  if (until !== undefined && until < checkpoint.time) {
    throw new InputError(
      `The run is at ${checkpoint.time} already. Use a later --until, or "ripen replay" to look back.`,
    );
  }
  const scenario = await loadScenario(sourceOf(checkpoint, directory), catalogFor, { until });
  const simulation = Simulation.create(scenario, threads, checkpoint);
  for (const name of revisedSince(checkpoint, simulation)) {
    warn(`The dynamics of "${name}" has been revised. The run goes on, but not as it would have before.`);
  }
  const { checkpointEvery, outputs, outputChecksums } = checkpoint;
  return { simulation, checkpointEvery, marks: { outputs, outputChecksums } };
}

export function sourceOf({ scenario }: Checkpoint, directory: string): Source {
  return { content: scenario, name: `The scenario of ${directory}` };
}

/** The systems whose code no longer gives the trajectory that it gave when the checkpoint was written. */
export function revisedSince({ systems }: Checkpoint, simulation: Simulation): string[] {
  return simulation.dynamics.systems
    .filter(({ id, revision }) => systems[id]?.revision !== revision)
    .map(({ definition }) => definition.name);
}
