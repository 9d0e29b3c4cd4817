import fs from 'node:fs';
import { Gunzip } from 'fflate';
import { InputError, messageOf } from '../errors.js';
import { encodingOf } from '../scenario/text.js';

const CHUNK_BYTES = 2 ** 16;
const LONGEST_LINE = 2 ** 26;
/** Gzipped text may swell to this many bytes, and beyond that by this factor. Trajectories swell less than tenfold. */
const FREE_SWELLING = 2 ** 24;
const MOST_SWELLING = 100;

/** So many bytes of a file from a position, or as many as there are. The file is not kept open, so any number can be read at once. */
export function readBytes(path: string, position: number, length: number): Buffer<ArrayBuffer> {
  let descriptor: number | undefined;
  try {
    descriptor = fs.openSync(path, 'r');
    const bytes = Buffer.alloc(Math.max(0, Math.min(length, fs.fstatSync(descriptor).size - position)));
    for (let done = 0, read = 1; done < bytes.length && read > 0; done += read) {
      read = fs.readSync(descriptor, bytes, done, Math.min(bytes.length - done, 2 ** 30), position + done);
    }
    return bytes;
  } catch (error) {
    throw new InputError(`Cannot read ${path}: ${messageOf(error)}.`);
  } finally {
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }
}

/** A file's bytes, decompressed if it is gzipped. */
function* chunksOf(path: string): Generator<Uint8Array> {
  const inflated: Uint8Array[] = [];
  const gunzip = readBytes(path, 0, 2).toString('hex') === '1f8b' && new Gunzip((chunk) => inflated.push(chunk));
  let swollen = 0;
  for (let position = 0, ended = false; !ended; position += CHUNK_BYTES) {
    const chunk = readBytes(path, position, CHUNK_BYTES);
    ended = chunk.length < CHUNK_BYTES;
    try {
      if (gunzip) gunzip.push(chunk, ended);
    } catch (error) {
      throw new InputError(`Cannot decompress ${path}: ${messageOf(error)}.`);
    }
    swollen += inflated.reduce((sum, { length }) => sum + length, 0);
    if (swollen > FREE_SWELLING + MOST_SWELLING * (position + chunk.length))
      throw new InputError(
        `${path} swells more than ${MOST_SWELLING}-fold. If it is what you expect, decompress it first.`,
      );
    yield* (gunzip ? inflated.splice(0) : [chunk]).filter(({ length }) => length > 0);
  }
}

/**
 * A text file's lines, one at a time.
 * @param growing Whether it may still be being written, so that a last line without its end is left out.
 */
export function* linesOf(path: string, growing = false): Generator<string> {
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  let rest = '';
  for (const chunk of chunksOf(path)) {
    decoder ??= new TextDecoder(encodingOf(chunk));
    const text = decoder.decode(chunk, { stream: true });
    // A return at the very end may yet be followed by its line feed.
    const lines = /[\r\n]/.test(text) ? (rest + text).split(/\r\n|\n|\r(?!$)/) : [rest + text];
    rest = lines.pop() as string;
    if (rest.length > LONGEST_LINE)
      throw new InputError(`${path} has a line of more than ${LONGEST_LINE} characters. Is it a text file?`);
    yield* lines;
  }
  if (rest && !growing) yield rest.replace(/\r$/, '');
}
