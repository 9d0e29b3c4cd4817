import type { FiniteVolumes } from '../../../engine/space/finite-volumes.js';

/** The walls of a grid with half cells, as one surface that goes round its edges. Its vectors have an entry for each of its cells. */
export class Wall {
  readonly cells: Int32Array;
  /** By entry: the area of wall. */
  readonly areas: Float64Array;
  /** Two entries that are neighbours in the wall, and the breadth between them over their distance. */
  readonly links: readonly (readonly [number, number, number])[];
  /** By cell of the grid: its entry, or −1. */
  readonly entries: Int32Array;

  constructor(volumes: FiniteVolumes) {
    const { lattice, counts, spacing, cells } = volumes.grid;
    /** A cell's area of wall over its volume, leaving out any wall across one axis. */
    const wallOverVolume = (cell: number, except = -1): number =>
      lattice
        .coordinates(cell)
        .reduce(
          (sum, nth, axis) =>
            sum +
            (axis !== except && lattice.walled[axis] && (nth === 0 || nth === counts[axis] - 1)
              ? 2 / spacing[axis]
              : 0),
          0,
        );
    this.cells = new Int32Array(cells).map((_, cell) => cell).filter((cell) => wallOverVolume(cell) > 0);
    this.areas = Float64Array.from(this.cells, (cell) => volumes.volumes[cell] * wallOverVolume(cell));
    this.entries = new Int32Array(cells).fill(-1);
    for (const [entry, cell] of this.cells.entries()) this.entries[cell] = entry;
    this.links = volumes.faces.flatMap(({ axis, low, high, area, distance }) =>
      [...low.keys()]
        .filter((face) => wallOverVolume(low[face], axis) > 0)
        .map(
          (face) =>
            [
              this.entries[low[face]],
              this.entries[high[face]],
              (area[face] * wallOverVolume(low[face], axis)) / distance,
            ] as const,
        ),
    );
  }

  /** A field's values on it. */
  of(field: Float64Array): Float64Array {
    return this.areas.map((_, entry) => field[this.cells[entry]]);
  }

  /** K_Γ times a vector: minus its surface Laplacian, times the area. */
  stiffness(values: Float64Array): Float64Array {
    const result = new Float64Array(values.length);
    for (const link of this.links) {
      const pull = link[2] * (values[link[0]] - values[link[1]]);
      result[link[0]] += pull;
      result[link[1]] -= pull;
    }
    return result;
  }
}
