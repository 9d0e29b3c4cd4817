// The records that the kinetic methods write and their kernel reads, as positions of 32-bit words. A double takes two.
// The kernel compiles this file as AssemblyScript.

export enum Job {
  Beta = 0,
  /** When a domain that starts afresh does so, and the time up to which it runs. */
  From = 2,
  Until = 4,
  /** A domain pauses when it has drawn this many events in all, null ones too. */
  PauseAt = 6,
  /** Whether domains draw a new waiting time from `From`, or go on with their pending event. */
  Restart = 8,
  /** The turn of the job's first phase, or −1 if there is a single domain. */
  FirstTurn = 9,
  /** Whether to write events down. */
  Logging = 10,
  /** Address of 16 words for each of `EVENTS_AHEAD`, or 0 not to look ahead. */
  LookAhead = 11,
  /** Address of two words for each site: its `Site` bits, and its slot in its class's list. */
  Sites = 12,
  Steps = 13,
  /** Address of 16 words for each border: eight strides to neighbours, 0 for none; then the codes in place of those. */
  Borders = 14,
  SpeciesMask = 15,
  /** Addresses of each signature's energy, or 0 if signatures do not settle that; its class; and its menu. */
  Energies = 16,
  ClassOf = 17,
  Menus = 18,
  Classes = 19,
  /** Address of each class's bound on a site's total rate. */
  ClassRates = 20,
  Contacts = 21,
  SiteEnergies = 22,
  /** Address of the ziggurat's table. */
  Layers = 23,
  /** Address of the `Domain` records. */
  Domains = 24,
  /** Address of each row's domain, as the address of its record, and the sites in a row. */
  DomainOfRow = 25,
  SitesPerRow = 26,
  Words = 28,
}

/** From the lowest, a site's bits are its signature (which starts with its species), its border, and its list's class. */
export const SIGNATURE_MASK = 0xfffff;
export const BORDER_SHIFT = 20;
export const CLASS_SHIFT = 26;
/** The class of a site that can start no move. It is in no list. */
export const NO_CLASS = 63;
export const MAX_CLASSES = 40;

/** Events whose random numbers are dealt together. */
export const EVENTS_AHEAD = 128;

/** A class's list is kept in pages of 2 to this power sites, drawn from its domain's pool. */
export const PAGE_BITS = 6;

/** A range of sites, with its own lists, clock and random numbers. */
export enum Domain {
  /** 128 random bits, and the number of events drawn with them, a double. */
  Seed = 0,
  Drawn = 4,
  /** Of the pending event; or, if the total rate is 0, of the last. */
  Time = 6,
  /** Real events since the record was made. */
  Events = 8,
  Total = 10,
  FirstSite = 12,
  Sites = 13,
  /** Whether `Total`, `Capacities` and `Shares` are out of date. */
  Stale = 14,
  /** Address of each class's table of pages, and the entries in one. */
  Pages = 15,
  PagesPerClass = 16,
  /** Address just past the top of the stack of unused pages. */
  FreePages = 17,
  /** Addresses of the next record of its log, and of the log's end. It pauses when a block's events might not fit. */
  Log = 18,
  EndOfLog = 19,
  /** Address of a `Dealt` record for each of `EVENTS_AHEAD`. */
  Dealt = 20,
  /** Each class's length, and that rounded up. */
  Counts = 24,
  Capacities = 64,
  /** The running sum over the classes of their shares of the total rate, as 64-bit counts of 2⁻⁶³. */
  Shares = 104,
  Words = 192,
}

/** An event's random numbers, of 64 bits each. The wait is the one that follows the event. */
export enum Dealt {
  Class = 0,
  Item = 2,
  Place = 4,
  Wait = 6,
  Words = 8,
}

/** One line of a signature's menu. A uniform number picks the first whose end is above it. */
export enum MenuItem {
  /** The bounds up to and including this line, over the class's bound, as a 64-bit count of 2⁻⁶³. */
  End = 0,
  /** On the rate of each of its moves. */
  Bound = 2,
  /** Address of a `ChannelRecord`; 0 in the last line, which is a null event. */
  Channel = 4,
  Flags = 5,
  Moves = 6,
  Words = 8,
}

/** The bound is the rate itself. */
export const EXACT = 1;
/** The item covers only the neighbours that match, and not all directions. */
export const COUNTED = 2;

/** An exact hop in any direction between two species that neighbours cannot tell apart. It costs nothing. */
export const FREE_HOP = 4;

export enum ChannelRecord {
  Rate = 0,
  Drive = 2,
  /** In the energy of the bond between a pair. */
  MutualChange = 4,
  /** What the change of each site adds to the signatures of its neighbours. */
  FirstChange = 6,
  SecondChange = 7,
  /** As in the journal. */
  Change = 8,
  Way = 9,
  Form = 10,
  /** If so, the site energies have no bearing on its rate. */
  IsExchange = 11,
  /** Addresses of the prefactor's tables. */
  Prefactors = 12,
  FirstWeights = 13,
  SecondWeights = 14,
  IsPair = 15,
  Words = 16,
}
