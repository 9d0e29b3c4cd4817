// The figures of `observables.csv`: each value against time.
import { join } from 'node:path';
import type { Summary } from '../../engine/run/summary.js';
import { rowsOf } from '../../engine/storage/csv.js';
import { OBSERVABLES_FILE } from '../../engine/storage/output-files.js';
import { together } from './beside.js';
import type { Figure, Series, Values } from './content.js';
import { axisOf, groupSize, looksLogarithmic, plotted } from './thinning.js';

/** Takes a value's samples in turn, and keeps the mean and the extremes of each group of them. */
class Thinned {
  readonly series = {
    label: '',
    x: [] as Values,
    y: [] as Values,
    range: { low: [] as Values, high: [] as Values },
  } satisfies Series;
  largestGroup = 1;
  private seen = 0;
  private group = { count: 0, times: 0, values: 0, low: 0, high: 0 };

  constructor(readonly total: number) {}

  add(time: number, value: number): void {
    if (this.seen === this.total) return;
    const { group, series } = this;
    group.low = group.count ? Math.min(group.low, value) : value;
    group.high = group.count ? Math.max(group.high, value) : value;
    group.times += time;
    group.values += value;
    const count = ++group.count;
    if (++this.seen < this.total && count < groupSize(this.seen - count, this.total)) return;
    series.x.push(plotted(group.times / count));
    series.y.push(plotted(group.values / count));
    series.range.low.push(plotted(group.low));
    series.range.high.push(plotted(group.high));
    this.largestGroup = Math.max(this.largestGroup, count);
    this.group = { count: 0, times: 0, values: 0, low: 0, high: 0 };
  }
}

/** A value that never changes gets none. The file is read twice, and never held. */
export function seriesFigures({ directory, outputs, averages, parameters, timeUnit }: Summary): Figure[] {
  const path = join(directory, OBSERVABLES_FILE);
  const quantities = Object.entries(outputs.values ?? {});
  const visit = (take: (column: number, time: number, value: number) => void): void => {
    for (const row of rowsOf(path)) {
      for (let column = 0; column < quantities.length; column++) {
        if (Number.isFinite(row[column + 1])) take(column, row[0] as number, row[column + 1] as number);
      }
    }
  };
  const totals = quantities.map(() => 0);
  visit((column) => totals[column]++);
  const thinned = totals.map((total) => new Thinned(total));
  visit((column, time, value) => thinned[column].add(time, value));

  const seriesOf = (name?: string): Series[] => {
    const own = thinned[quantities.findIndex(([other]) => other === name)];
    const errors = thinned[quantities.findIndex(([, { errorOf }]) => errorOf === name)]?.series;
    if (!own || own.largestGroup > 1) return own ? [own.series] : [];
    return [
      {
        ...own.series,
        range: undefined,
        error: errors && own.series.x.map((time) => errors.y[errors.x.indexOf(time)] ?? null),
      },
    ];
  };

  return quantities.flatMap(([name, quantity], column): Figure[] => {
    const { series, total, largestGroup } = thinned[column];
    if (quantity.errorOf || new Set([...series.range.low, ...series.range.high]).size < 2) return [];
    const average = averages[name];
    const level =
      average?.error != null && average.warning !== 'uneven' && !quantity.cumulative && !quantity.beside
        ? { mean: average.mean, error: average.error, from: Number(parameters.relax ?? 0) }
        : undefined;
    const x = axisOf('time', { unit: timeUnit, log: looksLogarithmic(series.x) });
    const note =
      largestGroup > 1
        ? `${total} samples are drawn as ${series.x.length} points, each the mean of up to ${largestGroup}. The shade spans their extremes.`
        : undefined;
    return [
      {
        title: name,
        note,
        plots: [
          {
            name,
            description: quantity.description,
            x,
            y: axisOf(name, quantity),
            look: 'distinct',
            series: together(name, seriesOf(name), quantity.beside, seriesOf(quantity.beside)),
            level,
          },
        ],
      },
    ];
  });
}
