import { byAxis, modulo, type Triple } from './geometry.js';
import { Lattice } from './lattice.js';

/**
 * How an axis ends. On a `periodic` one, cell 0 is centred on the origin. Between `walls` the cells fill the box. With
 * `half-cells`, the first and the last are centred on the walls, and only their inner halves count.
 */
export type Ends = 'periodic' | 'walls' | 'half-cells';

/** A box cut into equal cells, in one, two or three dimensions. x runs fastest. */
export class Grid {
  readonly dimensions: number;
  /** The cells along each axis: 1 along an axis that it lacks. */
  readonly counts: Triple;
  readonly cells: number;
  readonly spacing: readonly number[];
  /** The centre of cell 0. */
  readonly first: Triple;
  /** Of a whole cell. */
  readonly cellVolume: number;
  readonly volume: number;
  /** Which cells touch. */
  readonly lattice: Lattice;

  constructor(
    counts: readonly number[],
    readonly size: readonly number[],
    readonly ends: readonly Ends[] = counts.map(() => 'periodic'),
  ) {
    this.dimensions = counts.length;
    this.counts = byAxis((axis) => counts[axis] ?? 1);
    this.lattice = new Lattice(
      counts.length === 3 ? 'cubic' : 'square',
      this.counts,
      [0, 1, 2].map((axis) => (ends[axis] ?? 'periodic') !== 'periodic'),
    );
    this.cells = this.lattice.sites;
    this.spacing = size.map((length, axis) => length / (counts[axis] - Number(ends[axis] === 'half-cells')));
    this.first = byAxis((axis) => (ends[axis] === 'walls' ? this.spacing[axis] / 2 : 0));
    this.cellVolume = this.spacing.reduce((volume, spacing) => volume * spacing);
    this.volume = size.reduce((volume, length) => volume * length);
  }

  get isPeriodic(): boolean {
    return !this.lattice.walled.includes(true);
  }

  /** The share of a whole cell's width that the nth cell along an axis has. */
  widthOf(axis: number, nth: number): number {
    return this.ends[axis] === 'half-cells' && (nth === 0 || nth === this.counts[axis] - 1) ? 0.5 : 1;
  }

  /** The place of the cell one step along an axis. Beyond a wall, that of its mirror image. */
  beside(axis: number, nth: number, step: 1 | -1): number {
    const [next, count] = [nth + step, this.counts[axis]];
    if (!this.lattice.walled[axis] || (next >= 0 && next < count)) return modulo(next, count);
    return this.ends[axis] === 'walls' ? nth : nth - step;
  }

  positionOf(cell: number): Triple {
    const coordinates = this.lattice.coordinates(cell);
    return byAxis((axis) => this.first[axis] + coordinates[axis] * (this.spacing[axis] ?? 0));
  }

  /** For a periodic grid. */
  cellAt(position: Triple): number {
    return this.lattice.siteAt(...byAxis((axis) => Math.round(position[axis] / (this.spacing[axis] ?? 1))));
  }

  /** For a periodic grid: to the nearest image. */
  distance(from: Triple, to: Triple): number {
    let squares = 0;
    for (let axis = 0; axis < this.dimensions; axis++) {
      const gap = modulo(to[axis] - from[axis], this.size[axis]);
      squares += Math.min(gap, this.size[axis] - gap) ** 2;
    }
    return Math.sqrt(squares);
  }

  /** A field at a point: linear between the centres of the cells, and level between the last one and a wall. */
  interpolate(field: ArrayLike<number>, point: ArrayLike<number>, axis = this.dimensions - 1, start = 0): number {
    if (axis < 0) return field[start];
    const count = this.counts[axis];
    const place = (point[axis] - this.first[axis]) / this.spacing[axis];
    const within = this.lattice.walled[axis] ? Math.min(Math.max(place, 0), count - 1) : modulo(place, count);
    const [below, share] = [Math.floor(within), within % 1];
    const at = (nth: number): number => this.interpolate(field, point, axis - 1, start * count + nth);
    return share === 0 ? at(below) : (1 - share) * at(below) + share * at((below + 1) % count);
  }
}
