import { blocksOf, type Cell } from '../../engine/storage/csv.js';
import type { Figure, Series } from './content.js';
import { figure } from './numbers.js';
import type { StoredTable } from './tables.js';
import { plotted, sampler, spreadOut } from './thinning.js';

const MOST_TIMES = 5;

/** The first curve at a few of the table's times, and the others, which it is compared with, at the last. */
export function ternaryFigure({ name, path, columns, columnOf }: StoredTable): Figure {
  const [identity, left] = [columnOf('identity'), columnOf('corner')];
  const [, right, top] = [0, 1, 2].map((corner) => left + corner);
  let times = 0;
  for (const _ of blocksOf(path)) times++;
  const chosen = spreadOut(times, MOST_TIMES);
  const series: Series[] = [];
  let place = 0;
  for (const { time, rows } of blocksOf(path)) {
    const curves = [...new Set(chosen.includes(place++) ? rows.map((row) => row[identity]) : [])];
    for (const [nth, curve] of curves.slice(0, place === times ? undefined : 1).entries()) {
      const own: Cell[][] = rows.filter((row) => row[identity] === curve);
      const points = own.filter(sampler(own.length)) as number[][];
      series.push({
        label: nth > 0 ? String(curve) : `t = ${figure(time)}`,
        x: points.map((row) => plotted(row[right] + row[top] / 2)),
        y: points.map((row) => plotted(Math.sqrt(0.75) * row[top])),
        isReference: nth > 0,
      });
    }
  }
  const corners = columns.slice(left, left + 3).map(([corner]) => corner);
  return {
    title: name,
    plots: [
      {
        name,
        description: columns[left][1].description,
        x: { label: '' },
        y: { label: '' },
        look: 'distinct',
        series,
        corners,
      },
    ],
    note: times > chosen.length ? `${chosen.length} of its ${times} times are drawn.` : undefined,
  };
}
