import type { NumericArray } from '../world/arrays.js';
import type { Box } from './box.js';
import type { PointColumns } from './cells.js';
import type { Triple } from './geometry.js';
import type { Lattice } from './lattice.js';

export interface Kinds {
  readonly names: readonly string[];
  /** Red, green and blue, from 0 to 255. */
  readonly colors: readonly (readonly number[])[];
  /** The model's other columns, by `component.field`. */
  readonly fields?: Readonly<Record<string, NumericArray>>;
}

export interface GridView extends Kinds {
  readonly kind: 'grid';
  readonly lattice: Lattice;
  readonly species: Uint8Array;
  /** The distance between sites along each axis, if it is not one bond length. */
  readonly spacing?: readonly number[];
  /** Where site 0 is, if not at the origin. */
  readonly origin?: Triple;
  /** By species, where each site holds a mixture. Its `species` is then the one that it has most of. */
  readonly fractions?: readonly Float64Array[];
}

export interface PointView extends Kinds, PointColumns {
  readonly kind: 'points';
  readonly box: Box;
  readonly id: Float64Array;
  /** The box's lower corner, if that is not the origin. */
  readonly origin?: Triple;
  /** Where the points are the vertices of a surface: three for each triangle. */
  readonly triangles?: Int32Array;
}

/** A model's present state, for the tools that draw and export it without knowing its physics. The columns are not copies. */
export type View = GridView | PointView;

/** A lattice's is its number of sites. */
export function volumeOf(view: View): number {
  if (view.kind === 'points') return view.box.volume;
  return (view.spacing ?? []).reduce((volume, spacing) => volume * spacing, view.lattice.sites);
}
