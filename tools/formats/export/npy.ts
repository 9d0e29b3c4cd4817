import type { AppendFile } from '../../../engine/storage/files.js';
import { npyHeader, npyType } from '../../../engine/storage/npy.js';
import { bytesOf, dtypeOf } from '../../../engine/world/arrays.js';
import type { Scene } from '../../library/stored-run.js';

const RECORD = "[('time', '<f8'), ('id', '<i8'), ('species', '<i8'), ('x', '<f8'), ('y', '<f8'), ('z', '<f8')]";
const RECORD_BYTES = 48;

/**
 * A lattice is one array of species, with the frames along its first axis. Its times, and each other field, go into files
 * beside it. Particles, whose number may change, are one record each in each frame.
 * @param open Opens the file with this suffix before its extension.
 */
export function writeNpy(open: (suffix: string) => AppendFile, scenes: Iterable<Scene>): void {
  const arrays = new Map<string, { file: AppendFile; type: string; shape: number[] }>();
  const append = (suffix: string, type: string, rows: number, rowShape: readonly number[], bytes: Uint8Array): void => {
    const array = arrays.get(suffix) ?? { file: open(suffix), type, shape: [0, ...rowShape] };
    if (!arrays.has(suffix)) array.file.append(npyHeader(type, array.shape));
    arrays.set(suffix, array);
    array.shape[0] += rows;
    array.file.append(bytes);
  };
  for (const { time, view, fields } of scenes) {
    const [rows, rowShape] = view.kind === 'grid' ? [1, view.lattice.shape] : [view.id.length, []];
    for (const [field, data] of Object.entries(fields))
      append(`.${field.replace(/[^\p{L}\d_.-]/gu, '_')}`, npyType(dtypeOf(data)), rows, rowShape, bytesOf(data));
    if (view.kind === 'grid') {
      append('', npyType('uint8'), rows, rowShape, view.species);
      append('.times', npyType('float64'), 1, [], bytesOf(Float64Array.of(time)));
      continue;
    }
    const records = Buffer.alloc(RECORD_BYTES * rows);
    for (let row = 0, at = 0; row < rows; row++) {
      at = records.writeDoubleLE(time, at);
      for (const whole of [view.id[row], view.species[row]]) at = records.writeBigInt64LE(BigInt(whole), at);
      for (const axis of [view.x, view.y, view.z]) at = records.writeDoubleLE(axis[row], at);
    }
    append('', RECORD, rows, rowShape, records);
  }
  for (const { file, type, shape } of arrays.values()) file.rewrite(0, npyHeader(type, shape));
}
