import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../errors.js';
import type { Simulation } from '../schedule/simulation.js';
import { CheckpointFolder, type Warn } from '../storage/checkpoint-folder.js';
import { readFrames, TRAJECTORY_FILE } from '../storage/trajectory.js';

export interface Verification {
  readonly identical: boolean;
  /** How many recorded hashes were compared. */
  readonly checked: number;
  /** The time of the first that differed. */
  readonly differsAt?: number;
}

interface Mark {
  readonly time: number;
  readonly stateHash: string;
}

function* frameMarks(directory: string): Generator<Mark> {
  if (!existsSync(join(directory, TRAJECTORY_FILE))) return;
  for (const { time, stateHash } of readFrames(directory)) yield { time, stateHash };
}

/** The time of a run's last checkpoint or whole frame. */
export function lastRecordedTime(directory: string): number {
  let last = new CheckpointFolder(directory).times().at(-1) ?? 0;
  try {
    for (const { time } of frameMarks(directory)) last = Math.max(last, time);
  } catch {
    // A replay needs no frames, so a damaged one only ends the search.
  }
  return last;
}

/** Holds a replay against the hashes in a run's frames and checkpoints, up to the first at or after the stretch's end. */
export class Verifier {
  readonly lastTime: number;
  private readonly marks: Mark[] = [];
  private checked = 0;
  private differsAt?: number;

  constructor(directory: string, from: number, to: number, warn: Warn) {
    for (const mark of frameMarks(directory)) {
      if (mark.time >= from) this.marks.push(mark);
      if (mark.time >= to) break;
    }
    const checkpoints = new CheckpointFolder(directory);
    for (const time of checkpoints.times().filter((candidate) => candidate >= from)) {
      const checkpoint = checkpoints.read(time, warn);
      if (checkpoint) this.marks.push({ time, stateHash: checkpoint.stateHash });
      if (checkpoint && time >= to) break;
    }
    this.marks.sort((a, b) => a.time - b.time);
    const last = this.marks.find(({ time }) => time >= to);
    if (!last)
      throw new InputError(
        `${directory} has no recorded hash at or after ${to} to verify against. Use an earlier --to.`,
      );
    this.lastTime = last.time;
  }

  get failed(): boolean {
    return this.differsAt !== undefined;
  }

  get nextTime(): number | undefined {
    return this.marks[this.checked]?.time;
  }

  /** Compares the hashes recorded for the simulation's present time. */
  check(simulation: Simulation): void {
    if (this.nextTime !== simulation.time) return;
    const stateHash = simulation.stateHash();
    for (; this.nextTime === simulation.time; this.checked++) {
      if (this.marks[this.checked].stateHash !== stateHash) this.differsAt ??= simulation.time;
    }
  }

  result(): Verification {
    return { identical: !this.failed, checked: this.checked, differsAt: this.differsAt };
  }
}
