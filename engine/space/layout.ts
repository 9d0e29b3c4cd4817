// Kernels compile this file as AssemblyScript too. Each enum is a record, as positions of 32-bit words.
//
// A kernel's coordinates are 32-bit fixed point over the box's period, so wrapping is overflow, and the difference of two
// is exact and is to the nearest image. A point's label, from 0 to 31, is held as a word with that bit set.

/** A point with this label, or any from 32 up, is hidden from every search. */
export const HIDDEN = 255;

/** Arrays of words have room for so many more than they hold, so that a vector can overhang their end. */
export const OVERHANG = 8;

export enum Points {
  /** Three doubles each: the length of a fixed-point unit along each axis, and its inverse. */
  Unit = 0,
  PerLength = 6,
  Count = 12,
  /** What they are made from: three arrays of doubles, and one of bytes. */
  Columns = 13,
  Labels = 16,
  /** Three arrays. */
  Axes = 17,
  Bits = 20,
  Words = 22,
}

/** Points sorted by cell, with x running fastest. */
export enum Cells {
  Count = 0,
  /** The entries from this one on came after the sort, and are in no cell. */
  Sorted = 1,
  /** The number of cells along each of three axes. */
  Along = 2,
  /** As for `Points`, in single precision. */
  Unit = 5,
  PerLength = 8,
  /** How far, along an axis, an entry may be from where it was sorted. */
  Slack = 11,
  Axes = 12,
  Bits = 15,
  /** Each entry's point, and each point's entry or −1. */
  Index = 16,
  EntryOf = 17,
  /** The first entry of each cell, and the end of the last. */
  Starts = 18,
  Words = 20,
}

/** One thread's search. */
export enum Found {
  /** For each point found: its index, its squared distance, and its label's bit. */
  Index,
  Squared,
  Bits,
  /** For each group of four candidates: its first entry, the end of its row, and a vector of squared distances. */
  Firsts,
  Ends,
  Distances,
  /** For each set of four lanes, the shuffle that moves those to the front. */
  Packing,
  Words,
}
