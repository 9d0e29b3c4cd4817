import { meanAndError } from '../../engine/numerics/average.js';
import { log } from '../../engine/numerics/elementary.js';
import { addPoint, emptyFit, slopeOf } from '../../engine/numerics/line-fit.js';
import { largestMagnitude, rangeOf } from '../../engine/numerics/vectors.js';
import type { ScenarioInput } from '../library/built-ins.js';
import type { Measured, MemoryOptions } from '../library/in-memory.js';

export type { Measured };

/**
 * `exact` is analytic or enumerated, `paper` is printed in the source, and `data` is the source's published data.
 * `prototype` is from a separate program of ours, and `twin` from a plainer method or run in Ripen itself.
 */
export type Provenance = 'exact' | 'paper' | 'data' | 'prototype' | 'twin';

export interface Comparison {
  readonly check: string;
  readonly reference: number;
  readonly provenance: Provenance;
  readonly measured: number;
  /** The largest difference from the reference that passes; or, with a side, the least. */
  readonly tolerance: number;
  /** For a claim that something is more, or less, than the reference. */
  readonly side?: 'above' | 'below';
}

export function passes({ measured, reference, tolerance, side }: Comparison): boolean {
  if (side) return (side === 'above' ? measured - reference : reference - measured) > tolerance;
  return Math.abs(measured - reference) <= tolerance;
}

/** How a check runs scenarios. */
export interface Laboratory {
  run(scenario: ScenarioInput, options?: MemoryOptions): Promise<Measured>;
  /** For a long run: it has a directory under this name, so it can be stopped and continued, and is done only once. */
  runKept(
    name: string,
    scenario: string,
    set: Record<string, number | string>,
    until: number,
  ): Promise<Measured & { directory: string }>;
}

export interface Check {
  readonly title: string;
  /** A `slow` check can be left out, and a `paper` check runs only on request. */
  readonly scale: 'quick' | 'slow' | 'paper';
  measure(laboratory: Laboratory): Promise<Comparison[]>;
}

/** A statistical check allows this many standard errors, which chance exceeds once in 16,000 times. */
export const STANDARD_ERRORS = 4;

type Expected = Pick<Comparison, 'reference' | 'tolerance'>;

/** A range, as its middle and half its width. */
export function between(low: number, high: number): Expected {
  return { reference: (low + high) / 2, tolerance: (high - low) / 2 };
}

export function within(fraction: number, reference: number): Expected {
  return { reference, tolerance: fraction * Math.abs(reference) };
}

/** A run's average, with the tolerance that its error bar gives. */
export function averageOf({ averages }: Measured, name: string): Pick<Comparison, 'measured' | 'tolerance'> {
  return { measured: averages[name].mean, tolerance: STANDARD_ERRORS * (averages[name].error ?? 0) };
}

/** The mean of independent values, with the tolerance that their scatter gives. */
export function meanAcross(values: readonly number[]): Pick<Comparison, 'measured' | 'tolerance'> {
  const [measured, error] = meanAndError(values);
  return { measured, tolerance: STANDARD_ERRORS * error };
}

/** The same scenario with the seeds 1 to so many, in turn. */
export async function replicas(
  laboratory: Laboratory,
  count: number,
  scenario: ScenarioInput,
  options: MemoryOptions,
): Promise<Measured[]> {
  const runs: Measured[] = [];
  for (let seed = 1; seed <= count; seed++) {
    const { series, averages } = await laboratory.run(scenario, { ...options, seed });
    runs.push({ series, averages });
  }
  return runs;
}

/** The slope of ln(value) against ln t over a window. */
export function exponentOf({ series }: Measured, name: string, from: number, to: number): number {
  const fit = emptyFit();
  for (const [time, value] of series.of(name)) {
    if (time >= from && time <= to) addPoint(fit, log(time), log(value));
  }
  return slopeOf(fit);
}

export function near(reference: number, tolerance: number): Expected {
  return { reference, tolerance };
}

/** For a claim that something is more, or less, than a bound. */
export function beyond(side: 'above' | 'below', reference: number): Expected & Pick<Comparison, 'side'> {
  return { reference, tolerance: 0, side };
}

function comparer(provenance: Provenance): (check: string, measured: number, expected: Expected) => Comparison {
  return (check, measured, expected) => ({ check, provenance, measured, ...expected });
}

/** Each makes a comparison with a reference of that provenance. */
export const [exact, paper, prototype, twin] = (['exact', 'paper', 'prototype', 'twin'] as const).map(comparer);

/** The results of some work on each item, one after another. */
export async function inTurn<Item, Result>(
  items: readonly Item[],
  work: (item: Item) => Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  for (const item of items) results.push(await work(item));
  return results;
}

/** The order of convergence, from three results whose steps are each half the one before. A measured one is good to about 0.2. */
export function order(of: string, [coarse, medium, fine]: readonly number[], expected: number): Comparison {
  return exact(`order in ${of}`, Math.log2((coarse - medium) / (medium - fine)), near(expected, 0.2));
}

/** The furthest that a value strays from its first sample. */
export function driftOf({ series }: Measured, name: string): number {
  const values = [...series.of(name).values()];
  return values.length > 1 ? largestMagnitude(values.map((value) => value - values[0])) : Number.NaN;
}

/** The most that a value rises from one sample to the next. It is negative if the value always falls. */
export function greatestRiseOf({ series }: Measured, name: string): number {
  const values = [...series.of(name).values()];
  return values.length > 1 ? rangeOf(values.slice(1).map((value, before) => value - values[before]))[1] : Number.NaN;
}

/** A built-in's last values, with these parameters. */
export async function lastOf(
  laboratory: Laboratory,
  scenario: ScenarioInput,
  set: NonNullable<MemoryOptions['set']>,
  until?: number,
): Promise<(name: string) => number> {
  const { series } = await laboratory.run(scenario, { set, until });
  return (name) => series.last(name);
}

/** When a value first passes a level, between two samples. */
export function timeOf({ series }: Pick<Measured, 'series'>, name: string, level: number): number {
  const samples = [...series.of(name)];
  const after = samples.findIndex(([, value]) => value > level !== samples[0][1] > level);
  if (after < 0) return Number.NaN;
  const [[early, from], [late, to]] = samples.slice(after - 1);
  return early + ((late - early) * (level - from)) / (to - from);
}
