import { closeSync, openSync, readSync } from 'node:fs';
import { InputError, messageOf } from '../errors.js';

const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
/** A number with Fortran's D before its exponent, which no name or other number runs into. */
const FORTRAN = /(?<![\p{L}\d_.])(\d+(?:\.\d*)?|\.\d+)[dD]([+-]?\d+)(?![\p{L}\d_])/gu;

/** From a text's first bytes: UTF-8, or UTF-16 with or without its byte-order mark. */
export function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xfe && second === 0xff) || first === 0) return 'utf-16be';
  return (first === 0xff && second === 0xfe) || second === 0 ? 'utf-16le' : 'utf-8';
}

/** @param title What to call the file in a message. */
export function readText(path: string, title: string, largestMebibytes: number): string {
  let bytes: Buffer;
  try {
    bytes = readAtMost(path, largestMebibytes * 2 ** 20 + 1);
    if (bytes.length > largestMebibytes * 2 ** 20) throw new Error(`it is larger than ${largestMebibytes} MiB`);
  } catch (error) {
    throw new InputError(`Cannot read ${title}: ${messageOf(error)}.`);
  }
  try {
    return new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes);
  } catch {
    throw new InputError(`Cannot read ${title}: it is neither UTF-8 nor UTF-16 text. Save it as UTF-8.`);
  }
}

/** A pipe or a device does not know its size. */
function readAtMost(path: string, length: number): Buffer {
  const bytes = Buffer.allocUnsafe(length);
  const descriptor = openSync(path, 'r');
  try {
    let filled = 0;
    for (let read = 1; read > 0 && filled < length; filled += read)
      read = readSync(descriptor, bytes, filled, length - filled, null);
    return bytes.subarray(0, filled);
  } finally {
    closeSync(descriptor);
  }
}

/** With 1.0e-4 for each 1.0D-4. */
export function withPlainExponents(text: string): string {
  return text.replace(FORTRAN, '$1e$2');
}

export function unquoted(cell: string): string {
  return cell
    .trim()
    .replace(/^"(.*)"$/, '$1')
    .trim();
}

/** NaN for a cell that is no number. A decimal comma, and Fortran's D for an exponent, are understood. */
export function numberIn(cell: string): number {
  if (NUMBER.test(cell)) return Number(cell);
  const plain = unquoted(cell).replace(',', '.').replace(/d/i, 'e').replaceAll('−', '-');
  return NUMBER.test(plain) ? Number(plain) : Number.NaN;
}
