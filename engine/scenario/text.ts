import { readFileSync, statSync } from 'node:fs';
import { InputError, messageOf } from '../errors.js';

/**
 * Reads UTF-8, or UTF-16 with or without its byte-order mark.
 * @param title What to call the file in a message.
 */
export function readText(path: string, title: string, largestMebibytes: number): string {
  let bytes: Buffer;
  try {
    if (statSync(path).size > largestMebibytes * 2 ** 20) throw new Error(`it is larger than ${largestMebibytes} MiB`);
    bytes = readFileSync(path);
  } catch (error) {
    throw new InputError(`Cannot read ${title}: ${messageOf(error)}.`);
  }
  const [first, second] = bytes;
  const bigEndian = (first === 0xfe && second === 0xff) || first === 0;
  const littleEndian = (first === 0xff && second === 0xfe) || second === 0;
  try {
    return new TextDecoder(bigEndian ? 'utf-16be' : littleEndian ? 'utf-16le' : 'utf-8', { fatal: true }).decode(bytes);
  } catch {
    throw new InputError(`Cannot read ${title}: it is neither UTF-8 nor UTF-16 text. Save it as UTF-8.`);
  }
}
