import fs from 'node:fs';
import { basename, join } from 'node:path';
import { InputError, messageOf } from '../errors.js';
import { type Checkpoint, readCheckpoint, writeCheckpoint } from './checkpoint.js';
import { ownFolder, TEMPORARY_SUFFIX, timeStamp } from './files.js';

const FOLDER = 'checkpoints';
const EXTENSION = '.msgpack';
const NEWEST_KEPT = 3;
const MOST_KEPT = 16;

export type Warn = (message: string) => void;

/** A run's checkpoints, named by their time. */
export class CheckpointFolder {
  private readonly folder: string;

  constructor(private readonly runDirectory: string) {
    this.folder = join(runDirectory, FOLDER);
  }

  /** Earliest first. */
  times(): number[] {
    return this.names()
      .filter((name) => name.endsWith(EXTENSION))
      .map((name) => Number(basename(name, EXTENSION)))
      .filter((time) => time >= 0)
      .sort((a, b) => a - b);
  }

  pathOf(time: number): string {
    return join(this.folder, timeStamp(time) + EXTENSION);
  }

  write(checkpoint: Checkpoint): void {
    ownFolder(this.runDirectory, FOLDER);
    writeCheckpoint(this.pathOf(checkpoint.time), checkpoint);
    // Any later ones are left from before a fall back to an older one. They do not count until the run passes them.
    const surplus = thin(this.times().filter((time) => time <= checkpoint.time)).map((time) => this.pathOf(time));
    const unfinished = this.names().filter((name) => name.endsWith(TEMPORARY_SUFFIX));
    for (const path of [...surplus, ...unfinished.map((name) => join(this.folder, name))])
      fs.rmSync(path, { force: true });
  }

  /** The checkpoint of this time; nothing, and a warning, if it is damaged. */
  read(time: number, warn: Warn): Checkpoint | undefined {
    try {
      return readCheckpoint(this.pathOf(time));
    } catch (error) {
      if (error instanceof InputError) throw error;
      warn(`Skipping the damaged checkpoint ${this.pathOf(time)}: ${messageOf(error)}.`);
      return undefined;
    }
  }

  /** The newest checkpoint that is whole, not later than `latest`, and acceptable. */
  newest(warn: Warn, latest = Number.POSITIVE_INFINITY, accept = (_: Checkpoint) => true): Checkpoint {
    const times = this.times();
    if (times.length === 0) throw new InputError(`${this.runDirectory} is not a run directory: it has no checkpoints.`);
    for (const time of times.reverse()) {
      const checkpoint = time <= latest && this.read(time, warn);
      if (checkpoint && accept(checkpoint)) return checkpoint;
    }
    throw new InputError(
      `${this.runDirectory} has no usable checkpoint. Its scenario.yaml repeats the run from the start.`,
    );
  }

  private names(): string[] {
    return fs.statSync(this.folder, { throwIfNoEntry: false })?.isDirectory() ? fs.readdirSync(this.folder) : [];
  }
}

/**
 * The times to drop. The first and the newest few stay. Of the others, the one whose loss leaves the smallest gap goes
 * first, so those kept stay evenly spread and bound the cost of a replay.
 */
export function thin(times: readonly number[]): number[] {
  const kept = [...times];
  const dropped: number[] = [];
  while (kept.length > MOST_KEPT) {
    const gaps = kept.slice(1, -NEWEST_KEPT).map((_, index) => kept[index + 2] - kept[index]);
    dropped.push(...kept.splice(1 + gaps.indexOf(Math.min(...gaps)), 1));
  }
  return dropped;
}
