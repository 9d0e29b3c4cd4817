// A sweep's tables. They hold no wall times or paths of the machine, so they are the same wherever the runs were made.
import fs from 'node:fs';
import { dirname, join } from 'node:path';
import type { Summary } from '../../engine/run/summary.js';
import type { Outputs } from '../../engine/schedule/system.js';
import { type Cell, csvLine } from '../../engine/storage/csv.js';
import { writeAtomically } from '../../engine/storage/files.js';
import { OBSERVABLES_FILE } from '../../engine/storage/output-files.js';
import { aligned, estimateOf, sideBySide } from './averaging.js';
import { cellOf, type Plan } from './plan.js';
import { stateOf } from './status.js';

export const RESULTS_FILE = 'results.csv';
export const CURVES_FILE = 'curves.csv';
const RUNS_FILE = 'runs.csv';
const ESTIMATE = ['mean', 'error', 'replicas'];

export function tableFile(table: string): string {
  return join('tables', `${table}.csv`);
}

/** What the finished runs record between them. Tables that list things are left out, since those cannot be averaged. */
export interface Declared extends Required<Outputs> {
  readonly timeUnit?: string;
}

/** The finished runs of one point. */
interface Group {
  readonly cells: readonly Cell[];
  readonly runs: readonly Pick<Summary, 'directory' | 'values' | 'averages'>[];
  readonly outputs: Required<Outputs>;
  readonly timeUnit?: string;
}

/** Writes the tables, from the runs that have finished. */
export function collect(plan: Plan): Declared {
  const listed: Cell[][] = [];
  const groups = plan.points.flatMap((point): Group[] => {
    const cells = Object.values(point).map(cellOf);
    const summaries = plan.runsAt(point).flatMap((run) => {
      const { status, summary, error = '' } = stateOf(plan, run);
      listed.push([
        ...cells,
        run.replica,
        run.seed,
        status,
        summary?.time ?? '',
        summary?.stateHash ?? '',
        run.folder,
        error,
      ]);
      return status === 'finished' && summary ? [summary] : [];
    });
    if (summaries.length === 0) return [];
    const [{ outputs, timeUnit }] = summaries;
    const runs = summaries.map(({ directory, values, averages }) => ({ directory, values, averages }));
    return [{ cells, runs, outputs: { values: {}, tables: {}, ...outputs }, timeUnit }];
  });
  const write = (file: string, header: readonly string[], rows: Iterable<Cell[]>): void => {
    function* lines(): Generator<string> {
      yield csvLine([
        ...Object.keys(plan.manifest.vary).map((name) => (header.includes(name) ? `parameter.${name}` : name)),
        ...header,
      ]);
      for (const row of rows) yield csvLine(row);
    }
    fs.mkdirSync(dirname(plan.pathOf(file)), { recursive: true });
    writeAtomically(plan.pathOf(file), lines());
  };
  function* overGroups(rowsOf: (group: Group) => Iterable<Cell[]>): Generator<Cell[]> {
    for (const group of groups) {
      for (const row of rowsOf(group)) yield [...group.cells, ...row];
    }
  }

  const all = <Kind extends keyof Outputs>(kind: Kind): Required<Outputs>[Kind] =>
    Object.assign({}, ...groups.map(({ outputs }) => outputs[kind]));
  const curveTables = Object.entries(all('tables')).filter(([, columns]) =>
    Object.values(columns).every(({ role }) => !role),
  );
  write(RUNS_FILE, ['replica', 'seed', 'status', 'time', 'stateHash', 'directory', 'error'], listed);
  write(RESULTS_FILE, ['observable', 'statistic', 'unit', ...ESTIMATE], overGroups(resultsOf));
  write(CURVES_FILE, ['time', 'observable', ...ESTIMATE], overGroups(curvesOf));
  for (const [table, columns] of curveTables) {
    write(
      tableFile(table),
      ['time', Object.keys(columns)[0], 'quantity', ...ESTIMATE],
      overGroups((group) => tableOf(group, table)),
    );
  }
  return { values: all('values'), tables: Object.fromEntries(curveTables), timeUnit: groups[0]?.timeUnit };
}

/** With a single replica, a time average keeps its own error. */
function* resultsOf({ runs, outputs }: Group): Generator<Cell[]> {
  for (const [name, { unit = '', errorOf }] of Object.entries(outputs.values)) {
    if (errorOf) continue;
    const averages = runs
      .flatMap((run) => run.averages[name] ?? [])
      .filter(({ warning, error }) => warning !== 'uneven' && error !== null);
    const average = estimateOf(averages.map(({ mean }) => mean));
    if (average)
      yield [
        name,
        'average',
        unit,
        ...average.with(1, averages.length > 1 ? average[1] : (averages[0].error ?? Number.NaN)),
      ];
    const last = estimateOf(runs.map(({ values }) => values[name]));
    if (last) yield [name, 'last', unit, ...last];
  }
}

function* curvesOf({ runs, outputs }: Group): Generator<Cell[]> {
  const quantities = Object.entries(outputs.values);
  for (const [time, replicas] of sideBySide(runs.map(({ directory }) => join(directory, OBSERVABLES_FILE)))) {
    for (const [column, [name, { errorOf }]] of quantities.entries()) {
      const estimate = !errorOf && estimateOf(replicas.map((rows) => rows[0]?.[column]));
      if (estimate) yield [time, name, ...estimate];
    }
  }
}

function* tableOf({ runs, outputs }: Group, table: string): Generator<Cell[]> {
  const columns = Object.entries(outputs.tables[table] ?? {});
  for (const [time, replicas] of sideBySide(runs.map(({ directory }) => join(directory, `${table}.csv`)))) {
    for (const [place, rows] of aligned(
      replicas,
      columns.map(([, quantity]) => quantity),
    )) {
      for (const [column, [name, { errorOf }]] of columns.entries()) {
        const estimate = column > 0 && !errorOf && estimateOf(rows.map((row) => row[column]));
        if (estimate) yield [time, place, name, ...estimate];
      }
    }
  }
}
