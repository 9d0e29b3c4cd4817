// Shared with the kernel, which compiles this file as AssemblyScript.

export const MAX_SPECIES = 64;
/** A contact's code is its species, or for a wall this plus the wall's number. */
export const FIRST_WALL_CODE = MAX_SPECIES;
/** Entries in one species' row of the contact energies: the species, six walls, and no neighbour at all. */
export const CONTACT_CODES = 72;
