import { blocksOf, type Cell } from '../../engine/storage/csv.js';
import type { Figure, Plot } from './content.js';
import type { StoredTable } from './tables.js';
import { axisOf, plotted, spreadOut } from './thinning.js';

const MOST_THINGS = 40;
const MOST_TIMES = 300;
const MOST_NAMED = 12;

export interface Life {
  readonly identity: Cell;
  readonly start: number;
  end: number;
}

/** Keeps the longest of the lives that it is shown, in bounded memory. */
export class Longest<Kept extends Life> {
  seen = 0;
  private kept: Kept[] = [];

  add(life: Kept): void {
    this.seen++;
    if (this.kept.push(life) > 20 * MOST_THINGS) this.kept = this.lives();
  }

  lives(): Kept[] {
    return this.kept.toSorted((a, b) => b.end - b.start - (a.end - a.start) || a.start - b.start).slice(0, MOST_THINGS);
  }

  note(): string {
    return this.seen > MOST_THINGS ? `Of ${this.seen}, the ${MOST_THINGS} that last longest are drawn.` : '';
  }
}

/** Each column against time, with a line for each thing. */
export function tracksFigure({ name, path, columns, time, columnOf }: StoredTable): Figure {
  const identity = columnOf('identity');
  const longest = new Longest<Life>();
  const alive = new Map<Cell, Life>();
  let times = 0;
  for (const block of blocksOf(path)) {
    times++;
    for (const row of block.rows)
      alive.set(row[identity], {
        start: block.time,
        ...alive.get(row[identity]),
        identity: row[identity],
        end: block.time,
      });
    for (const life of alive.values()) {
      if (life.end < block.time && alive.delete(life.identity)) longest.add(life);
    }
  }
  for (const life of alive.values()) longest.add(life);

  const chosen = new Set(spreadOut(times, MOST_TIMES));
  const tracks = new Map(longest.lives().map((life) => [life.identity, { ...life, rows: [] as Cell[][] }]));
  let place = 0;
  for (const block of blocksOf(path)) {
    const isChosen = chosen.has(place++);
    for (const row of block.rows) {
      const track = tracks.get(row[identity]);
      if (track && (isChosen || block.time === track.start || block.time === track.end))
        track.rows.push([block.time, ...row]);
    }
  }
  const plots = columns.flatMap(([column, quantity], at): Plot[] => {
    const series = [...tracks.values()].map(({ identity: label, rows }) => ({
      label: String(label),
      x: rows.map((row) => plotted(row[0])),
      y: rows.map((row) => plotted(row[at + 1])),
    }));
    // A few things that have names are told apart by a legend.
    const look =
      series.length <= MOST_NAMED && series.every(({ label }) => Number.isNaN(Number(label))) ? 'distinct' : 'tracks';
    return quantity.role || times < 2
      ? []
      : [
          {
            name: column,
            description: quantity.description,
            x: time,
            y: axisOf(column, quantity),
            look,
            series,
          },
        ];
  });
  return {
    title: name,
    plots,
    note: `${longest.note()} ${times > chosen.size ? `${chosen.size} of its ${times} times are drawn.` : ''}`.trim(),
  };
}
