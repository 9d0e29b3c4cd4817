import { byAxis, type Triple } from '../../../engine/space/geometry.js';
import type { View } from '../../../engine/space/view.js';

/** A state as the formats of molecular dynamics see it: sites and particles alike are points in a cell. */
export interface Atoms {
  readonly count: number;
  readonly dimensions: number;
  /** The cell's sides. In two dimensions, the third is 1. */
  readonly size: Triple;
  /** How far its second edge leans along x. */
  readonly tilt: number;
  readonly periodic: readonly boolean[];
  readonly species: Uint8Array;
  idOf(atom: number): number;
  /** In the cell; and how many cells away it really is. */
  positionOf(atom: number): Triple;
  imageOf(atom: number): Triple;
}

export function atomsOf(view: View): Atoms {
  const { dimensions, walled } = view.kind === 'grid' ? view.lattice : view.box;
  const common = {
    count: view.species.length,
    dimensions,
    species: view.species,
    periodic: walled.map((walls, axis) => !walls && axis < dimensions),
  };
  if (view.kind === 'grid') {
    const { lattice, spacing = [], origin = [0, 0, 0] } = view;
    const scaled = (lengths: Triple): Triple => byAxis((axis) => lengths[axis] * (spacing[axis] ?? 1));
    const [tilt, breadth] = lattice.cartesian([0, lattice.size[1], 0]);
    return {
      ...common,
      size: scaled([lattice.size[0], breadth, lattice.size[2]]),
      tilt,
      idOf: (site) => site + 1,
      positionOf(site) {
        const position = scaled(lattice.cartesian(lattice.coordinates(site)));
        return byAxis((axis) => origin[axis] + position[axis]);
      },
      imageOf: () => [0, 0, 0],
    };
  }
  const { box, x, y, z, id } = view;
  const imageOf = (atom: number): Triple =>
    byAxis((axis) => (common.periodic[axis] ? Math.floor([x, y, z][axis][atom] / box.size[axis]) : 0));
  return {
    ...common,
    size: byAxis((axis) => box.size[axis] || 1),
    tilt: 0,
    idOf: (atom) => id[atom],
    positionOf(atom) {
      const image = imageOf(atom);
      return byAxis((axis) => [x, y, z][axis][atom] - image[axis] * box.size[axis]);
    },
    imageOf,
  };
}

/** Ten digits, which is more than a position is held to. */
export function decimal(value: number): number {
  return Number.isInteger(value) ? value : Number(value.toPrecision(10));
}
