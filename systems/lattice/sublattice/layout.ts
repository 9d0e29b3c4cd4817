// The records that the solver writes and its kernel reads, as positions of 32-bit words.
// The kernel compiles this file as AssemblyScript.

/** Everything that stays the same from pass to pass. */
export enum Job {
  SizeX,
  SizeY,
  SizeZ,
  PeriodicX,
  /** 1; or `STRIPS` if the copy is sliced, and then the sizes are those of one strip. */
  Strips,
  RowsPerTile,
  /** Address of the world's species column. */
  Species,
  /** Address of the row table's entry for y = z = 0. An entry is the address of a row of the working copy. */
  RowTable,
  /** Bytes from one z to the next in the row table. */
  RowTableLayer,
  /** Bytes from one quarter of a row to the next. */
  QuarterBytes,
  /** Addresses of β × the contact energies, and of β × the site energies. */
  Contacts,
  SiteEnergies,
  /** Address of the first of 16 zero bytes that follow a quarter's length of 0xff bytes. */
  EndOfMask,
  /** Address of a `Scratch` record for each thread. */
  Scratch,
  /** Address of a `Pass` record for each phase. */
  Passes,
  Words,
}

/** Addresses of one thread's working space, each large enough for any tile. */
export enum Scratch {
  Rows,
  RandomBytes,
  Undecided,
  Words,
}

/** Bytes of an entry in the list of a tile's rows, and in the list of its undecided vectors. */
export const ROW_ENTRY_BYTES = 8;
export const UNDECIDED_ENTRY_BYTES = 16;

export enum PassKind {
  Pack,
  Unpack,
  Moves,
  Evaporate,
}

/** A row's anchors form at most this many runs. The sites of a run are four apart, so they lie side by side. */
export const MAX_RUNS = 4;

/** A run is its first x and its count. A count of 0 ends the list. */
export const RUN_LIST_WORDS = 2 * MAX_RUNS + 2;

export enum Pass {
  Kind = 0,
  /** Address of a `Pattern`, or of an `Evaporation`. */
  Subject = 1,
  OriginY = 2,
  OriginZ = 3,
  /** 128 random bits. */
  Seed = 4,
  /** The list of runs in rows of stagger 0, then that in rows of stagger 1. */
  Runs = 8,
  Words = 28,
}

/** A stencil holds the anchor, its partner, and up to ten neighbours. */
export const STENCIL_SLOTS = 12;

/** One kind of move, and how its anchors are spread. */
export enum Pattern {
  IsSwap = 0,
  /** Real neighbours: of each end for a swap, of the site for a flip. */
  Neighbours = 1,
  /** The same, padded to a number for which there is a compiled loop. */
  PaddedNeighbours = 2,
  /** The partner's step along x. */
  PartnerX = 3,
  /** Addresses of each row's and each layer's stagger, counted from the origin; negative where there are no anchors. */
  StaggerY = 4,
  StaggerZ = 5,
  /** Address of a `Thresholds` record, or on a sliced copy of an `Odds` record. */
  Thresholds = 6,
  /** Address of the species that each species may flip to. */
  Proposals = 7,
  /** For each slot of the stencil, bytes from the anchor's entry in the row table to the slot's. */
  RowSteps = 8,
  /** For each x mod 4 of the anchor, and each slot, the slot's place in its row less the anchor's x div 4. */
  Columns = 20,
  Words = 68,
}

/** The top byte of the acceptance probability, less 128 so that it compares as signed, for each neighbourhood. */
export enum Thresholds {
  /** Whether the short table decides every move. */
  UseShort = 0,
  /** Added to a neighbourhood's short key before the look-up. */
  Bias = 1,
  /** Address of the full table. */
  Full = 2,
  /** The short table's 16 bytes. */
  Short = 4,
  Words = 8,
}

/** The full table knows the neighbourhoods made of the first four species. */
export const TABLED_SPECIES = 4;
/** The full table's key counts species 1 once and species 2 this often, which keeps every count apart. */
export const SECOND_SPECIES_WEIGHT = 12;

/** A sliced copy has a strip for each bit of a byte. */
export const STRIPS = 8;
export const MOST_DIGITS = 6;

/** The acceptance probabilities of sliced swaps. */
export enum Odds {
  /** How many binary digits of a uniform number are drawn for every swap. */
  Digits = 0,
  /** A vector for each of the low half of those digits of the cheapest climb's probability, lowest first, and one more: all ones where it differs from the digit before. */
  Turns = 4,
  /** By |A − B| − 1, plus 8 if the species are two apart: the probability of a tied swap, as a 64-bit count of 2⁻⁶³. */
  Remainders = 20,
  Words = 52,
}

/** A vector of sliced swaps of which some are tied. */
export enum Ties {
  Lanes = 0,
  /** The three digits of |A − B| − 1. */
  Excess = 4,
  TwoApart = 16,
  /** Addresses, in the first plane. */
  Anchors = 20,
  Partners = 21,
  Words = 24,
}

/** Positions of doubles. */
export enum Evaporation {
  Species,
  Rate,
  /** For each species, the probability of becoming it or an earlier one. */
  CumulativeShares,
}

/**
 * The probability that an anchor's move is attempted. Were it 1, moves that cost nothing would happen in lockstep all
 * over the lattice, and some states could never be reached.
 */
export const ATTEMPT_PROBABILITY = 0.9375;
export const SLICED_ATTEMPT_PROBABILITY = 0.984375;
