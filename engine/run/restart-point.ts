// Which checkpoint a run goes on from, given what has become of its outputs.
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import { InputError } from '../errors.js';
import type { Checkpoint } from '../storage/checkpoint.js';
import { CheckpointFolder, type Warn } from '../storage/checkpoint-folder.js';
import { sizeOf } from '../storage/files.js';
import { readBytes } from '../storage/lines.js';

/** The most stepping that is done again, unasked, to mend an output that has been changed. */
const MOST_MENDING_SECONDS = 3600;
const READ_BYTES = 2 ** 20;

/** The newest good checkpoint, with the checksums of the outputs as they are now. */
export function restartPoint(directory: string, warn: Warn): Checkpoint {
  const folder = new CheckpointFolder(directory);
  const newest = folder.newest(warn, undefined, (candidate) => outputsReach(candidate, directory, warn));
  const outputChecksums = checksumsNow(newest, directory);
  const changed = Object.keys(outputChecksums).filter((name) => outputChecksums[name] !== newest.outputChecksums[name]);
  if (changed.length === 0) return newest;

  const news = `${changed.map((name) => join(directory, name)).join(' and ')} ${changed.length > 1 ? 'are' : 'is'} damaged or edited`;
  const intact = lastIntact(folder, newest, directory);
  if (intact) {
    warn(`${news}. The run goes back to its checkpoint at ${intact.time}, and writes the rest again.`);
    return intact;
  }
  warn(
    `${news}, too far back to mend here. The run goes on from ${newest.time}, and "ripen replay" writes good outputs anew.`,
  );
  return { ...newest, outputChecksums };
}

function lastIntact(folder: CheckpointFolder, newest: Checkpoint, directory: string): Checkpoint | undefined {
  for (const time of folder
    .times()
    .filter((earlier) => earlier < newest.time)
    .reverse()) {
    const checkpoint = folder.read(time, () => {});
    if (!checkpoint) continue;
    if ((newest.stopwatch?.seconds ?? 0) - (checkpoint.stopwatch?.seconds ?? 0) > MOST_MENDING_SECONDS) break;
    const now = checksumsNow(checkpoint, directory);
    if (Object.keys(now).every((name) => now[name] === checkpoint.outputChecksums[name])) return checkpoint;
  }
  return undefined;
}

function checksumsNow({ outputs }: Checkpoint, directory: string): Record<string, number> {
  const checksumOf = (path: string, length: number): number => {
    let checksum = 0;
    for (let at = 0; at < length; at += READ_BYTES)
      checksum = crc32(readBytes(path, at, Math.min(READ_BYTES, length - at)), checksum);
    return checksum;
  };
  return Object.fromEntries(
    Object.entries(outputs).map(([name, length]) => [
      name,
      checksumOf(join(directory, name), Math.min(length, sizeOf(join(directory, name)) ?? 0)),
    ]),
  );
}

/** Whether every output still holds all that the checkpoint counts on. */
function outputsReach({ outputs, time }: Checkpoint, directory: string, warn: Warn): boolean {
  return Object.entries(outputs).every(([name, length]) => {
    const path = join(directory, name);
    const size = sizeOf(path);
    if (size === undefined && length > 0) {
      throw new InputError(
        `${path} is missing. Put it back, or create it empty to have the run repeated from its start.`,
      );
    }
    if ((size ?? 0) >= length) return true;
    warn(
      `${path} has been cut short, so the checkpoint at ${time} is skipped. What is missing will be computed again.`,
    );
    return false;
  });
}
