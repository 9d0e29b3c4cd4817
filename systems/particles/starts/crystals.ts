import { pow } from '../../../engine/numerics/elementary.js';
import { byAxis, type Triple } from '../../../engine/space/geometry.js';

export interface Crystal {
  readonly dimensions: number;
  /** The sides of its rectangular cell, in proportion. */
  readonly cell: Triple;
  /** Its sites, as fractions of those. */
  readonly basis: readonly Triple[];
}

const CUBE: Triple = [1, 1, 1];

// biome-ignore format: a basis reads best on one line.
export const CRYSTALS = {
  fcc: { dimensions: 3, cell: CUBE, basis: [[0, 0, 0], [0.5, 0.5, 0], [0.5, 0, 0.5], [0, 0.5, 0.5]] },
  bcc: { dimensions: 3, cell: CUBE, basis: [[0, 0, 0], [0.5, 0.5, 0.5]] },
  cubic: { dimensions: 3, cell: CUBE, basis: [[0, 0, 0]] },
  triangular: { dimensions: 2, cell: [1, Math.sqrt(3), 0], basis: [[0, 0, 0], [0.5, 0.5, 0]] },
  square: { dimensions: 2, cell: [1, 1, 0], basis: [[0, 0, 0]] },
} as const satisfies Record<string, Crystal>;

/** The sides of the cell at which a crystal has this number density. */
export function cellAt({ dimensions, cell, basis }: Crystal, density: number): Triple {
  const scale = pow(basis.length / (density * cell[0] * cell[1] * (cell[2] || 1)), 1 / dimensions);
  return byAxis((axis) => scale * cell[axis]);
}

/** The sites of so many cells along each axis, from a corner. */
export function* sitesOf({ basis }: Crystal, cell: Triple, cells: Triple, corner: Triple): Generator<Triple> {
  for (let z = 0; z < cells[2]; z++) {
    for (let y = 0; y < cells[1]; y++) {
      for (let x = 0; x < cells[0]; x++) {
        for (const site of basis)
          yield [
            corner[0] + (x + site[0]) * cell[0],
            corner[1] + (y + site[1]) * cell[1],
            corner[2] + (z + site[2]) * cell[2],
          ];
      }
    }
  }
}
