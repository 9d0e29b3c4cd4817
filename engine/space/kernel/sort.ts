import { address, setWord, word } from '../../parallel/kernel/records';
import { Cells, Points } from '../layout';

/** Sorts into cells all the points that are not hidden. */
export function sortPoints(cells: usize, points: usize): void {
  sortIntoCells(cells, points + 4 * Points.Axes, address(points, Points.Bits), -1, word(points, Points.Count));
}

/**
 * Sorts into cells, by counting, the points whose `bits` meet the mask. Within a cell they keep their order.
 * @param axes Where the addresses of their three arrays of coordinates are.
 */
export function sortIntoCells(cells: usize, axes: usize, bits: usize, mask: i32, count: i32): void {
  const entryOf = address(cells, Cells.EntryOf);
  const starts = address(cells, Cells.Starts);
  const total = word(cells, Cells.Along) * word(cells, Cells.Along + 1) * word(cells, Cells.Along + 2);
  findCells(cells, axes, count);

  memory.fill(starts, 0, 4 * (total + 2));
  for (let point = 0; point < count; point++) {
    const counter = word(entryOf, point) + 2;
    setWord(starts, counter, word(starts, counter) + <i32>((word(bits, point) & mask) !== 0));
  }
  let sorted = 0;
  for (let counter = 2; counter < total + 2; counter++) {
    sorted += word(starts, counter);
    setWord(starts, counter, sorted);
  }

  // Each cell's start is now one place too late. Filling the cell moves it on to the start of the next.
  const index = address(cells, Cells.Index);
  for (let point = 0; point < count; point++) {
    let entry = -1;
    if (word(bits, point) & mask) {
      const counter = word(entryOf, point) + 1;
      entry = word(starts, counter);
      setWord(starts, counter, entry + 1);
      setWord(index, entry, point);
    }
    setWord(entryOf, point, entry);
  }
  for (let axis = 0; axis < 3; axis++) gather(address(cells, Cells.Axes + axis), address(axes, axis), index, 0, sorted);
  gather(address(cells, Cells.Bits), bits, index, 0, sorted);
  setWord(cells, Cells.Count, sorted);
  setWord(cells, Cells.Sorted, sorted);
}

/** target[entry] = source[index[entry]], for the entries from `first` to `end`. */
export function gather(target: usize, source: usize, index: usize, first: i32, end: i32): void {
  for (let entry = first; entry < end; entry++) setWord(target, entry, word(source, word(index, entry)));
}

/** Leaves each point's cell where its entry will be. */
function findCells(cells: usize, axes: usize, count: i32): void {
  const found = address(cells, Cells.EntryOf);
  for (let offset: usize = 0; offset < <usize>(4 * count); offset += 16) {
    let cell = i32x4.splat(0);
    for (let axis = 2; axis >= 0; axis--) {
      const along = i32x4.splat(word(cells, Cells.Along + axis));
      const upperHalf = i32x4.shr_u(v128.load(address(axes, axis) + offset), 16);
      cell = i32x4.add(i32x4.mul(cell, along), i32x4.shr_u(i32x4.mul(upperHalf, along), 16));
    }
    v128.store(found + offset, cell);
  }
}
