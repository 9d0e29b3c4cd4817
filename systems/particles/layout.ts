// Kernels compile this file as AssemblyScript too. Most enums are records, as positions of 32-bit words. Numbers that
// are not counts or addresses are in single precision.

/** A species is one bit of a word. */
export const MOST_SPECIES = 32;
export const TABLE_PIECES = 2048;
/** Particles are moved in batches of this many. */
export const BATCH = 64;

/** The phases of a job, in their order. A job starts at any one. */
export enum Stage {
  Store,
  Read,
  Sort,
  Prepare,
  File,
  List,
  Forces,
  Move,
  Survey,
}

/** What every job starts with. */
export enum Job {
  Stage,
  Threads,
  Field,
  /** The `Points` of the world's columns, and the `Cells` that they are sorted into. */
  Points,
  Cells,
  /** The address of each thread's `Found`. */
  Found,
  Words,
}

export enum Field {
  Laws,
  LawCount,
  Traps,
  TrapCount,
  Words,
}

export enum Kind {
  LennardJones,
  Table,
  /** No potential: pairs that come within the cutoff are noted. */
  Watch,
}

export enum Law {
  Kind = 0,
  CutoffSquared = 1,
  /** Within this, a force may be too large for the fast rounding. */
  NearSquared = 2,
  CoreSquared = 3,
  /** For Lennard-Jones: σ², 4ε and the shift. */
  SigmaSquared = 4,
  Energy = 5,
  Shift = 6,
  /** What turns the potential's own measure of force into whole units. */
  Strength = 7,
  /** For a table: the address of its cubics, the distance at which they start, and how many go to a unit of length. */
  Cubics = 8,
  Start = 9,
  PerLength = 10,
  /** A mask for each species. */
  Partners = 11,
  Words = 44,
}

export enum Trap {
  Mask = 0,
  /** In whole units of force for a unit of length. */
  Stiffness = 1,
  Radius = 2,
  Center = 3,
  /** The length of a fixed-point unit along each axis; 0 where the trap does not act. */
  Unit = 6,
  Words = 10,
}
