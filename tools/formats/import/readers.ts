import { InputError } from '../../../engine/errors.js';
import { linesOf, readBytes } from '../../../engine/storage/lines.js';
import { NPY_MAGIC } from '../../../engine/storage/npy.js';
import { GSD_MAGIC } from '../gsd-layout.js';
import { readCsvGrid } from './csv-grid.js';
import type { ForeignFrame, Hints, Reader } from './frame.js';
import { readGsd } from './gsd.js';
import { readLammpsDump } from './lammps-dump.js';
import { readNpy } from './npy.js';
import { readPng } from './png.js';
import { readLammpsData, readSpparksSites } from './sections.js';
import { readXyz } from './xyz.js';

const READERS = {
  xyz: readXyz,
  'lammps-dump': readLammpsDump,
  'lammps-data': readLammpsData,
  gsd: readGsd,
  npy: readNpy,
  png: readPng,
  csv: readCsvGrid,
  spparks: readSpparksSites,
} as const satisfies Record<string, Reader>;

export type ImportFormat = keyof typeof READERS;
export const IMPORT_FORMATS = Object.keys(READERS) as ImportFormat[];

const LINES_TO_TELL = 50;

/** A file's frames, one at a time. By default, its format is told from what it holds. */
export function* readForeignFrames(path: string, format = formatOf(path), hints: Hints = {}): Generator<ForeignFrame> {
  let frames = 0;
  for (const frame of READERS[format](path, hints)) {
    frames++;
    if ('positions' in frame && !frame.positions.every(Number.isFinite))
      throw new InputError(`${path}: Frame ${frames} has a point that is not at a finite place.`);
    yield frame;
  }
  if (frames === 0) throw new InputError(`${path} has no frames.`);
}

export function formatOf(path: string): ImportFormat {
  const opening = readBytes(path, 0, 8);
  if (opening.length === 8 && opening.readBigUInt64LE() === GSD_MAGIC) return 'gsd';
  if (opening.toString('latin1').startsWith(NPY_MAGIC)) return 'npy';
  if (opening.toString('latin1').startsWith('\x89PNG')) return 'png';
  if (/\.[ct]sv(\.gz)?$/i.test(path)) return 'csv';
  const lines: string[] = [];
  for (const line of linesOf(path)) {
    if (line.trim() && lines.push(line.trim()) === LINES_TO_TELL) break;
  }
  const first = lines.find((line) => !line.startsWith('#')) ?? '';
  if (/^ITEM:/i.test(first)) return 'lammps-dump';
  if (/^\d+$/.test(first)) return 'xyz';
  if (lines.some((line) => /^\d+\s+atoms\b/i.test(line))) return 'lammps-data';
  if (lines.some((line) => /^\d+\s+sites\b/i.test(line))) return 'spparks';
  throw new InputError(`Cannot tell what kind of file ${path} is. Give its "format": ${IMPORT_FORMATS.join(', ')}.`);
}
