import type { Grid } from './grid.js';

/** Where two cells meet. Whatever crosses a face leaves one and enters the other, so sums over faces conserve. */
export interface Faces {
  readonly axis: number;
  /** The cell before each face, and the one after it. */
  readonly low: Int32Array;
  readonly high: Int32Array;
  readonly area: Float64Array;
  /** Between their centres. */
  readonly distance: number;
}

/** The operators of a grid, in conservative form. Nothing crosses a wall. */
export class FiniteVolumes {
  readonly volumes: Float64Array;
  /** By axis. */
  readonly faces: readonly Faces[];

  constructor(readonly grid: Grid) {
    const { lattice, cells, cellVolume, dimensions } = grid;
    this.volumes = new Float64Array(cells).map((_, cell) =>
      lattice.coordinates(cell).reduce((volume, nth, axis) => volume * grid.widthOf(axis, nth), cellVolume),
    );
    this.faces = Array.from({ length: dimensions }, (_, axis) => this.facesAlong(axis));
  }

  /** The area that a cell presents along an axis. */
  areaOf(cell: number, axis: number): number {
    const { grid } = this;
    return this.volumes[cell] / (grid.spacing[axis] * grid.widthOf(axis, grid.lattice.coordinates(cell)[axis]));
  }

  /** The cells at the low end of an axis, or at its high end. */
  cellsAtWall(axis: number, side: number): Int32Array {
    const { lattice, cells, counts } = this.grid;
    return new Int32Array(cells)
      .map((_, cell) => cell)
      .filter((cell) => lattice.coordinates(cell)[axis] === side * (counts[axis] - 1));
  }

  integral(density: (cell: number) => number): number {
    // Kahan's sum, so that what is conserved to rounding is seen to be.
    let [sum, lost] = [0, 0];
    for (let cell = 0; cell < this.volumes.length; cell++) {
      const term = this.volumes[cell] * density(cell) - lost;
      const next = sum + term;
      lost = next - sum - term;
      sum = next;
    }
    return sum;
  }

  mean(field: ArrayLike<number>): number {
    return this.integral((cell) => field[cell]) / this.grid.volume;
  }

  /** ∫∇f·∇g. */
  gradientProduct(first: Float64Array, second = first): number {
    let sum = 0;
    for (const { low, high, area, distance } of this.faces) {
      for (let face = 0; face < low.length; face++)
        sum +=
          (area[face] / distance) * (first[high[face]] - first[low[face]]) * (second[high[face]] - second[low[face]]);
    }
    return sum;
  }

  /** Adds a multiple of the divergence of a flux, given on the faces of one axis. */
  addDivergence(target: Float64Array, { low, high, area }: Faces, flux: Float64Array, factor: number): void {
    const { volumes } = this;
    for (let face = 0; face < low.length; face++) {
      const crossing = factor * area[face] * flux[face];
      target[low[face]] += crossing / volumes[low[face]];
      target[high[face]] -= crossing / volumes[high[face]];
    }
  }

  laplacian(field: Float64Array): Float64Array {
    const result = new Float64Array(field.length);
    for (const faces of this.faces) this.addDivergence(result, faces, gradientOn(faces, field), 1);
    return result;
  }

  private facesAlong(axis: number): Faces {
    const { lattice, cells, spacing } = this.grid;
    const around = new Int32Array(lattice.steps.length);
    const next = (cell: number): number => lattice.neighbours(cell, around)[axis];
    const low = new Int32Array(cells).map((_, cell) => cell).filter((cell) => next(cell) >= 0);
    return {
      axis,
      low,
      high: low.map(next),
      area: Float64Array.from(low, (cell) => this.areaOf(cell, axis)),
      distance: spacing[axis],
    };
  }
}

export function gradientOn(
  { low, high, distance }: Faces,
  field: Float64Array,
  gradient: Float64Array = new Float64Array(low.length),
): Float64Array {
  for (let face = 0; face < low.length; face++) gradient[face] = (field[high[face]] - field[low[face]]) / distance;
  return gradient;
}
