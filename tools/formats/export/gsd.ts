import { RIPEN_VERSION } from '../../../engine/package.js';
import type { AppendFile } from '../../../engine/storage/files.js';
import { bytesOf } from '../../../engine/world/arrays.js';
import type { Scene } from '../../library/stored-run.js';
import { ENTRY, GSD_MAGIC, GSD_TYPES, type GsdArray, HEADER, NAME_SEGMENT } from '../gsd-layout.js';
import { atomsOf } from './atoms.js';

type Chunk = [name: string, data: GsdArray, columns: number];

/** Version 2.0 of the file layer, with version 1.4 of HOOMD's schema. */
export function writeGsd(file: AppendFile, scenes: Iterable<Scene>): void {
  const names: string[] = [];
  const index: Buffer[] = [];
  file.append(Buffer.alloc(HEADER.bytes));
  let frame = 0;
  for (const scene of scenes) {
    // Every frame has the same chunks in the same order, so the index is sorted as it must be.
    for (const [name, data, columns] of chunksOf(scene)) {
      if (!names.includes(name)) names.push(name);
      const entry = Buffer.alloc(ENTRY.bytes);
      entry.writeBigUInt64LE(BigInt(frame), ENTRY.frame);
      entry.writeBigUInt64LE(BigInt(data.length / columns), ENTRY.rows);
      entry.writeBigInt64LE(BigInt(file.length), ENTRY.location);
      entry.writeUInt32LE(columns, ENTRY.columns);
      entry.writeUInt16LE(names.indexOf(name), ENTRY.name);
      entry.writeUInt8(1 + GSD_TYPES.findIndex((type) => data instanceof type), ENTRY.type);
      if (data.length > 0) index.push(entry);
      file.append(bytesOf(data));
    }
    frame++;
  }

  const header = Buffer.alloc(HEADER.bytes);
  const nameList = Buffer.from(`${names.join('\0')}\0\0`);
  const segments = Math.ceil(nameList.length / NAME_SEGMENT);
  header.writeBigUInt64LE(GSD_MAGIC);
  header.writeBigUInt64LE(BigInt(file.length), HEADER.index);
  header.writeBigUInt64LE(BigInt(index.length), HEADER.indexEntries);
  for (const entry of index) file.append(entry);
  header.writeBigUInt64LE(BigInt(file.length), HEADER.names);
  header.writeBigUInt64LE(BigInt(segments), HEADER.nameSegments);
  file.append(Buffer.concat([nameList], segments * NAME_SEGMENT));
  header.writeUInt32LE((1 << 16) | 4, HEADER.schemaVersion);
  header.writeUInt32LE(2 << 16, HEADER.version);
  header.write(`ripen ${RIPEN_VERSION}`, HEADER.application);
  header.write('hoomd', HEADER.schema);
  file.rewrite(0, header);
}

/** HOOMD's box is centred on the origin, and a position must lie below its upper face. */
function chunksOf({ time, step, view, fields }: Scene): Chunk[] {
  const { count, dimensions, size, tilt, species, idOf, positionOf, imageOf } = atomsOf(view);
  const half = [(size[0] + tilt) / 2, size[1] / 2, dimensions === 3 ? size[2] / 2 : 0];
  const [positions, images] = [new Float32Array(3 * count), new Int32Array(3 * count)];
  for (let atom = 0; atom < count; atom++) {
    positions.set(
      positionOf(atom).map((value, axis) =>
        Math.min(value - half[axis], (size[axis] / 2 + Math.abs(tilt)) * (1 - 2 ** -23)),
      ),
      3 * atom,
    );
    images.set(imageOf(atom), 3 * atom);
  }
  const width = 1 + Math.max(...view.names.map((name) => Buffer.byteLength(name)));
  const types = Int8Array.from(Buffer.concat(view.names.map((name) => Buffer.concat([Buffer.from(name)], width))));
  return [
    ['configuration/step', BigUint64Array.of(BigInt(step)), 1],
    ['configuration/dimensions', Uint8Array.of(dimensions), 1],
    ['configuration/box', Float32Array.of(size[0], size[1], 2 * half[2], tilt / size[1], 0, 0), 1],
    ['particles/N', Uint32Array.of(count), 1],
    ['particles/types', types, width],
    ['particles/typeid', Uint32Array.from(species), 1],
    ['particles/position', positions, 3],
    ['particles/image', images, 3],
    ['log/time', Float64Array.of(time), 1],
    ['log/particles/id', Float64Array.from(species, (_, atom) => idOf(atom)), 1],
    ...Object.entries(fields).map(([field, data]): Chunk => [`log/particles/${field}`, data, 1]),
  ];
}
