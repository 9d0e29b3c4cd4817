// What the Cahn–Hilliard kernel reads, in words, after those of its stencil. The kernel compiles this file too.

export enum Job {
  /** A double. */
  TimeStep = 12,
  /** The species that are stepped: all but the last, which takes the rest. */
  Free = 14,
  /** The addresses of lists of addresses: of all the fractions, of the free species' potentials, and of each thread's rows. */
  Fractions = 15,
  Potentials = 16,
  Benches = 17,
  /** The address of the doubles that give potential i from species j: a weight each for ln(uⱼ/u_last), uⱼ and Δuⱼ. */
  Weights = 18,
  /** The address of a word for each tile: the first step, from 1, after which it had a fraction that was not positive. */
  Faults = 19,
  Words = 20,
}
