import { bytesOf } from '../world/arrays.js';

/** An array of doubles in NumPy's format, version 1.0. `shape` lists the axes' lengths, slowest first. */
export function encodeNpy(data: Float64Array, shape: readonly number[]): Uint8Array {
  const description = `{'descr': '<f8', 'fortran_order': False, 'shape': (${shape.join(', ')},), }`;
  // With the ten bytes before it, the description fills a multiple of 64.
  const padded = `${description.padEnd(64 * Math.ceil((description.length + 11) / 64) - 11)}\n`;
  const start = Buffer.from('\x93NUMPY\x01\x00\x00\x00', 'latin1');
  start.writeUInt16LE(padded.length, 8);
  return Buffer.concat([start, Buffer.from(padded), bytesOf(data)]);
}
