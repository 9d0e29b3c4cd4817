import { type Cell, rowsOf } from '../../engine/storage/csv.js';
import type { Figure, Series } from './content.js';
import type { StoredTable } from './tables.js';
import { type Life, Longest } from './tracks.js';

interface Descent extends Life {
  /** What it came from, and what it went into. */
  readonly from: Cell;
  into?: Cell;
}

/**
 * A bar for each thing's life, joined to what it came from and went into. Relatives get neighbouring lanes.
 * @param now Where the lives that have not ended are drawn to.
 */
export function lineageFigure({ name, path, columns, time, columnOf }: StoredTable, now: number): Figure {
  const [identity, relative] = [columnOf('identity'), columnOf('relative')];
  const longest = new Longest<Descent>();
  const alive = new Map<Cell, Descent>();
  let last = now;
  for (const [when, ...row] of rowsOf(path)) {
    const life = alive.get(row[identity]);
    last = Math.max(last, Number(when));
    if (life && alive.delete(life.identity)) longest.add({ ...life, end: Number(when), into: row[relative] });
    else alive.set(row[identity], { identity: row[identity], start: Number(when), end: now, from: row[relative] });
  }
  for (const life of alive.values()) longest.add({ ...life, end: last });

  const lives = longest.lives().sort((a, b) => a.start - b.start);
  const find = (wanted?: Cell): Descent | undefined => lives.find((life) => life.identity === wanted);
  const lanes: Descent[] = [];
  const settle = (life: Descent): void => {
    if (lanes.includes(life)) return;
    lanes.push(life);
    for (const other of lives
      .filter(({ into, from }) => (find(into) ?? find(from)) === life)
      .sort((a, b) => a.end - b.end))
      settle(other);
  };
  for (const life of [...lives.filter(({ into, from }) => !find(into) && !find(from)), ...lives]) settle(life);

  const series = lanes.flatMap((life, lane): Series[] => {
    const label = String(life.identity);
    const link = (other: Descent | undefined, when: number): Series[] =>
      other ? [{ label, x: [when, when], y: [lane, lanes.indexOf(other)], isLink: true }] : [];
    return [
      { label, x: [life.start, life.end], y: [lane, lane] },
      ...link(find(life.from), life.start),
      ...link(find(life.into), life.end),
    ];
  });
  const description = 'Each bar is a life. A thin line joins it to what it split from, or merged into';
  return {
    title: name,
    note: longest.note(),
    plots: [{ name, description, x: time, y: { label: columns[identity][0] }, look: 'lineage', series }],
  };
}
