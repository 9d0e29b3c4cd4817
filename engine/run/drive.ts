import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import { z } from 'zod';
import { under } from '../errors.js';
import { resolve } from '../scenario/options.js';
import { locating } from '../scenario/source.js';
import type { Sink } from '../schedule/observers.js';
import type { Simulation } from '../schedule/simulation.js';

/** Between slices the event loop turns, so that signals arrive and output is flushed. */
const SLICE_MILLISECONDS = 250;

export interface Progress {
  readonly time: number;
  /** Where this call started, and where it will end. */
  readonly from: number;
  readonly until: number;
  readonly timeUnit?: string;
  /** The code path taken, and why if there is a faster one. */
  readonly path?: string;
}

/** What running, resuming and replaying have in common. None of it changes the trajectory. */
export interface Controls {
  /** By default, as many as help. */
  readonly threads?: number;
  /** Ends the work early, with the status `stopped`. */
  readonly signal?: AbortSignal;
  /** Called at the start, then a few times a second. */
  readonly onProgress?: (progress: Progress) => void;
  /** Told of trouble that does not stop the work. By default it goes to `process.emitWarning`. */
  readonly onWarning?: (message: string) => void;
}

const nonNegative = z.number().nonnegative();
const positive = z.number().positive();
const numericOptions = {
  threads: z.int().min(1).max(1024),
  until: nonNegative,
  from: nonNegative,
  to: nonNegative,
  every: positive,
  checkpointEvery: positive,
  maxWall: positive,
};

/** Checks the numbers among a caller's options: the usual ones, and these others. */
export function checkOptions(options: object, others: Record<string, z.ZodType> = {}): void {
  for (const [name, schema] of Object.entries({ ...numericOptions, ...others })) {
    const value = (options as Record<string, unknown>)[name];
    locating({ name: 'options', content: options }, () => under([name], () => resolve(schema.optional(), value)));
  }
}

export function warnerOf({ onWarning }: Controls): (message: string) => void {
  return onWarning ?? ((message) => process.emitWarning(message));
}

/**
 * Steps towards a time for one slice, or until `performance.now()` passes `latest`, but at least once.
 * Returns the milliseconds by which it overran.
 */
export async function runSlice(
  simulation: Simulation,
  until: number,
  sink?: Sink,
  latest = Number.POSITIVE_INFINITY,
): Promise<number> {
  const start = performance.now();
  const deadline = Math.min(start + SLICE_MILLISECONDS, latest);
  do simulation.step(until, deadline, sink);
  while (simulation.time < until && !simulation.dynamics.ending && performance.now() < deadline);
  await yieldToEventLoop();
  return performance.now() - Math.max(start, deadline);
}

export function progressOf(simulation: Simulation, from: number, until: number): Progress {
  const { time, timeUnit, dynamics } = simulation;
  return { time, from, until, timeUnit, path: dynamics.effort()?.path };
}
