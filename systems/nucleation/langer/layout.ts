// What the field's kernel reads, in words. The kernel compiles this file as AssemblyScript too.

/** Chains share a vector, one in each lane. */
export const LANES: number = 4;
/** Forest and Ruth's weight, 1/(2 − 2^⅓). */
export const WEIGHT: number = 1.3512071919596578;

/** Forces that have a loop of their own. */
export enum Shape {
  /** From a potential in φ² and φ⁴. */
  EvenQuartic = 0,
  Quartic = 1,
  Any = 2,
}

export enum Draw {
  /** A hybrid Monte Carlo move. */
  Move = 0,
  /** A free field. One that is outside the phase is dropped. */
  Gaussian = 1,
}

export enum Job {
  /** Five words. */
  Key = 0,
  /** Two words. */
  Round = 5,
  Draw = 7,
  /** The steps for which a sample is followed; 0 during the burn-in. */
  Steps = 8,
  /** The mean number in one part of a move. */
  MoveSteps = 9,
  Sites = 10,
  Shape = 11,
  /** The addresses of the coefficients of V/φ² and of V′/φ, in single precision, and how many each has. */
  Energies = 12,
  Slopes = 13,
  Terms = 14,
  /** The addresses of the chains' fields, of their `Tally`s, and of a list of each thread's `Bench`. */
  Fields = 15,
  Tallies = 16,
  Benches = 17,
  /** The doubles in one tally. */
  TallyLength = 18,
  LongestDescent = 19,
  /** These are in single precision. */
  Spacing = 20,
  TimeStep = 21,
  Temperature = 22,
  LowTop = 23,
  HighTop = 24,
  /** Of the free field: the correlation of neighbours, and 1/(1 − that^sites). */
  Correlation = 25,
  Closure = 26,
  Words = 27,
}

/** A chain's sums, in doubles. After them come its escapes, by the last step at which they were inside. */
export enum Tally {
  Samples = 0,
  Accepted = 1,
  Squares = 2,
  Escapes = 3,
}

/** A thread's working space: the addresses of its parts. */
export enum Bench {
  /** A field's vector and a momentum's, in turn, for each site. */
  Motion = 0,
  /** Fields: one that is tested, and one for each step. */
  Descent = 1,
  History = 2,
  /** Four vectors. */
  Noise = 3,
  Words = 4,
}
