import { runSlice } from '../../engine/run/drive.js';
import { loadScenario } from '../../engine/run/start.js';
import type { Overrides } from '../../engine/scenario/document.js';
import type { Sink } from '../../engine/schedule/observers.js';
import { Simulation } from '../../engine/schedule/simulation.js';
import { findScenario, type ScenarioInput } from './built-ins.js';
import { catalogWith, type Extensions } from './catalog.js';

export interface MemoryOptions extends Overrides, Extensions {
  readonly threads?: number;
  readonly signal?: AbortSignal;
}

export interface Finished {
  readonly simulation: Simulation;
  readonly series: Series;
}

/** Keeps the observers' values, and drops their tables, files and frames. */
export class Series implements Sink {
  private readonly samples = new Map<string, Map<number, number>>();

  /** A value's samples, by time. */
  of(name: string): Map<number, number> {
    return this.samples.get(name) ?? new Map();
  }

  at(name: string, time: number): number {
    const value = this.of(name).get(time);
    if (value === undefined) throw new Error(`${name} was not sampled at ${time}.`);
    return value;
  }

  values(time: number, values: ReadonlyMap<string, number | null>): void {
    for (const [name, value] of values) {
      if (value !== null) this.samples.set(name, this.of(name).set(time, value));
    }
  }

  row(): void {}
  file(): void {}
  frame(): void {}
}

/** Runs a scenario to its end without a run directory, for checks and benchmarks. */
export async function runInMemory(scenario: ScenarioInput, options: MemoryOptions = {}): Promise<Finished> {
  const simulation = Simulation.create(
    await loadScenario(findScenario(scenario), catalogWith(options), options),
    options.threads,
  );
  try {
    const series = new Series();
    const { until } = simulation.scenario;
    while (simulation.time < until) {
      options.signal?.throwIfAborted();
      await runSlice(simulation, until, series);
    }
    simulation.observeEnd(series);
    return { simulation, series };
  } finally {
    simulation.close();
  }
}
