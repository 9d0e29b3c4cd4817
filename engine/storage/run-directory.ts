import fs from 'node:fs';
import { join } from 'node:path';
import { InputError, messageOf } from '../errors.js';
import type { Warn } from './checkpoint-folder.js';
import { TEMPORARY_SUFFIX } from './files.js';
import { isLockFile, Lock } from './lock.js';

export const SCENARIO_FILE = 'scenario.yaml';
export const SUMMARY_FILE = 'summary.json';

/** All that a run leaves if it is killed as it starts. */
function isLeftOver(name: string): boolean {
  return isLockFile(name) || name === SCENARIO_FILE + TEMPORARY_SUFFIX;
}

/** Refuses a place for a new run that holds anything already. */
export function requireUnused(directory: string): void {
  const found = fs.existsSync(directory) && fs.statSync(directory);
  if (!found || (found.isDirectory() && fs.readdirSync(directory).every(isLeftOver))) return;
  const resume = fs.existsSync(join(directory, SCENARIO_FILE))
    ? `, or continue it with "ripen resume ${directory}"`
    : '';
  throw new InputError(`${directory} exists already, and is never overwritten. Choose another --out${resume}.`);
}

export function requireRunDirectory(directory: string): void {
  if (fs.existsSync(join(directory, 'checkpoints')) || fs.existsSync(join(directory, SCENARIO_FILE))) return;
  const reason = !fs.existsSync(directory)
    ? 'it does not exist'
    : fs.statSync(directory).isDirectory() && fs.readdirSync(directory).every(isLeftOver)
      ? 'no run has got under way in it. Start one with "ripen run"'
      : 'it has no checkpoints';
  throw new InputError(`${directory} is not a run directory: ${reason}.`);
}

/** Makes and locks a new directory: the one asked for, or else the first of `stem1`, `stem2`, … that is free. */
export async function createDirectory(asked: string | undefined, stem: string, warn: Warn): Promise<[string, Lock]> {
  let directory = asked ?? `${stem}1`;
  try {
    // A recursive mkdir returns nothing if the directory was there before.
    for (let number = 2; !fs.mkdirSync(directory, { recursive: true }) && !asked; number++)
      directory = `${stem}${number}`;
  } catch (error) {
    throw new InputError(`Cannot create ${directory}: ${messageOf(error)}. Choose another --out.`);
  }
  const lock = await Lock.acquire(directory, warn);
  try {
    requireUnused(directory);
  } catch (error) {
    lock.release();
    throw error;
  }
  return [directory, lock];
}
