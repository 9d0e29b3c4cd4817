// The records of `layout.ts`, with their arrays. Each grows as needed.
import { Records } from '../parallel/kernels.js';
import type { SharedMemory } from '../world/memory.js';
import type { Box } from './box.js';
import { Cells, Found, OVERHANG, Points } from './layout.js';

const CELLS_PER_POINT = 3;
const MOST_CELLS_ALONG = 2 ** 15;
/** A row of cells is searched in one piece, so cutting it finer costs little, and fewer points are tested. */
const SLICES_ALONG_X = 3;

/** Positions, which need not be in the box, and labels. They must be in shared memory. */
export interface PointColumns {
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly z: Float64Array;
  readonly species: Uint8Array;
}

/** The length of a fixed-point unit along each axis, and its inverse. Both are 0 along an axis that the box lacks. */
export function unitsOf(box: Box): [unit: number[], perLength: number[]] {
  const { period } = box;
  return [period.map((length) => length / 2 ** 32), period.map((length) => length && 2 ** 32 / length)];
}

/** A record whose arrays each have a word for every point. */
export class GrowingRecord extends Records {
  capacity = -1;

  /** @param arrays Where their addresses go. */
  constructor(
    protected readonly memory: SharedMemory,
    words: number,
    private readonly arrays: readonly number[],
  ) {
    super(memory.allocate('float64', Math.ceil(words / 2)));
  }

  /** Returns whether the arrays had to be replaced, by empty ones. */
  reserve(points: number): boolean {
    if (points <= this.capacity) return false;
    this.capacity = Math.max(Math.ceil(1.1 * points), 2 * this.capacity, 64);
    for (const position of this.arrays) this.replace(position, this.capacity + OVERHANG);
    return true;
  }

  protected replace(position: number, words: number): void {
    this.words[position] = this.memory.allocate('int32', words).byteOffset;
  }

  protected arrayAt(position: number): Int32Array {
    return new Int32Array(this.memory.wasm.buffer, this.words[position] >>> 0, this.capacity);
  }
}

export class PointRecord extends GrowingRecord {
  constructor(memory: SharedMemory, box: Box) {
    super(memory, Points.Words, [Points.Axes, Points.Axes + 1, Points.Axes + 2, Points.Bits]);
    for (const [nth, value] of unitsOf(box).flat().entries()) this.setReal(Points.Unit + 2 * nth, value);
  }

  follow({ x, y, z, species }: PointColumns): void {
    this.reserve(x.length);
    const { words } = this;
    words[Points.Count] = x.length;
    words[Points.Columns] = x.byteOffset;
    words[Points.Columns + 1] = y.byteOffset;
    words[Points.Columns + 2] = z.byteOffset;
    words[Points.Labels] = species.byteOffset;
  }
}

export class CellRecord extends GrowingRecord {
  index: Int32Array = new Int32Array(0);
  entryOf: Int32Array = new Int32Array(0);

  constructor(
    memory: SharedMemory,
    private readonly box: Box,
  ) {
    super(memory, Cells.Words, [Cells.Axes, Cells.Axes + 1, Cells.Axes + 2, Cells.Bits, Cells.Index, Cells.EntryOf]);
    this.singles.set(unitsOf(box).flat(), Cells.Unit);
  }

  /** Divides the box for searches of about this radius among so many points. Where they are few, cells are larger. */
  divide(radius: number, points: number): void {
    if (this.reserve(points)) {
      this.replace(Cells.Starts, CELLS_PER_POINT * this.capacity + OVERHANG);
      [this.index, this.entryOf] = [this.arrayAt(Cells.Index), this.arrayAt(Cells.EntryOf)];
    }
    const { period } = this.box;
    for (let width = Math.max(radius, Math.max(...period) / MOST_CELLS_ALONG); ; width *= 1.25) {
      const along = (length: number): number => Math.min(Math.max(1, Math.floor(length / width)), MOST_CELLS_ALONG);
      const [x, y, z] = [along(SLICES_ALONG_X * period[0]), along(period[1]), along(period[2])];
      if (x * y * z > CELLS_PER_POINT * Math.max(1, points)) continue;
      this.words.set([x, y, z], Cells.Along);
      return;
    }
  }
}

export class FoundRecord extends GrowingRecord {
  /** The points that the last search found, and their squared distances. */
  index: Int32Array = new Int32Array(0);
  squared: Float32Array = new Float32Array(0);

  constructor(memory: SharedMemory) {
    super(memory, Found.Words, [Found.Index, Found.Squared, Found.Bits, Found.Firsts, Found.Ends]);
    const packing = memory.allocate('int32', 16 * 4);
    for (let lanes = 0; lanes < 16; lanes++) {
      const kept = [0, 1, 2, 3].filter((lane) => (lanes >> lane) & 1);
      packing.set(
        kept.map((lane) => 0x03020100 + 0x04040404 * lane),
        4 * lanes,
      );
    }
    this.words[Found.Packing] = packing.byteOffset;
  }

  override reserve(points: number): boolean {
    if (!super.reserve(points)) return false;
    this.replace(Found.Distances, 4 * (this.capacity + OVERHANG));
    this.index = this.arrayAt(Found.Index);
    const { buffer, byteOffset, length } = this.arrayAt(Found.Squared);
    this.squared = new Float32Array(buffer, byteOffset, length);
    return true;
  }
}
