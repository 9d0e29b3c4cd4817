import { readFileSync, statSync } from 'node:fs';
import { InputError, messageOf } from '../errors.js';

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/** From a text's first bytes: UTF-8, or UTF-16 with or without its byte-order mark. */
export function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xfe && second === 0xff) || first === 0) return 'utf-16be';
  return (first === 0xff && second === 0xfe) || second === 0 ? 'utf-16le' : 'utf-8';
}

/** @param title What to call the file in a message. */
export function readText(path: string, title: string, largestMebibytes: number): string {
  let bytes: Buffer;
  try {
    if (statSync(path).size > largestMebibytes * 2 ** 20) throw new Error(`it is larger than ${largestMebibytes} MiB`);
    bytes = readFileSync(path);
  } catch (error) {
    throw new InputError(`Cannot read ${title}: ${messageOf(error)}.`);
  }
  try {
    return new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes);
  } catch {
    throw new InputError(`Cannot read ${title}: it is neither UTF-8 nor UTF-16 text. Save it as UTF-8.`);
  }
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
