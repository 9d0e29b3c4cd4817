import type { ScenarioInput } from '../library/built-ins.js';
import type { Finished, MemoryOptions, Series } from '../library/in-memory.js';

/**
 * `exact` is analytic or enumerated, `paper` is printed in the source, and `data` is the source's published data.
 * `prototype` is from a separate program of ours, and `twin` from a plainer method in Ripen itself.
 */
export type Provenance = 'exact' | 'paper' | 'data' | 'prototype' | 'twin';

export interface Comparison {
  readonly check: string;
  readonly reference: number;
  readonly provenance: Provenance;
  readonly measured: number;
  /** The largest difference from the reference that passes. */
  readonly tolerance: number;
}

/** How a check runs scenarios. */
export interface Laboratory {
  run(scenario: ScenarioInput, options?: MemoryOptions): Promise<Finished>;
  /** For a long run: it has a directory under this name, so it can be stopped and continued, and is done only once. */
  runKept(name: string, scenario: string, set: Record<string, number>, until: number): Promise<Series>;
}

export interface Check {
  readonly title: string;
  /** A `paper` check runs only on request. */
  readonly scale: 'quick' | 'paper';
  measure(laboratory: Laboratory): Promise<Comparison[]>;
}

/** A statistical check allows this many standard errors, which chance exceeds once in 16,000 times. */
export const STANDARD_ERRORS = 4;

/** A range, as its middle and half its width. */
export function between(low: number, high: number): Pick<Comparison, 'reference' | 'tolerance'> {
  return { reference: (low + high) / 2, tolerance: (high - low) / 2 };
}

/** A run's average, with the tolerance that its error bar gives. */
export function averageOf({ simulation }: Finished, name: string): Pick<Comparison, 'measured' | 'tolerance'> {
  const { mean, error } = simulation.observers.estimates()[name];
  return { measured: mean, tolerance: STANDARD_ERRORS * (error ?? 0) };
}
