// A trajectory is a row of frames. Each is the mark "RPN1", the payload's length, the payload's CRC-32, and the CRC-32
// of those twelve bytes (all little-endian); then the payload, a MessagePack map whose chunks are zlib streams.
import fs from 'node:fs';
import { join } from 'node:path';
import { crc32, deflateSync, inflateSync } from 'node:zlib';
import { z } from 'zod';
import type { ShapedArray } from '../world/arrays.js';
import { readBytes } from './lines.js';
import {
  CHUNK_BYTES,
  fromStoredArray,
  isStoredArray,
  mapValues,
  pack,
  type StoredArray,
  toStoredArray,
  unpack,
} from './packing.js';

export const TRAJECTORY_FILE = 'trajectory.frames';
const MARK = 'RPN1';
const HEADER_BYTES = 16;

export interface Frame {
  readonly time: number;
  readonly stateHash: string;
  /** The world's columns, such as `site.species`. They are decompressed on first use. */
  readonly columns: Readonly<Record<string, ShapedArray>>;
}

export function encodeFrame({ time, stateHash, columns }: Frame): Uint8Array[] {
  const compressed = mapValues(columns, (column) => toStoredArray(column, (chunk) => deflateSync(chunk, { level: 1 })));
  const payload = [...pack({ time, stateHash, columns: compressed })];
  const header = Buffer.alloc(HEADER_BYTES, MARK);
  header.writeUInt32LE(
    payload.reduce((length, piece) => length + piece.length, 0),
    4,
  );
  header.writeUInt32LE(
    payload.reduce((crc, piece) => crc32(piece, crc), 0),
    8,
  );
  header.writeUInt32LE(crc32(header.subarray(0, 12)), 12);
  return [header, ...payload];
}

/**
 * The stored frames of a run, one at a time. A last frame that is still being written, or was cut off, is left out.
 * @throws Error At a damaged frame.
 */
export function* readFrames(runDirectory: string): Generator<Frame> {
  for (const load of listFrames(runDirectory)) yield load();
}

/** For each of those frames, a function that reads it. Only their headers are read here. */
export function* listFrames(runDirectory: string): Generator<() => Frame> {
  const path = join(runDirectory, TRAJECTORY_FILE);
  const { size } = fs.statSync(path);
  for (let next = 0; next + HEADER_BYTES <= size; ) {
    const position = next;
    const damaged = (): Error => new Error(`${path} is damaged in the frame at byte ${position}.`);
    const header = readBytes(path, position, HEADER_BYTES);
    if (header.toString('latin1', 0, 4) !== MARK || crc32(header.subarray(0, 12)) !== header.readUInt32LE(12))
      throw damaged();
    const [length, checksum] = [header.readUInt32LE(4), header.readUInt32LE(8)];
    next += HEADER_BYTES + length;
    if (next > size) return;
    yield () => {
      const payload = readBytes(path, position + HEADER_BYTES, length);
      if (crc32(payload) !== checksum) throw damaged();
      return decodeFrame(payload, damaged);
    };
  }
}

const storedFrame = z.object({
  time: z.number().nonnegative(),
  stateHash: z.string(),
  columns: z.record(z.string(), z.custom<StoredArray>(isStoredArray)),
});

function decodeFrame(payload: Uint8Array, damaged: () => Error): Frame {
  const orDamaged = <Result>(decode: () => Result): Result => {
    try {
      return decode();
    } catch {
      throw damaged();
    }
  };
  const stored = orDamaged(() => storedFrame.parse(unpack(payload)));
  const inflate = (chunk: Uint8Array): Uint8Array => inflateSync(chunk, { maxOutputLength: CHUNK_BYTES });
  let columns: Frame['columns'] | undefined;
  return {
    time: stored.time,
    stateHash: stored.stateHash,
    get columns() {
      columns ??= orDamaged(() => mapValues(stored.columns, (column) => fromStoredArray(column, inflate)));
      return columns;
    },
  };
}
