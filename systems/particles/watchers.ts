import type { NeighbourSearch } from '../../engine/space/neighbour-search.js';

/** Notes which pairs have come within a radius. A mover must show it every state. */
export interface PairWatch {
  readonly radius: number;
  /** By particle: its place among those watched, from 1; or 0. */
  readonly rank: Int32Array;
  /** In shared memory: a bit for each pair of ranks a < b, at (b − 1)(b − 2)/2 + a − 1. */
  readonly met: Uint8Array;
  /** Notes the pairs of the present state, for a mover that does not set the bits itself. */
  look(): void;
}

/** Told, with the search up to date, of each particle that a reaction has changed. A species of −1 is none. */
export type ChangeWatch = (search: NeighbourSearch, particle: number, before: number, after: number) => void;

/** Called before the energy is changed by something other than a move or a reaction. What it returns is called after. */
export type InterventionWatch = () => () => void;

/** The observers that need more than the states at their samples. None of them can change the trajectory. */
export interface Watchers {
  readonly pairs: PairWatch[];
  readonly changes: ChangeWatch[];
  readonly interventions: InterventionWatch[];
}
