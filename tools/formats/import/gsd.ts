import { InputError } from '../../../engine/errors.js';
import { byAxis } from '../../../engine/space/geometry.js';
import { sizeOf } from '../../../engine/storage/files.js';
import { readBytes } from '../../../engine/storage/lines.js';
import { ENTRY, GSD_MAGIC, GSD_TYPES, type GsdArray, HEADER, NAME_SEGMENT } from '../gsd-layout.js';
import { Labels, MOST_POINTS, type PointFrame } from './frame.js';

interface Chunk {
  readonly rows: number;
  readonly columns: number;
  read(): GsdArray;
}

/** HOOMD's schema, in versions 1 and 2 of the file layer. A chunk that a frame lacks is as in the first frame. */
export function* readGsd(path: string): Generator<PointFrame> {
  const frames = indexOf(path);
  const labels = new Labels(path, 0);
  for (const chunks of frames.values()) {
    const chunkOf = (name: string): Chunk | undefined => chunks.get(name) ?? frames.get(0)?.get(name);
    const numbers = (chunk?: Chunk): Float64Array | undefined =>
      chunk && Float64Array.from(chunk.read() as ArrayLike<number>, Number);
    const [count] = numbers(chunkOf('particles/N')) ?? [0];
    if (!Number.isInteger(count) || count < 0 || count > Math.min(MOST_POINTS, sizeOf(path) ?? 0)) throw damaged(path);
    const perParticle = (name: string, columns: number): Float64Array | undefined => {
      const chunk = chunkOf(name);
      return chunk?.rows === count && chunk.columns === columns ? numbers(chunk) : undefined;
    };
    const box = numbers(chunkOf('configuration/box')) ?? [1, 1, 1, 0, 0, 0];
    const flat = numbers(chunkOf('configuration/dimensions'))?.[0] === 2 || box[2] === 0;
    const size = byAxis((axis) => (flat && axis === 2 ? 1 : box[axis]));
    const corner = [
      (size[0] + box[3] * size[1] + box[4] * size[2]) / 2,
      (size[1] + box[5] * size[2]) / 2,
      flat ? 0 : size[2] / 2,
    ];
    const images = perParticle('particles/image', 3);
    const centred = perParticle('particles/position', 3) ?? new Float64Array(3 * count);
    const positions = centred.map(
      (value, place) => value + corner[place % 3] + (images?.[place] ?? 0) * size[place % 3],
    );

    const types = chunkOf('particles/types');
    const typeNumbers = (types ? namesOf(types) : ['A']).map((name) => labels.numberOf(name));
    const typeIds = perParticle('particles/typeid', 1) ?? new Float64Array(count);
    if (typeIds.some((type) => typeNumbers[type] === undefined) || !positions.every(Number.isFinite))
      throw damaged(path);
    yield {
      labels,
      kinds: Uint8Array.from(typeIds, (type) => typeNumbers[type]),
      id: perParticle('log/particles/id', 1),
      positions,
      cell: { size, periodic: [true, true, true], leans: box.slice(3).some((tilt: number) => tilt !== 0), flat },
      // HOOMD stores images only in the first frame, unless it is asked to.
      unwrapped: chunks.has('particles/image'),
      step: numbers(chunkOf('configuration/step'))?.[0] ?? 0,
      time: numbers(chunkOf('log/time'))?.[0],
    };
  }
}

function damaged(path: string): InputError {
  return new InputError(`${path} is damaged, or has been cut short.`);
}

function namesOf(chunk: Chunk): string[] {
  const bytes = Buffer.from(chunk.read().buffer);
  return Array.from(
    { length: chunk.rows },
    (_, row) => bytes.toString('utf8', row * chunk.columns, (row + 1) * chunk.columns).split('\0')[0],
  );
}

/** Each frame's chunks, by name. */
function indexOf(path: string): Map<number, Map<string, Chunk>> {
  const exactly = (position: number, length: number): Buffer<ArrayBuffer> => {
    const bytes = position >= 0 && Number.isSafeInteger(position + length) && readBytes(path, position, length);
    if (!bytes || bytes.length < length) throw damaged(path);
    return bytes;
  };
  const long = (bytes: Buffer, at: number): number => Number(bytes.readBigUInt64LE(at));
  const header = exactly(0, HEADER.bytes);
  const version = header.readUInt32LE(HEADER.version) >> 16;
  if (header.readBigUInt64LE(0) !== GSD_MAGIC) throw new InputError(`${path} is not a GSD file.`);
  if (version > 2 || !header.toString('latin1', HEADER.schema).startsWith('hoomd\0')) {
    throw new InputError(`${path} is not in HOOMD's schema, in version 1 or 2 of GSD.`);
  }
  const nameList = exactly(long(header, HEADER.names), long(header, HEADER.nameSegments) * NAME_SEGMENT).toString(
    'latin1',
  );
  const names =
    version < 2 ? (nameList.match(/.{64}/gs) ?? []).map((segment) => segment.split('\0')[0]) : nameList.split('\0');

  const index = exactly(long(header, HEADER.index), long(header, HEADER.indexEntries) * ENTRY.bytes);
  const frames = new Map<number, Map<string, Chunk>>();
  for (let at = 0; at < index.length && long(index, at + ENTRY.location) !== 0; at += ENTRY.bytes) {
    const [frame, rows, location] = [ENTRY.frame, ENTRY.rows, ENTRY.location].map((field) => long(index, at + field));
    const columns = index.readUInt32LE(at + ENTRY.columns);
    const type = GSD_TYPES[index[at + ENTRY.type] - 1] ?? Uint8Array;
    if (columns === 0) throw damaged(path);
    const chunks = frames.get(frame) ?? new Map<string, Chunk>();
    frames.set(frame, chunks);
    chunks.set(names[index.readUInt16LE(at + ENTRY.name)], {
      rows,
      columns,
      read: () => new type(exactly(location, rows * columns * type.BYTES_PER_ELEMENT).buffer),
    });
  }
  return frames;
}
