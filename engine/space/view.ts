import type { Box } from './box.js';
import type { PointColumns } from './cells.js';
import type { Lattice } from './lattice.js';

export interface Kinds {
  readonly names: readonly string[];
  /** Red, green and blue, from 0 to 255. */
  readonly colors: readonly (readonly number[])[];
}

export interface GridView extends Kinds {
  readonly kind: 'grid';
  readonly lattice: Lattice;
  readonly species: Uint8Array;
}

export interface PointView extends Kinds, PointColumns {
  readonly kind: 'points';
  readonly box: Box;
  readonly id: Float64Array;
}

/** A model's present state, for the tools that draw and export it without knowing its physics. The columns are not copies. */
export type View = GridView | PointView;
