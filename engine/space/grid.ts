import { byAxis, modulo, type Triple } from './geometry.js';
import { Lattice } from './lattice.js';

/** A periodic box cut into equal cells, in one, two or three dimensions. Cell 0 is centred on the origin, and x runs fastest. */
export class Grid {
  readonly dimensions: number;
  /** The cells along each axis: 1 along an axis that it lacks. */
  readonly counts: Triple;
  readonly cells: number;
  readonly spacing: readonly number[];
  readonly cellVolume: number;
  /** Which cells touch. */
  readonly lattice: Lattice;

  constructor(
    counts: readonly number[],
    readonly size: readonly number[],
  ) {
    this.dimensions = counts.length;
    this.counts = byAxis((axis) => counts[axis] ?? 1);
    this.lattice = new Lattice(counts.length === 3 ? 'cubic' : 'square', this.counts);
    this.cells = this.lattice.sites;
    this.spacing = size.map((length, axis) => length / counts[axis]);
    this.cellVolume = this.spacing.reduce((volume, spacing) => volume * spacing);
  }

  positionOf(cell: number): Triple {
    const coordinates = this.lattice.coordinates(cell);
    return byAxis((axis) => coordinates[axis] * (this.spacing[axis] ?? 0));
  }

  cellAt(position: Triple): number {
    return this.lattice.siteAt(...byAxis((axis) => Math.round(position[axis] / (this.spacing[axis] ?? 1))));
  }

  /** To the nearest image. */
  distance(from: Triple, to: Triple): number {
    let squares = 0;
    for (let axis = 0; axis < this.dimensions; axis++) {
      const gap = modulo(to[axis] - from[axis], this.size[axis]);
      squares += Math.min(gap, this.size[axis] - gap) ** 2;
    }
    return Math.sqrt(squares);
  }
}
