import type { Quantity } from '../../engine/schedule/system.js';
import type { Cell } from '../../engine/storage/csv.js';
import type { Axis } from './content.js';

/** A curve has about so many points at most, and early ones beyond that for a logarithmic axis. */
export const MOST_POINTS = 400;
const EARLY_SHARE = 25;

/** How many of a series' samples, from this place on, make one point. Groups grow from 1, so the start keeps its detail. */
export function groupSize(place: number, total: number): number {
  return Math.max(1, Math.min(Math.ceil(total / MOST_POINTS), Math.floor(place / EARLY_SHARE)));
}

/** The first of each such group, and the last of all. It is asked of every place in turn. */
export function sampler(total: number): () => boolean {
  let [place, next] = [-1, 0];
  return () => {
    if (++place < next) return place === total - 1;
    next = place + groupSize(place, total);
    return true;
  };
}

/** At most so many of the places from 0 to total − 1, evenly spread, with both ends. */
export function spreadOut(total: number, most: number): number[] {
  const count = Math.min(total, most);
  return Array.from({ length: count }, (_, nth) =>
    Math.round(count > 1 ? (nth * (total - 1)) / (count - 1) : total - 1),
  );
}

/** To more digits than a plot can show. */
export function plotted(cell: Cell | undefined): number | null {
  return typeof cell === 'number' && Number.isFinite(cell) ? Number(cell.toPrecision(8)) : null;
}

export function axisOf(label: string, { unit, log }: Partial<Quantity> = {}): Axis {
  return { label, unit, log };
}

/** Whether values span decades in steps that grow, as those of log-spaced samples do. */
export function looksLogarithmic(values: readonly (number | null)[]): boolean {
  const positive = values.filter((value) => value !== null && value > 0) as number[];
  const [least, most] = [Math.min(...positive), Math.max(...positive)];
  return (
    positive.length > 2 && most >= 100 * least && positive.toSorted((a, b) => a - b)[positive.length >> 1] < most / 8
  );
}
