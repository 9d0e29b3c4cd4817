// The kernel compiles this file as AssemblyScript too.

/** Bits of a site's contact: which phases it is in or beside. With both it is on the interface. */
export const BESIDE_CONDENSED = 1;
export const BESIDE_DILUTE = 2;
export const ON_INTERFACE = 3;
export const CONTACTS = 4;

/** The kernel counts distances in whole numbers, with 2 to this power to a bin. */
export const BIN_BITS = 12;

/** What a profile adds up for each bin and contact. The last three recur for each species, three places on. */
export enum Term {
  /** Sites × time, and that times their distance. */
  Volume,
  Distance,
  Entropy,
  Density,
  /** The outward displacement of hops, as the kernel counts distance. */
  Flux,
  /** Sites gained by reactions. */
  Production,
}

/** The kernel's record, as positions of 32-bit words. */
export enum Job {
  Beta = 0,
  /** Addresses of each site's distance, its contact, and its standing with the condensed phase. */
  Distances = 4,
  Contacts = 5,
  Standings = 6,
  /** Address of a byte for each species: 1 if the condensate may hold it. */
  Chosen = 7,
  Drives = 8,
  Sums = 9,
  /** The terms of one bin and contact. */
  CellLength = 10,
  Spare = 11,
  Words = 12,
}
