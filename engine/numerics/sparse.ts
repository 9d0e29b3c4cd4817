import { upTo } from './vectors.js';

/** A part this small is not cut further. */
const SMALLEST_PART = 12;

/** A symmetric, positive definite matrix with few entries in each row. */
export class SparseSymmetric {
  private readonly rows: Map<number, number>[];

  constructor(readonly size: number) {
    this.rows = Array.from({ length: size }, () => new Map());
  }

  /** Add the entry across the diagonal too. */
  add(row: number, column: number, value: number): void {
    this.rows[row].set(column, (this.rows[row].get(column) ?? 0) + value);
  }

  /** Factors it as L D Lᵀ, one row of L at a time, and returns what solves it for a right-hand side. */
  solver(): (rightSide: Float64Array) => Float64Array {
    const { size } = this;
    const order = dissect(this.rows.map((row) => [...row.keys()]));
    const places = new Int32Array(size);
    for (const [place, row] of order.entries()) places[row] = place;
    const rows = order.map((row) => [...this.rows[row]].map(([column, value]) => [places[column], value]));

    // A row of L has an entry in each column on the paths from the matrix's own entries up the elimination tree.
    const [parents, seenBy] = [new Int32Array(size).fill(-1), new Int32Array(size)];
    const patternOf = (row: number): Int32Array => {
      const pattern: number[] = [];
      seenBy[row] = row;
      for (const [entry] of rows[row]) {
        for (let column = entry; column < row && seenBy[column] !== row; column = parents[column]) {
          if (parents[column] < 0) parents[column] = row;
          seenBy[column] = row;
          pattern.push(column);
        }
      }
      return Int32Array.from(pattern).sort();
    };
    const patterns = upTo(size).map(patternOf);
    const starts = new Int32Array(size + 1);
    for (const pattern of patterns) for (const column of pattern) starts[column + 1]++;
    for (let column = 0; column < size; column++) starts[column + 1] += starts[column];

    const [ends, below, factors] = [starts.slice(), new Int32Array(starts[size]), new Float64Array(starts[size])];
    const [diagonal, work] = [new Float64Array(size), new Float64Array(size)];
    const eliminate = (values: Float64Array, column: number): void => {
      const value = values[column];
      for (let at = starts[column]; at < ends[column]; at++) values[below[at]] -= factors[at] * value;
    };
    for (let row = 0; row < size; row++) {
      for (const [column, value] of rows[row]) if (column <= row) work[column] = value;
      for (const column of patterns[row]) {
        below[ends[column]] = row;
        factors[ends[column]++] = work[column] / diagonal[column];
        eliminate(work, column);
        work[column] = 0;
      }
      [diagonal[row], work[row]] = [work[row], 0];
    }

    return (rightSide) => {
      for (let row = 0; row < size; row++) work[row] = rightSide[order[row]];
      for (let column = 0; column < size; column++) eliminate(work, column);
      for (let row = size - 1; row >= 0; row--) {
        let value = work[row] / diagonal[row];
        for (let at = starts[row]; at < ends[row]; at++) value -= factors[at] * work[below[at]];
        work[row] = value;
      }
      return work.map((_, row) => work[places[row]]);
    };
  }
}

/** Nested dissection: each part is cut in two along a front of a breadth-first search, and the cut comes last. That keeps L sparse. */
function dissect(neighbours: readonly number[][]): number[] {
  const marks = new Int32Array(neighbours.length);
  let lastMark = 0;
  const frontsFrom = (start: number, part: readonly number[]): number[][] => {
    const unseen = ++lastMark;
    for (const node of part) marks[node] = unseen;
    marks[start] = 0;
    const fronts = [[start]];
    for (const front of fronts) {
      const next: number[] = [];
      for (const node of front) {
        for (const other of neighbours[node]) {
          if (marks[other] === unseen) next.push(other);
          marks[other] = 0;
        }
      }
      if (next.length > 0) fronts.push(next);
    }
    return fronts;
  };
  const backwards: number[][] = [];
  for (const parts = [upTo(neighbours.length)]; parts.length > 0; ) {
    const part = parts.pop() as number[];
    if (part.length <= SMALLEST_PART) {
      backwards.push(part);
      continue;
    }
    const fronts = frontsFrom(frontsFrom(part[0], part).flat().at(-1) as number, part);
    const [unreached, middle] = [part.filter((node) => marks[node] === lastMark), fronts.length >> 1];
    backwards.push(fronts[middle]);
    parts.push(unreached, fronts.slice(0, middle).flat(), fronts.slice(middle + 1).flat());
  }
  return backwards.reverse().flat();
}
