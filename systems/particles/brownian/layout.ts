// Kernels compile this file as AssemblyScript too. Its records are written as those of `../layout.ts` are.

/** A quad is the addresses of five positions: a particle's, and four of its neighbours'. A missing one is the first again. */
export const QUAD_BYTES = 20;
export const QUADS_AT_ONCE = 128;

/** A quad that has a pair in range, as vectors with a lane for each pair. */
export enum Close {
  /** From the particle to its neighbour. */
  X = 0,
  Y = 4,
  Z = 8,
  /** The distance squared, and the force over the distance. Both are 0 out of range. */
  Squared = 12,
  Push = 16,
  Quad = 20,
  Words = 24,
}

/** A `Job` of Brownian dynamics. Its arrays are in the order of its `Cells`, which keep the positions as they were sorted. */
export enum Motion {
  /** The column of ids, which are doubles. */
  IdColumn = 6,
  /** Two arrays: the low and high words of the ids. */
  Ids = 7,
  /** Three arrays of fixed-point coordinates, and the same again as one vector a particle. */
  Axes = 9,
  Positions = 12,
  /** √(2D δt) of each particle, and of each species. */
  Spreads = 13,
  SpeciesSpreads = 14,
  Lists = 15,
  ListCount = 16,
  /** The address of each thread's `Share`. */
  Shares = 17,
  /** Two words. */
  Step = 18,
  /** Five words. */
  Key = 20,
  /** For each axis, all ones if it has walls. */
  Walls = 25,
  /** The drift for one unit of force, over the squared spread. */
  Mobility = 28,
  /** Squares: of the longest drift in one step, and of the longest travel for which the lists hold. */
  LongestDrift = 29,
  LongestTravel = 30,
  /** Any thread may set these flags. They have a cache line to themselves. */
  Overlap = 32,
  Stale = 33,
  /** 1 more than the entry of a particle that drifted too far. */
  Thrown = 34,
  Words = 48,
}

/** The pairs that one `Law` may need before the next sort. */
export enum List {
  Law,
  /** The `Cells` of the particles whose marks meet the mask, and how far apart a listed pair may be. */
  Cells,
  Marks,
  Mask,
  Reach,
  /** The square of the distance beyond which a pair will seldom come into range. */
  Seldom,
  /** For a watch, whose marks are ranks: the column of those, and the bits of the pairs that have met. */
  RankColumn,
  Met,
  Words = 8,
}

/** Up to `QUADS_AT_ONCE` consecutive quads of one list. */
export enum Piece {
  List,
  Start,
  End,
  Words,
}

/** One thread's part. */
export enum Share {
  /** A vector for each particle, which is 0 between steps; and a byte for each batch, set if it may have added to that. */
  Forces = 0,
  Touched = 1,
  /** The room for its quads, and a flag for when that was too little. */
  Quads = 2,
  Limit = 3,
  Full = 4,
  Pieces = 5,
  PieceCount = 6,
  /** Room for a batch's noise, and for the `Close` records of a piece. */
  Noise = 7,
  Close = 8,
  /** Its queues of pieces and of batches, each on a cache line of its own. */
  PieceQueue = 16,
  BatchQueue = 32,
  Words = 48,
}
