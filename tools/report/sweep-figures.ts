// A sweep's figures are drawn from the tables that it has collected.
import { join } from 'node:path';
import { describeParameter } from '../../engine/scenario/parameters.js';
import type { Quantity } from '../../engine/schedule/system.js';
import { type Cell, rowsOf } from '../../engine/storage/csv.js';
import { CURVES_FILE, type Declared, RESULTS_FILE, tableFile } from '../sweep/collect.js';
import type { Plan } from '../sweep/plan.js';
import { together } from './beside.js';
import type { Figure, Plot, Series, Table } from './content.js';
import { figure, withError } from './numbers.js';
import { bestFirst, withoutEmptyPlots } from './tables.js';
import { axisOf, looksLogarithmic, plotted, sampler, spreadOut } from './thinning.js';

const MOST_SERIES = 12;
export const MOST_ROWS = 200;

/** A row of one of the tidy tables. */
interface Entry {
  readonly point: readonly Cell[];
  /** The cells between the point and the mean. */
  readonly keys: readonly Cell[];
  readonly mean: Cell;
  readonly error: Cell;
}

function append(series: Series, x: Cell, { mean, error }: Entry): void {
  series.x.push(plotted(x));
  series.y.push(plotted(mean));
  series.error?.push(plotted(error));
}

function emptySeries(label: string): Series {
  return { label, x: [], y: [], error: [] };
}

function besideIn(curves: ReadonlyMap<Cell, Series[]>, name: string, { beside }: Quantity): readonly Series[] {
  return together(name, curves.get(name) ?? [], beside, curves.get(beside ?? ''));
}

function varies({ series }: Plot): boolean {
  return new Set(series.flatMap(({ y }) => y)).size > 1;
}

export class SweepFigures {
  private readonly names: string[];
  /** By observable and point: its time average if it has one, or else its last value. */
  private readonly best = new Map<Cell, Map<string, Entry>>();
  /** The labels of the points whose curves are drawn. */
  private readonly drawn: string[];
  private readonly note: string;

  constructor(
    private readonly plan: Plan,
    private readonly declared: Declared,
  ) {
    this.names = Object.keys(plan.manifest.vary);
    const points = new Set<string>();
    for (const entry of this.entriesOf(RESULTS_FILE)) {
      const [[observable, statistic], label] = [entry.keys, this.labelOf(entry)];
      const byPoint = this.best.get(observable) ?? new Map<string, Entry>();
      if (statistic === 'average' || !byPoint.has(label)) this.best.set(observable, byPoint.set(label, entry));
      points.add(label);
    }
    const labels = [...points];
    this.drawn = spreadOut(labels.length, MOST_SERIES).map((place) => labels[place]);
    this.note = labels.length > MOST_SERIES ? `${MOST_SERIES} of the ${labels.length} points are drawn.` : '';
  }

  results(): Table {
    const [observables, byPoint] = [[...this.best.keys()].map(String), [...this.best.values()]];
    const points = [...new Map(byPoint.flatMap((entries) => [...entries]))];
    const rows = points
      .slice(0, MOST_ROWS)
      .map(([label, { point }]) => [
        ...point.map(String),
        ...byPoint
          .map((entries) => entries.get(label))
          .map((entry) => (entry ? withError(Number(entry.mean), Number(entry.error)) : '')),
      ]);
    const more = points.length > MOST_ROWS ? ` These are the first ${MOST_ROWS} of ${points.length} points.` : '';
    return {
      title: 'Results',
      header: [...this.names, ...observables],
      rows,
      note: `Time averages, or last values where there is none. ${RESULTS_FILE} has both.${more}`,
    };
  }

  /** A plot against each numerical parameter, with a series for each combination of the others. */
  againstParameters(): Figure[] {
    const { vary, scenario } = this.plan.manifest;
    const numerical = this.names.filter(
      (name) => vary[name].length > 1 && vary[name].every((value) => typeof value === 'number'),
    );
    return [...this.best].flatMap(([observable, byPoint]): Figure[] => {
      const [name, entries] = [String(observable), [...byPoint.values()]];
      let thinned = false;
      const plots = numerical
        .toSorted((a, b) => vary[b].length - vary[a].length)
        .map((parameter): Plot => {
          const quantity = this.declared.values[name];
          const [own, others] = [name, quantity.beside].map((each) => this.seriesAgainst(parameter, each));
          thinned ||= own.length > MOST_SERIES;
          const few = (all: readonly Series[]): Series[] =>
            spreadOut(all.length, MOST_SERIES).map((place) => all[place]);
          const series = together(name, few(own), quantity.beside, few(others));
          const unit = describeParameter(scenario.parameters[parameter]).unit;
          const description = `${quantity.description}; ${entries[0].keys[1] === 'average' && !quantity.cumulative ? 'time average' : 'last value'}`;
          return {
            name: `against ${parameter}`,
            description,
            x: axisOf(parameter, { unit, log: looksLogarithmic(vary[parameter] as number[]) }),
            y: axisOf(name, quantity),
            look: 'distinct',
            series,
          };
        });
      return plots.some(varies)
        ? [{ title: name, plots, note: thinned ? `At most ${MOST_SERIES} series are drawn.` : '' }]
        : [];
    });
  }

