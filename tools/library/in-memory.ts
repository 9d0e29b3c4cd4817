import type { Average } from '../../engine/numerics/average.js';
import { runSlice } from '../../engine/run/drive.js';
import { loadScenario } from '../../engine/run/start.js';
import type { Overrides } from '../../engine/scenario/document.js';
import type { Sink } from '../../engine/schedule/observers.js';
import { Simulation } from '../../engine/schedule/simulation.js';
import type { Outputs } from '../../engine/schedule/system.js';
import { findScenario, type ScenarioInput } from './built-ins.js';
import { catalogWith, type Extensions } from './catalog.js';

export interface MemoryOptions extends Overrides, Extensions {
  readonly threads?: number;
  readonly signal?: AbortSignal;
}

export interface Measured {
  readonly series: Series;
  readonly averages: Record<string, Average>;
}

export interface Finished extends Measured {
  readonly simulation: Simulation;
}

/** Keeps the observers' values and the latest rows of their tables, and drops their files and frames. */
export class Series implements Sink {
  private readonly samples = new Map<string, Map<number, number>>();
  private readonly latest = new Map<string, { time: number; rows: (readonly (number | string)[])[] }>();

  constructor(private readonly tables: Outputs['tables'] = {}) {}

  /** A value's samples, by time. */
  of(name: string): Map<number, number> {
    return this.samples.get(name) ?? new Map();
  }

  at(name: string, time: number): number {
    const value = this.of(name).get(time);
    if (value === undefined) throw new Error(`${name} was not sampled at ${time}.`);
    return value;
  }

  last(name: string): number {
    return [...this.of(name).values()].at(-1) ?? Number.NaN;
  }

  /** The rows that a table was last given, by column. */
  lastRows(table: string): Record<string, number>[] {
    const columns = Object.keys(this.tables?.[table] ?? {});
    const rows = this.latest.get(table)?.rows ?? [];
    return rows.map((row) => Object.fromEntries(columns.map((column, place) => [column, Number(row[place])])));
  }

  values(time: number, values: ReadonlyMap<string, number | null>): void {
    for (const [name, value] of values) {
      if (value !== null) this.samples.set(name, this.of(name).set(time, value));
    }
  }

  row(table: string, time: number, row: readonly (number | string)[]): void {
    if (this.latest.get(table)?.time !== time) this.latest.set(table, { time, rows: [] });
    this.latest.get(table)?.rows.push(row);
  }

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
    const series = new Series(simulation.observers.outputs.tables);
    const { until } = simulation.scenario;
    while (simulation.time < simulation.until) {
      options.signal?.throwIfAborted();
      await runSlice(simulation, until, series);
    }
    simulation.observeEnd(series);
    return { simulation, series, averages: simulation.observers.estimates() };
  } finally {
    simulation.close();
  }
}
