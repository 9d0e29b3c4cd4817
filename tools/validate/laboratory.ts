import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../engine/errors.js';
import { inspect } from '../../engine/run/summary.js';
import { OBSERVABLES_FILE } from '../../engine/storage/output-files.js';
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
      await (found ? resume(out, { until, signal }) : run(scenario, { out, set, until, signal }));
      signal?.throwIfAborted();
      return readSeries(out);
    },
  };
}

function readSeries(directory: string): Series {
  const lines = readFileSync(join(directory, OBSERVABLES_FILE), 'utf8').trimEnd().split('\n');
  const [[, ...names], ...rows] = lines.map((line) => line.split(','));
  const series = new Series();
  for (const [time, ...cells] of rows) {
    series.values(
      Number(time),
      new Map(names.map((name, column) => [name, cells[column] ? Number(cells[column]) : null])),
    );
  }
  return series;
}
