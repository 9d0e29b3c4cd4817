import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { InputError } from '../../engine/errors.js';
import { inspect, type Summary } from '../../engine/run/summary.js';
import { readDocument } from '../../engine/scenario/document.js';
import { Scenario } from '../../engine/scenario/scenario.js';
import { Settings } from '../../engine/schedule/settings.js';
import { rowsOf } from '../../engine/storage/csv.js';
import { OBSERVABLES_FILE } from '../../engine/storage/output-files.js';
import { findScenario } from '../library/built-ins.js';
import { CATALOG } from '../library/catalog.js';
import { runInMemory, Series } from '../library/in-memory.js';
import { resume, run } from '../library/runs.js';
import type { Laboratory } from './check.js';

export function openLaboratory(directory: string, signal?: AbortSignal): Laboratory {
  return {
    run: (scenario, options) => runInMemory(scenario, { ...options, signal }),
    async runKept(name, scenario, set, until) {
      const out = join(directory, name);
      const found = existsSync(out) && inspect(out);
      if (
        found &&
        (found.name !== scenario || Object.entries(set).some(([key, value]) => found.parameters[key] !== value))
      ) {
        throw new InputError(`${out} holds another run. Choose another --out.`);
      }
      const summary = await (found ? resume(out, { until, signal }) : run(scenario, { out, set, until, signal }));
      signal?.throwIfAborted();
      return { series: readSeries(summary), averages: summary.averages, directory: resolve(out) };
    },
  };
}

function readSeries({ directory, outputs }: Summary): Series {
  const series = new Series(outputs.tables);
  const names = Object.keys(outputs.values ?? {});
  for (const [time, ...cells] of rowsOf(join(directory, OBSERVABLES_FILE))) {
    series.values(
      Number(time),
      new Map(names.map((name, column) => [name, Number.isNaN(cells[column]) ? null : Number(cells[column])])),
    );
  }
  for (const table of Object.keys(outputs.tables ?? {})) {
    for (const [time, ...cells] of rowsOf(join(directory, `${table}.csv`))) series.row(table, Number(time), cells);
  }
  return series;
}

/** The options of a built-in's first system, for a check of its laws alone. */
export function optionsOf<Options>(name: string): Options {
  const source = findScenario(name);
  const scenario = Scenario.from(readDocument(source), source, CATALOG);
  return new Settings(scenario, scenario.stages[0], 0).optionsOf(scenario.entries[0]) as Options;
}
