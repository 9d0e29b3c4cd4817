import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { isDiskFull, messageOf, WorkerError } from '../errors.js';
import type { Lock } from '../storage/lock.js';
import { SCENARIO_FILE } from '../storage/run-directory.js';

/** An error that has ended a run. If the machine is to blame, it says what has happened and how to go on. */
export function explained(error: unknown, directory: string, lock: Lock): unknown {
  if (!lock.isHeld) {
    return new Error(
      `${directory} was moved, removed or taken over while the run was writing it. Give "ripen resume" the place where it is now.`,
      { cause: error },
    );
  }
  if (!(error instanceof WorkerError || 'syscall' in Object(error))) return error;
  const trouble = isDiskFull(error)
    ? `The disk that holds ${directory} is full. Free some space.`
    : messageOf(error).replace(/\.?$/, '.');
  const remedy = existsSync(join(directory, SCENARIO_FILE))
    ? ` "ripen resume ${directory}" goes on from the last checkpoint.`
    : '';
  return new Error(trouble + remedy, { cause: error });
}
