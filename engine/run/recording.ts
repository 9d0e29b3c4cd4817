import { join } from 'node:path';
import { InputError, messageOf } from '../errors.js';
import { sourceText } from '../scenario/source.js';
import type { Simulation } from '../schedule/simulation.js';
import { CheckpointFolder } from '../storage/checkpoint-folder.js';
import { writeAtomically } from '../storage/files.js';
import type { Lock } from '../storage/lock.js';
import { OutputFiles, type OutputMarks } from '../storage/output-files.js';
import { SCENARIO_FILE } from '../storage/run-directory.js';
import { type Controls, progressOf, runSlice } from './drive.js';
import { type Status, type Summary, summarize, writeSummary } from './summary.js';

export const DEFAULT_CHECKPOINT_SECONDS = 600;

export interface RecordingControls extends Controls {
  /** Seconds of wall time between checkpoints. The default is 600, or on resuming what the run had. */
  readonly checkpointEvery?: number;
  /** Seconds of wall time within which to stop, with a checkpoint. */
  readonly maxWall?: number;
}

/** Writes the scenario, and opens the files that grow. */
export function openOutputs(simulation: Simulation, directory: string, lock: Lock, marks?: OutputMarks): OutputFiles {
  const { world, observers, scenario } = simulation;
  writeAtomically(join(directory, SCENARIO_FILE), [sourceText(scenario.resolved())]);
  const frame = () => ({
    time: simulation.time,
    stateHash: simulation.stateHash(),
    columns: world.columns('physical'),
  });
  return new OutputFiles(directory, lock, observers.outputs, frame, marks);
}

/** A simulation being written to its run directory. */
export class Recording {
  private readonly checkpoints: CheckpointFolder;
  private readonly outputs: OutputFiles;
  private summary?: Summary;
  private lastCheckpoint = { endedAt: 0, milliseconds: 0 };

  constructor(
    private readonly simulation: Simulation,
    private readonly directory: string,
    lock: Lock,
    private readonly checkpointEvery: number,
    marks?: OutputMarks,
  ) {
    this.checkpoints = new CheckpointFolder(directory);
    this.outputs = openOutputs(simulation, directory, lock, marks);
  }

  /**
   * Runs to the scenario's end, or until told to stop.
   * @param startedAt The value of `performance.now()` from which `maxWall` counts.
   */
  async complete(controls: RecordingControls, startedAt: number): Promise<Summary> {
    try {
      const { simulation, outputs } = this;
      const firstHash = this.checkpoint();
      const from = simulation.time;
      await this.advance(controls, startedAt + 1000 * (controls.maxWall ?? Number.POSITIVE_INFINITY));
      const stateHash = simulation.time > from ? this.checkpoint() : firstHash;
      const finished = simulation.time >= simulation.until;
      // The last samples follow the checkpoint, so that a run taken further has the tables of an unbroken one.
      if (finished) simulation.observeEnd(outputs);
      outputs.sync();
      return this.report(finished ? 'finished' : 'stopped', stateHash);
    } catch (error) {
      this.reportFailure(error);
      throw error;
    } finally {
      this.outputs.close();
    }
  }

  private async advance({ signal, onProgress }: Controls, wallLimit: number): Promise<void> {
    const { simulation, outputs } = this;
    const { until } = simulation.scenario;
    const from = simulation.time;
    let longestOverrun = 0;
    onProgress?.(progressOf(simulation, from, until));
    while (simulation.time < simulation.until && !signal?.aborted) {
      // Time is kept back for the last checkpoint, for a slice that overruns, and for the process to end.
      const stopAt = wallLimit - 2 * this.lastCheckpoint.milliseconds - longestOverrun - 100;
      if (simulation.time > from && performance.now() >= stopAt) return;
      const checkpointAt = this.lastCheckpoint.endedAt + 1000 * this.checkpointEvery;
      const overrun = await this.savingProgress(() =>
        runSlice(simulation, until, outputs, Math.min(stopAt, checkpointAt)),
      );
      longestOverrun = Math.max(longestOverrun, overrun);
      outputs.flush();
      if (simulation.time < simulation.until && performance.now() >= checkpointAt) this.checkpoint();
      onProgress?.(progressOf(simulation, from, until));
    }
  }

  /** A parameter that leaves its range stops the run between two steps, so the work up to there can be kept. */
  private async savingProgress(slice: () => Promise<number>): Promise<number> {
    try {
      return await slice();
    } catch (error) {
      if (error instanceof InputError && this.simulation.betweenSteps) this.checkpoint();
      throw error;
    }
  }

  /** Returns the state hash. */
  private checkpoint(): string {
    const start = performance.now();
    const { simulation, checkpointEvery } = this;
    const stateHash = simulation.stateHash();
    const marks = this.outputs.sync();
    this.checkpoints.write({
      scenario: simulation.scenario.resolved(),
      stateHash,
      ...marks,
      checkpointEvery,
      ...simulation.save(),
    });
    this.report('running', stateHash);
    this.lastCheckpoint = { endedAt: performance.now(), milliseconds: performance.now() - start };
    return stateHash;
  }

  private report(status: Status, stateHash: string): Summary {
    this.summary = writeSummary(summarize(this.simulation, this.directory, status, stateHash));
    return this.summary;
  }

  private reportFailure(error: unknown): void {
    try {
      this.outputs.flush();
      if (this.summary) writeSummary({ ...this.summary, status: 'failed', error: messageOf(error) });
    } catch {
      // The disk is full, or the directory is no longer ours. The first error is the one to tell.
    }
  }
}
