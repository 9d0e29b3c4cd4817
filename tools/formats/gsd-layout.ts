// GSD's file layer: a header, an index with an entry for each chunk of each frame, a list of the chunks' names, and their data.

export const GSD_MAGIC = 0x65df65df65df65dfn;

/** Byte offsets. Locations and counts are 64-bit. */
export const HEADER = {
  index: 8,
  indexEntries: 16,
  names: 24,
  nameSegments: 32,
  schemaVersion: 40,
  version: 44,
  application: 48,
  schema: 112,
  bytes: 256,
};
/** An index entry: a chunk is `rows` × `columns` values of a `type`. */
export const ENTRY = { frame: 0, rows: 8, location: 16, columns: 24, name: 28, type: 30, bytes: 32 };
/** The list of names is counted in segments of this many bytes. In version 1, each name has one. */
export const NAME_SEGMENT = 64;

/** By their numbers, from 1. */
export const GSD_TYPES = [
  Uint8Array,
  Uint16Array,
  Uint32Array,
  BigUint64Array,
  Int8Array,
  Int16Array,
  Int32Array,
  BigInt64Array,
  Float32Array,
  Float64Array,
] as const;
export type GsdArray = (typeof GSD_TYPES)[number]['prototype'];
