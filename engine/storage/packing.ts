// Plain MessagePack, written piece by piece so that a large array is never copied whole.
// An array of numbers is stored as { dtype, shape, data }, with its little-endian bytes in a list of chunks.
import { createHash } from 'node:crypto';
import { Packr } from 'msgpackr';
import { isMapping } from '../scenario/forms.js';
import { ARRAY_TYPES, bytesOf, type Dtype, dtypeOf, type NumericArray, ShapedArray } from '../world/arrays.js';

import { memoryLimit } from '../world/memory.js';
import { requirePlain } from './plain.js';

export const CHUNK_BYTES = 2 ** 20;

const packr = new Packr({ useRecords: false, mapsAsObjects: true, encodeUndefinedAsNil: true, int64AsType: 'number' });

const MAP_32 = 0xdf;
const ARRAY_32 = 0xdd;

/** Bytes to store as they are, where a Uint8Array would be stored as an array of numbers. */
export class RawBytes {
  constructor(readonly bytes: Uint8Array) {}
}

export interface StoredArray {
  readonly dtype: Dtype;
  readonly shape: readonly number[];
  readonly data: readonly Uint8Array[];
}

/** `encode` may compress each chunk. */
export function toStoredArray({ data, shape }: ShapedArray, encode = (chunk: Uint8Array) => chunk): object {
  const bytes = bytesOf(data);
  const chunks: RawBytes[] = [];
  for (let start = 0; start < bytes.length; start += CHUNK_BYTES) {
    chunks.push(new RawBytes(encode(bytes.subarray(start, start + CHUNK_BYTES))));
  }
  return { dtype: dtypeOf(data), shape, data: chunks };
}

export function isStoredArray(value: unknown): value is StoredArray {
  return (
    isMapping(value) &&
    Object.hasOwn(ARRAY_TYPES, String(value.dtype)) &&
    Array.isArray(value.shape) &&
    value.shape.every((length) => Number.isInteger(length) && length >= 0) &&
    Array.isArray(value.data) &&
    value.data.every((chunk) => chunk instanceof Uint8Array)
  );
}

export function fromStoredArray(
  { dtype, shape, data }: StoredArray,
  decode = (chunk: Uint8Array) => chunk,
): ShapedArray {
  const length = shape.reduce((product, axis) => product * axis, 1);
  const mismatch = new Error('an array does not match its shape');
  if (length * ARRAY_TYPES[dtype].BYTES_PER_ELEMENT > data.length * CHUNK_BYTES) throw mismatch;
  if (length * ARRAY_TYPES[dtype].BYTES_PER_ELEMENT > memoryLimit())
    throw new Error('an array is larger than the memory');
  const array = new ARRAY_TYPES[dtype](length);
  let filled = 0;
  for (const chunk of data) {
    const bytes = decode(chunk);
    if (filled + bytes.length > array.byteLength) throw mismatch;
    bytesOf(array).set(bytes, filled);
    filled += bytes.length;
  }
  if (filled !== array.byteLength) throw mismatch;
  return new ShapedArray(array, shape);
}

/** The encoding of a value, in pieces. Use each piece before asking for the next. */
export function* pack(value: unknown): Generator<Uint8Array> {
  if (value instanceof RawBytes) {
    yield* packBytes(value.bytes);
  } else if (value instanceof ShapedArray) {
    yield* pack(toStoredArray(value));
  } else if (ArrayBuffer.isView(value)) {
    yield* pack(new ShapedArray(value as NumericArray, [(value as NumericArray).length]));
  } else if (Array.isArray(value) && value.some((item) => typeof item === 'object')) {
    yield header(ARRAY_32, value.length);
    for (const item of value) yield* pack(item);
  } else if (isMapping(value)) {
    if (![Object.prototype, null].includes(Object.getPrototypeOf(value))) {
      throw new TypeError(`A ${value.constructor.name} cannot be stored. Save plain objects, lists and typed arrays.`);
    }
    const entries = Object.entries(value).filter(([, item]) => item !== undefined);
    yield header(MAP_32, entries.length);
    for (const item of entries.flat()) yield* pack(item);
  } else {
    yield packr.pack(value);
  }
}

const BIN_32 = 0xc6;

function* packBytes(bytes: Uint8Array): Generator<Uint8Array> {
  yield header(BIN_32, bytes.length);
  yield bytes;
}

function header(type: number, length: number): Uint8Array {
  const bytes = Buffer.alloc(5, type);
  bytes.writeUInt32BE(length, 1);
  return bytes;
}

/** Decodes one value. Arrays stay in their stored form. */
export function unpack(bytes: Uint8Array): unknown {
  requirePlain(bytes);
  return packr.unpack(bytes);
}

/** A decoded value with its stored arrays turned back into typed arrays. */
export function revive(value: unknown): unknown {
  if (isStoredArray(value)) return fromStoredArray(value).data;
  if (Array.isArray(value)) return value.map(revive);
  return isMapping(value) ? mapValues(value, revive) : value;
}

export function mapValues<From, To>(
  record: Readonly<Record<string, From>>,
  map: (value: From) => To,
): Record<string, To> {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, map(value)]));
}

/** SHA-256 of a value's encoding, in hexadecimal. */
export function hashOf(value: unknown): string {
  const hash = createHash('sha256');
  for (const piece of pack(value)) hash.update(piece);
  return hash.digest('hex');
}
