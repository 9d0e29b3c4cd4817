// Kernels compile this file as AssemblyScript too.

/** One event, as positions of 32-bit words. */
export enum Logged {
  /** ΔE, a double. */
  Energy = 0,
  /** The site or particle; −1 for one that is created. */
  Site = 2,
  /** The second of a pair, or −1. */
  Partner = 3,
  /** On a lattice, four bytes, lowest first: the site's species before and after, then the partner's. */
  Change = 4,
  /** 2 × the pathway, plus 1 for its reverse. */
  Way = 5,
  Words = 6,
}
