// What a model tells the moving-boundary solver: its layers' laws of diffusion, and what holds at the boundaries between them.

export const SHAPES = ['plane', 'cylinder', 'sphere'] as const;

/** The power of the radius in a shape's area. */
export type Power = number;

/** What a law of diffusion works out for a face, by component. */
export interface Conduction {
  /** The flux through matter at rest, times the distance over which the concentrations differ. */
  readonly fluxes: Float64Array;
  /** About how fast each diffuses. It only weighs how the moving cells sweep it up. */
  readonly diffusivities: Float64Array;
}

export interface Layer {
  readonly thickness: number;
  readonly cells: number;
  /** The last cell is about this many times wider than the first; if it is negative, the first than the last. */
  readonly crowding: number;
  /** By component: the size of its concentrations. */
  readonly scales: readonly number[];
  /** Its matter moves with its boundaries, as that of an incompressible shell does. Otherwise it is at rest. */
  readonly flows?: boolean;
  /** The concentrations at the start, at this share of the way across. */
  start(share: number): readonly number[];
  conduct(time: number, low: Float64Array, high: Float64Array, conduction: Conduction): void;
  /** What is made per volume and time in a cell, by component. */
  source?(time: number, cell: number, state: LayerState): readonly number[];
  /** Whether a boundary's conditions read this value. They may always read the cells beside them. */
  isWatched?(cell: number, component: number): boolean;
}

/** A layer at one time. Volumes are per unit of area, of angle, or of solid angle. */
export interface LayerState {
  readonly from: number;
  readonly thickness: number;
  /** Both from its start. */
  readonly faces: Float64Array;
  readonly centres: Float64Array;
  readonly volumes: Float64Array;
  /** The concentrations at its two boundaries, and by cell and then by component. */
  readonly inner: Float64Array;
  readonly outer: Float64Array;
  readonly values: Float64Array;
}

export interface Side {
  /** By component: at the boundary, and in the nearest cell. */
  readonly values: Float64Array;
  readonly nearest: Float64Array;
  /** What crosses the moving boundary outwards, per area and time. */
  readonly fluxes: Float64Array;
}

export interface Place {
  readonly time: number;
  readonly position: number;
  /** The layers on its two sides, where it has them. */
  readonly before: LayerState;
  readonly after: LayerState;
  /** Of all stacks, by stack. */
  readonly layers: readonly (readonly LayerState[])[];
}

export interface Contact extends Place {
  /** Its speed as a smooth unknown, for laws of motion; and as the volume that it sweeps per area, for balances. */
  readonly speed: number;
  readonly sweep: number;
  readonly inside: Side;
  readonly outside: Side;
  /** Of what it stores. */
  readonly rates: Float64Array;
}

export interface Boundary {
  /** Its position follows from the other unknowns at once, as under a balance of forces. */
  readonly isAlgebraic?: boolean;
  /** The concentrations on its two sides at the start, if they differ from the layers' own. */
  readonly start?: { readonly inside?: readonly number[]; readonly outside?: readonly number[] };
  store?(place: Place): readonly number[];
  /** Residuals: one for its motion, and one for each component on each side that has a layer. */
  conditions(contact: Contact): readonly number[];
}

/** Layers one after another, with a boundary before each and after the last. */
export interface Stack {
  readonly power: Power;
  /** Of the first boundary, at the start. */
  readonly position: number;
  readonly layers: readonly Layer[];
  readonly boundaries: readonly Boundary[];
}
