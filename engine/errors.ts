import { constants } from 'node:os';

/** Where a value sits in a scenario: keys and list positions from the top. */
export type KeyPath = readonly (string | number)[];

/** Something the user can put right: a scenario, a flag or a directory. The command exits with status 2. */
export class InputError extends Error {
  override readonly name = 'InputError';

  /** @param key The option at fault, relative to the system that throws. Ripen adds the file, line and full key. */
  constructor(
    message: string,
    readonly key: KeyPath = [],
  ) {
    super(message);
  }
}

export class WorkerError extends Error {
  constructor(cause: string) {
    super(`A worker thread failed: ${cause}.`);
  }
}

/** Runs `work`, and places any complaint it has under `key`. */
export function under<Result>(key: KeyPath, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.message, [...key, ...error.key]) : error;
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** A mistake in code, as opposed to trouble with input or the machine. */
export function isMistake(error: unknown): error is Error {
  return error instanceof TypeError || error instanceof RangeError || error instanceof ReferenceError;
}

/** Or the user's quota on it is used up. */
export function isDiskFull(error: unknown): boolean {
  const { code, errno } = Object(error) as NodeJS.ErrnoException;
  return code === 'ENOSPC' || errno === -constants.errno.EDQUOT;
}

/** The likely fix for a name that is not among the known ones, as a sentence. */
export function suggest(name: string, known: readonly string[]): string {
  if (known.length === 0) return 'There are none to choose from.';
  // A very long name is no slip, and comparing it would take long.
  const distances = known.map((candidate) => editDistance(name.slice(0, 100).toLowerCase(), candidate.toLowerCase()));
  const nearest = Math.min(...distances);
  const guess = nearest <= Math.min(name.length - 1, Math.max(2, name.length / 3)) && known[distances.indexOf(nearest)];
  return guess ? `Did you mean "${guess}"?` : `Choose from: ${known.join(', ')}.`;
}

function editDistance(from: string, to: string): number {
  let above = Array.from({ length: to.length + 1 }, (_, column) => column);
  for (let row = 0; row < from.length; row++) {
    const current = [row + 1];
    for (let column = 0; column < to.length; column++) {
      const replace = above[column] + (from[row] === to[column] ? 0 : 1);
      current.push(Math.min(replace, above[column + 1] + 1, current[column] + 1));
    }
    above = current;
  }
  return above[to.length];
}
