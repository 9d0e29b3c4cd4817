import { type NumericArray, ShapedArray } from './arrays.js';
import type { SharedMemory } from './memory.js';
import type { Component, Fields } from './population.js';

interface Column {
  readonly component: Record<string, NumericArray>;
  readonly field: string;
  readonly dtype: Fields[string];
  /** The column, with the room that it has to grow. */
  room: NumericArray;
}

/**
 * The entities 0 to n − 1, which all have the same components: the sites of a lattice, or the particles in a box.
 * An entity is its index in every column. Particles come and go, and keep their order as they do.
 */
export class Block {
  /** It changes whenever entities come or go. */
  generation = 0;
  /** The axes' lengths, slowest first. A block without a shape is a row that can grow. */
  shape?: readonly number[];
  length = 0;
  private capacity = 0;
  private readonly columns: Column[] = [];

  constructor(private readonly memory: SharedMemory) {}

  fix(shape: readonly number[]): void {
    this.shape = shape;
    this.length = this.capacity = shape.reduce((product, length) => product * length);
  }

  /** The component's columns are replaced when entities come or go, so do not keep one across that. */
  add<Schema extends Fields>(fields: Schema): Component<Schema> {
    const component: Record<string, NumericArray> = {};
    for (const [field, dtype] of Object.entries(fields)) {
      const room = this.memory.allocate(dtype, this.capacity);
      this.columns.push({ component, field, dtype, room });
      component[field] = room.subarray(0, this.length);
    }
    return component as Component<Schema>;
  }

  shaped(column: NumericArray): ShapedArray {
    return new ShapedArray(column, this.shape ?? [this.length]);
  }

  /** Entities come or go at the end. The fields of new ones are 0. */
  resize(length: number): void {
    const grows = length > this.capacity;
    if (grows) this.capacity = Math.max(length, 2 * this.capacity, 64);
    for (const column of this.columns) {
      const { component, field, dtype } = column;
      if (grows) column.room = this.memory.allocate(dtype, this.capacity);
      if (grows) column.room.set(component[field]);
      column.room.fill(0, this.length, length);
      component[field] = column.room.subarray(0, length);
    }
    this.length = length;
    this.generation++;
  }

  /** Those after them move down to close the gaps. */
  remove(entities: Iterable<number>): void {
    const gaps = [...new Set(entities)].sort((a, b) => a - b);
    const stranger = gaps.find((entity) => !Number.isInteger(entity) || entity < 0 || entity >= this.length);
    if (stranger !== undefined) throw new RangeError(`There is no entity ${stranger} to remove.`);
    for (const { room } of this.columns) {
      for (const [nth, gap] of gaps.entries()) room.copyWithin(gap - nth, gap + 1, gaps[nth + 1] ?? this.length);
    }
    this.resize(this.length - gaps.length);
  }
}
