import { InputError } from '../errors.js';
import { CheckpointFolder } from './checkpoint-folder.js';
import { requireRunDirectory } from './run-directory.js';
import { type Frame, readFrames } from './trajectory.js';

export interface StoredState extends Frame {
  readonly scenario: Record<string, unknown>;
}

/** A run's world at the time of one of its checkpoints or frames; by default, at its last checkpoint. */
export function readStoredState(directory: string, time?: number): StoredState {
  requireRunDirectory(directory);
  const folder = new CheckpointFolder(directory);
  // To start from an older state than the one meant would go unnoticed, so damage is an error here.
  const checkpoint = folder.newest((damage) => {
    throw new InputError(`${damage} Give the "time" of another state, or resume that run first.`);
  }, time);
  if (time === undefined || checkpoint.time === time) return checkpoint;
  const times = new Set(folder.times());
  for (const frame of readFrames(directory)) {
    if (frame.time === time) return { ...frame, scenario: checkpoint.scenario };
    times.add(frame.time);
  }
  const nearest = [...times].sort((a, b) => Math.abs(a - time) - Math.abs(b - time)).slice(0, 3);
  throw new InputError(`That run stored no state at time ${time}. The nearest are at ${nearest.join(', ')}.`);
}
