import { bytesOf, type Dtype, dtypeOf, type NumericArray } from '../world/arrays.js';

export const NPY_MAGIC = '\x93NUMPY';
/** Every header has this length, so that one can be written again once the shape is known. */
const HEADER_BYTES = 256;

/** As a Python literal, such as '<f8'. */
export function npyType(dtype: Dtype): string {
  return `'<${dtype[0]}${Number(dtype.replace(/\D/g, '')) / 8}'`;
}

/** The start of a file in NumPy's format, version 1.0. `shape` lists the axes' lengths, slowest first. */
export function npyHeader(type: string, shape: readonly number[]): Uint8Array {
  const description = `{'descr': ${type}, 'fortran_order': False, 'shape': (${shape.join(', ')},), }`;
  const header = Buffer.from(`${NPY_MAGIC}\x01\x00\x00\x00${description.padEnd(HEADER_BYTES - 11)}\n`, 'latin1');
  header.writeUInt16LE(HEADER_BYTES - 10, 8);
  return header;
}

export function encodeNpy(data: NumericArray, shape: readonly number[]): Uint8Array {
  return Buffer.concat([npyHeader(npyType(dtypeOf(data)), shape), bytesOf(data)]);
}
