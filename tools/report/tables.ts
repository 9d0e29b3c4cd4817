// The figures of the observers' own tables. What each is drawn as follows from the roles of its columns.
import { join } from 'node:path';
import type { Summary } from '../../engine/run/summary.js';
import type { Quantity } from '../../engine/schedule/system.js';
import { type Block, blocksOf } from '../../engine/storage/csv.js';
import { together } from './beside.js';
import type { Axis, Figure, Plot, Series, Table, Values } from './content.js';
import { lineageFigure } from './lineage.js';
import { figure } from './numbers.js';
import { ternaryFigure } from './ternary.js';
import { axisOf, plotted, sampler, spreadOut } from './thinning.js';
import { tracksFigure } from './tracks.js';

const MOST_TIMES = 6;
const MOST_LISTED = 25;

export interface StoredTable {
  readonly name: string;
  readonly path: string;
  readonly columns: readonly [name: string, quantity: Quantity][];
  readonly time: Axis;
  /** The place of the column with a role; −1 if there is none. */
  columnOf(role: Quantity['role']): number;
}

function storedTables({ directory, outputs, timeUnit }: Summary): StoredTable[] {
  return Object.entries(outputs.tables ?? {}).map(([name, declared]) => {
    const columns = Object.entries(declared);
    const columnOf: StoredTable['columnOf'] = (role) => columns.findIndex(([, quantity]) => quantity.role === role);
    return { name, path: join(directory, `${name}.csv`), columns, time: axisOf('time', { unit: timeUnit }), columnOf };
  });
}

export function tableFigures(summary: Summary): Figure[] {
  const figures = storedTables(summary).map((table) => {
    if (table.columnOf('corner') >= 0) return ternaryFigure(table);
    if (table.columnOf('identity') < 0) return curvesFigure(table);
    return table.columnOf('event') < 0 ? tracksFigure(table) : lineageFigure(table, summary.time);
  });
  return figures.map(withoutEmptyPlots).filter(({ plots }) => plots.length > 0);
}

/** Each table of a few things, as it is at its last time. */
export function listings(summary: Summary): Table[] {
  return storedTables(summary).flatMap(({ name, path, columns, columnOf }) => {
    if (columnOf('identity') < 0 || columnOf('event') >= 0 || columnOf('corner') >= 0) return [];
    let last: Block | undefined;
    for (last of blocksOf(path));
    if (!last || last.rows.length > MOST_LISTED) return [];
    const header = columns.map(([column, { unit }]) => (unit ? `${column} (${unit})` : column));
    const rows = last.rows.map((row) =>
      row.map((cell) => (typeof cell === 'string' ? cell : Number.isFinite(cell) ? figure(cell, 5) : '')),
    );
    return [{ title: `${name}, at ${figure(last.time)}`, header, rows }];
  });
}

export function withoutEmptyPlots(drawn: Figure): Figure {
  const hasPoints = ({ series }: Plot): boolean =>
    series.some(({ x, y }) => y.some((value, point) => value !== null && x[point] !== null));
  return { ...drawn, plots: drawn.plots.filter(hasPoints) };
}

/** A histogram is best seen as its distribution, which is declared for logarithmic axes. */
export function bestFirst(plots: readonly Plot[]): Plot[] {
  return plots.toSorted((a, b) => Number(Boolean(b.x.log && b.y.log)) - Number(Boolean(a.x.log && a.y.log)));
}

/** Each column against the first, at a few of the table's times; or at the last, if it stands beside another. */
function curvesFigure({ name, path, columns }: StoredTable): Figure {
  let times = 0;
  for (const _ of blocksOf(path)) times++;
  const chosen = new Set(spreadOut(times, MOST_TIMES));
  const blocks: Block[] = [];
  let [place, longest] = [0, 0];
  for (const { time, rows } of blocksOf(path)) {
    if (!chosen.has(place++)) continue;
    blocks.push({ time, rows: rows.filter(sampler(rows.length)) });
    if (rows.length > (blocks.at(-1)?.rows.length ?? 0)) longest = Math.max(longest, rows.length);
  }
  const seriesOf = (column: string | undefined, shown: readonly Block[]): Series[] => {
    const at = columns.findIndex(([other]) => other === column);
    const errors = columns.findIndex(([, { errorOf }]) => errorOf === column);
    return (at < 0 ? [] : shown).map(({ time, rows }) => {
      const valuesOf = (index: number): Values => rows.map((row) => plotted(row[index]));
      return {
        label: `t = ${figure(time)}`,
        x: valuesOf(0),
        y: valuesOf(at),
        error: errors < 0 ? undefined : valuesOf(errors),
      };
    });
  };
  const plots = columns.flatMap(([column, quantity], at): Plot[] => {
    if (at === 0 || quantity.errorOf) return [];
    const { description, beside } = quantity;
    const last = blocks.slice(-1);
    const compared = together(column, seriesOf(column, last), beside, seriesOf(beside, last));
    const drawn =
      compared.length > 1
        ? ({ look: 'distinct', series: compared } as const)
        : ({ look: 'ordered', series: seriesOf(column, blocks) } as const);
    return [{ name: column, description, x: axisOf(...columns[0]), y: axisOf(column, quantity), ...drawn }];
  });
  const drawn = plots.some(({ look }) => look === 'ordered') ? chosen.size : 1;
  const notes = [
    times > drawn && `${drawn} of its ${times} times ${drawn > 1 ? 'are' : 'is'} drawn.`,
    longest > 0 && `Its up to ${longest} rows a time are thinned.`,
  ];
  return { title: name, plots: bestFirst(plots), note: notes.filter(Boolean).join(' ') };
}
