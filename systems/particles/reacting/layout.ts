// Kernels compile this file as AssemblyScript too. Its records are written as those of `../layout.ts` are.

/** A `Job` that measures, around each particle, what its rates depend on. */
export enum Survey {
  /** One for each species. */
  Sights = 6,
  /** Each particle's readings, and how many there is room for. */
  Readings = 7,
  Stride = 8,
  Words = 10,
}

/** What a particle of one species looks for. One search serves all its probes. */
export enum Sight {
  Radius,
  Mask,
  Probes,
  ProbeCount,
  Words,
}

/** One reading. */
export enum Probe {
  /** Its pair energy if it were of this species; or −1 for the number within a radius that meet a mask. */
  EnergyAs,
  Radius,
  Mask,
  Words,
}
