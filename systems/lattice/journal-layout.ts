// Kernels compile this file as AssemblyScript too.

/** One event, as positions of 32-bit words. */
export enum Logged {
  /** ΔE, a double. */
  Energy = 0,
  Site = 2,
  /** The pair's second site, or −1. */
  Partner = 3,
  /** Four bytes, lowest first: the site's species before and after, then the partner's. */
  Change = 4,
  /** 2 × the pathway, plus 1 for its reverse. */
  Way = 5,
  Words = 6,
}
