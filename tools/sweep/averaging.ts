// Means across replicas. Their files are read side by side, one time after another, so none is ever held.
import { meanAndError } from '../../engine/numerics/average.js';
import { binOf } from '../../engine/numerics/log-histogram.js';
import type { Quantity } from '../../engine/schedule/system.js';
import { blocksOf, type Cell } from '../../engine/storage/csv.js';

/** The mean, its standard error, and how many replicas they are over. */
export type Estimate = [mean: number, error: number, replicas: number];

type Rows = readonly Cell[][];

/** Of the values that are defined; nothing if none is. */
export function estimateOf(cells: readonly (Cell | null | undefined)[]): Estimate | undefined {
  const values = cells.filter((cell): cell is number => Number.isFinite(cell));
  return values.length > 0 ? [...meanAndError(values), values.length] : undefined;
}

/** For each time that any of the files has, each one's rows at that time. */
export function* sideBySide(paths: readonly string[]): Generator<[time: number, replicas: Rows[]]> {
  const files = paths.map(blocksOf);
  const heads = files.map((file) => file.next());
  for (;;) {
    const time = heads.reduce(
      (least, head) => (head.done ? least : Math.min(least, head.value.time)),
      Number.POSITIVE_INFINITY,
    );
    if (!Number.isFinite(time)) return;
    const take = (head: (typeof heads)[0], replica: number): Rows => {
      if (head.done || head.value.time !== time) return [];
      heads[replica] = files[replica].next();
      return head.value.rows;
    };
    yield [time, heads.map(take)];
  }
}

/** The replicas' rows of one table at one time, lined up: for each place on the axis, a row from each replica that has one there. */
export function aligned(replicas: readonly Rows[], columns: readonly Quantity[]): [axis: Cell, rows: Rows][] {
  const { binsPerDecade } = columns[0];
  return binsPerDecade ? byBin(replicas, columns, binsPerDecade) : onOneAxis(replicas);
}

/** A replica that leaves out a bin has it empty. */
function byBin(replicas: readonly Rows[], columns: readonly Quantity[], binsPerDecade: number): [Cell, Rows][] {
  const binned = replicas.map((rows) => new Map(rows.map((row) => [binOf(Number(row[0]), binsPerDecade), row])));
  const empty = columns.map(({ whenEmpty }) => whenEmpty ?? Number.NaN);
  const bins = [...new Set(binned.flatMap((rows) => [...rows.keys()]))].sort((a, b) => a - b);
  return bins.map((bin) => {
    const rows = binned.map((own) => own.get(bin) ?? empty);
    return [estimateOf(rows.map(([axis]) => axis))?.[0] ?? Number.NaN, rows];
  });
}

/** The axis is that of the replica with most rows. The others are interpolated onto it, within their own range. */
function onOneAxis(replicas: readonly Rows[]): [Cell, Rows][] {
  const axis = replicas
    .reduce((longest, rows) => (rows.length > longest.length ? rows : longest))
    .map(([place]) => place);
  const resampled = replicas.map((rows) =>
    axis.every((place, nth) => rows[nth]?.[0] === place) ? rows : interpolated(rows, axis),
  );
  return axis.map((place, nth) => [place, resampled.map((rows) => rows[nth])]);
}

function interpolated(rows: Rows, axis: readonly Cell[]): Rows {
  const exact = new Map(rows.map((row) => [row[0], row]));
  const sorted = rows
    .filter(([place]) => Number.isFinite(place))
    .sort((a, b) => Number(a[0]) - Number(b[0])) as number[][];
  let above = 0;
  return axis.map((place) => {
    if (exact.has(place) || typeof place !== 'number') return exact.get(place) ?? [];
    while (above > 0 && sorted[above - 1][0] > place) above--;
    while (sorted[above]?.[0] < place) above++;
    const [low, high] = [sorted[above - 1], sorted[above]];
    return low && high
      ? low.map((value, column) => value + ((high[column] - value) * (place - low[0])) / (high[0] - low[0]))
      : [];
  });
}
