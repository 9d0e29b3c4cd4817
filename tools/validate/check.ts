import { meanAndError } from '../../engine/numerics/average.js';
import { log } from '../../engine/numerics/elementary.js';
import { addPoint, emptyFit, slopeOf } from '../../engine/numerics/line-fit.js';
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
  /** A `paper` check runs only on request. */
  readonly scale: 'quick' | 'paper';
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