  againstTime(): Figure[] {
    const { curves, isThinned } = this.curvesOf(CURVES_FILE, () => true);
    return Object.entries(this.declared.values).flatMap(([name, quantity]): Figure[] => {
      const series = besideIn(curves, name, quantity);
      const x = axisOf('time', { unit: this.declared.timeUnit, log: looksLogarithmic(series[0]?.x ?? []) });
      const plot: Plot = {
        name,
        description: quantity.description,
        x,
        y: axisOf(name, quantity),
        look: 'distinct',
        series,
      };
      return varies(plot) && series.some(({ y }) => y.length > 1)
        ? [{ title: name, plots: [plot], note: this.noteOf(isThinned) }]
        : [];
    });
  }

  /** Each at its last time. */
  ofTables(): Figure[] {
    const figures = Object.entries(this.declared.tables).map(([table, columns]): Figure => {
      const lastTimes = new Map<string, Cell>();
      for (const entry of this.entriesOf(tableFile(table))) lastTimes.set(this.labelOf(entry), entry.keys[0]);
      const { curves, isThinned } = this.curvesOf(
        tableFile(table),
        (entry) => entry.keys[0] === lastTimes.get(this.labelOf(entry)),
      );
      const [axis, ...others]: [string, Quantity][] = Object.entries(columns);
      const plots = others.map(
        ([name, quantity]): Plot => ({
          name,
          description: quantity.description,
          x: axisOf(...axis),
          y: axisOf(name, quantity),
          look: 'distinct',
          series: besideIn(curves, name, quantity),
        }),
      );
      return withoutEmptyPlots({
        title: table,
        plots: bestFirst(plots),
        note: `At its last time. ${this.noteOf(isThinned)}`,
      });
    });
    return figures.filter(({ plots }) => plots.length > 0);
  }

  private seriesAgainst(parameter: string, observable = ''): Series[] {
    const column = this.names.indexOf(parameter);
    const all = new Map<string, Series>();
    for (const entry of [...(this.best.get(observable)?.values() ?? [])].sort(
      (a, b) => Number(a.point[column]) - Number(b.point[column]),
    )) {
      const label = this.labelOf(entry, column);
      all.set(label, all.get(label) ?? emptySeries(label));
      append(all.get(label) as Series, entry.point[column], entry);
    }
    return [...all.values()];
  }

  /** By quantity, a series for each point that is drawn. The last two keys of an entry are its x and its quantity. */
  private curvesOf(
    file: string,
    wanted: (entry: Entry) => boolean,
  ): { curves: Map<Cell, Series[]>; isThinned: boolean } {
    const found = new Map<string, { quantity: Cell; series: Series; total: number; keeps?: () => boolean }>();
    const visit = (take: (curve: NonNullable<ReturnType<typeof found.get>>, entry: Entry) => void): void => {
      for (const entry of this.entriesOf(file)) {
        const [label, quantity] = [this.labelOf(entry), entry.keys[entry.keys.length - 1]];
        if (!this.drawn.includes(label) || !wanted(entry)) continue;
        const curve = found.get(`${quantity} ${label}`) ?? { quantity, series: emptySeries(label), total: 0 };
        found.set(`${quantity} ${label}`, curve);
        take(curve, entry);
      }
    };
    visit((curve) => curve.total++);
    visit((curve, entry) => {
      curve.keeps ??= sampler(curve.total);
      if (curve.keeps()) append(curve.series, entry.keys[entry.keys.length - 2], entry);
    });
    const curves = new Map<Cell, Series[]>();
    for (const { quantity, series } of found.values()) curves.set(quantity, [...(curves.get(quantity) ?? []), series]);
    return { curves, isThinned: [...found.values()].some(({ series, total }) => series.x.length < total) };
  }

  private noteOf(isThinned: boolean): string {
    return `${this.note} ${isThinned ? 'Only some of the rows are drawn.' : ''}`.trim();
  }

  /** @param except A column to leave out. */
  private labelOf({ point }: Entry, except = -1): string {
    const parts = point.map(
      (cell, column) => `${this.names[column]} = ${typeof cell === 'number' ? figure(cell, 15) : cell}`,
    );
    return parts.filter((_, column) => column !== except).join(', ');
  }

  private *entriesOf(file: string): Generator<Entry> {
    for (const row of rowsOf(join(this.plan.directory, file))) {
      const [mean, error] = row.slice(-3);
      yield { point: row.slice(0, this.names.length), keys: row.slice(this.names.length, -3), mean, error };
    }
  }
}
