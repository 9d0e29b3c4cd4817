/** A square matrix whose entries lie within a reach of the diagonal. With a reach of its size, it is any matrix. */
export class Banded {
  /** By row. Each has room for a further reach on the right, which exchanges of rows fill. */
  private readonly entries: Float64Array;
  private readonly pivots: Int32Array;
  private readonly width: number;

  constructor(
    readonly size: number,
    readonly reach: number,
  ) {
    this.width = 3 * reach;
    this.entries = new Float64Array(size * (this.width + 1));
    this.pivots = new Int32Array(size);
  }

  add(row: number, column: number, value: number): void {
    this.entries[this.startOf(row) + column] += value;
  }

  /** Gauss's elimination, in place. Each pivot is the largest beside its own row's entries, so the rows' units do not matter. */
  factor(): this {
    const { entries, size, reach, width } = this;
    const scales = new Float64Array(size);
    for (let at = 0; at < entries.length; at++) {
      const row = Math.floor(at / (width + 1));
      scales[row] = Math.max(scales[row], Math.abs(entries[at]));
    }
    for (let column = 0; column < size; column++) {
      const [lastRow, lastColumn] = [Math.min(size - 1, column + reach), Math.min(size - 1, column + 2 * reach)];
      let pivot = column;
      for (let row = column + 1; row <= lastRow; row++) {
        if (
          Math.abs(entries[this.startOf(row) + column]) * scales[pivot] >
          Math.abs(entries[this.startOf(pivot) + column]) * scales[row]
        )
          pivot = row;
      }
      this.pivots[column] = pivot;
      scales[pivot] = scales[column];
      const top = this.startOf(column);
      for (let at = column; at <= lastColumn && pivot !== column; at++)
        swap(entries, top + at, this.startOf(pivot) + at);
      for (let row = column + 1; row <= lastRow; row++) {
        const start = this.startOf(row);
        const multiple = entries[start + column] / entries[top + column];
        entries[start + column] = multiple;
        for (let at = column + 1; at <= lastColumn && multiple !== 0; at++)
          entries[start + at] -= multiple * entries[top + at];
      }
    }
    return this;
  }

  /** After `factor`: replaces the right-hand side by the solution. A singular matrix leaves numbers that are not finite. */
  solve(values: Float64Array): Float64Array {
    const { entries, size, reach } = this;
    for (let column = 0; column < size; column++) {
      swap(values, column, this.pivots[column]);
      for (let row = column + 1; row < size && row <= column + reach; row++)
        values[row] -= entries[this.startOf(row) + column] * values[column];
    }
    for (let row = size - 1; row >= 0; row--) {
      const start = this.startOf(row);
      for (let column = row + 1; column < size && column <= row + 2 * reach; column++)
        values[row] -= entries[start + column] * values[column];
      values[row] /= entries[start + row];
    }
    return values;
  }

  /** Where a row's column 0 would be. */
  private startOf(row: number): number {
    return row * this.width + this.reach;
  }
}

function swap(values: Float64Array, first: number, second: number): void {
  const kept = values[first];
  values[first] = values[second];
  values[second] = kept;
}
