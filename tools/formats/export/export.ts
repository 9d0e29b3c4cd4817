import fs from 'node:fs';
import { basename, dirname, join, parse, resolve } from 'node:path';
import { z } from 'zod';
import { InputError, messageOf, suggest } from '../../../engine/errors.js';
import { type Controls, checkOptions, warnerOf } from '../../../engine/run/drive.js';
import { AppendFile, fillAtomically, ownFolder, writeAtomically } from '../../../engine/storage/files.js';
import { type Scene, StoredRun } from '../../library/stored-run.js';
import { writeGsd } from './gsd.js';
import { writeNpy } from './npy.js';
import { animatedGif, type PictureOptions, type Style, writePngFrames } from './pictures.js';
import { extendedXyz, lammpsDump, longTable } from './text.js';
import { writeVtk } from './vtk.js';

interface Writer {
  /** Of its file. Without one, it fills a directory. */
  readonly extension?: string;
  write(path: string, scenes: Iterable<Scene>, style: Style): void;
}

const WRITERS = {
  xyz: { extension: 'xyz', write: (path, scenes) => writeAtomically(path, extendedXyz(scenes)) },
  lammps: { extension: 'lammpstrj', write: (path, scenes) => writeAtomically(path, lammpsDump(scenes)) },
  gsd: { extension: 'gsd', write: (path, scenes) => fillAtomically(path, (file) => writeGsd(file, scenes)) },
  vtk: { write: writeVtk },
  npy: { extension: 'npy', write: writeNpyFiles },
  csv: { extension: 'csv', write: (path, scenes) => writeAtomically(path, longTable(scenes)) },
  png: { write: writePngFrames },
  gif: { extension: 'gif', write: (path, scenes, style) => writeAtomically(path, animatedGif(scenes, style)) },
} as const satisfies Record<string, Writer>;

export type ExportFormat = keyof typeof WRITERS;
export const EXPORT_FORMATS = Object.keys(WRITERS) as ExportFormat[];
/** Other names that they go by. */
const ALIASES: Record<string, ExportFormat> = {
  extxyz: 'xyz',
  dump: 'lammps',
  'lammps-dump': 'lammps',
  lammpstrj: 'lammps',
};

export interface ExportOptions extends PictureOptions, Pick<Controls, 'onWarning'> {
  readonly format: ExportFormat;
  /** A new file; for `vtk` and `png`, a new directory. The default is in the run's `exports/`. */
  readonly out?: string;
  /** The stretch whose frames to take. By default, all. */
  readonly from?: number;
  readonly to?: number;
}

export interface Exported {
  readonly path: string;
  readonly frames: number;
}

/** Writes a run's stored frames in another program's format, one at a time. */
export function exportRun(directory: string, options: ExportOptions): Exported {
  checkOptions(options, { pixels: z.int().min(1).max(8192), layer: z.int().min(0) });
  const { from = 0, to = Number.POSITIVE_INFINITY } = options;
  const name = String(options.format).toLowerCase();
  const format = EXPORT_FORMATS.find((known) => known === name || known === ALIASES[name]);
  if (!format) throw new InputError(`There is no format "${options.format}". ${suggest(name, EXPORT_FORMATS)}`);
  const writer: Writer = WRITERS[format];
  const run = new StoredRun(directory, warnerOf(options), ['snapshot']);
  const hasEntities = run.document.space || Object.keys(run.frames.at(-1)?.()?.columns ?? {}).length > 0;
  if (!run.document.space && hasEntities && ['png', 'gif'].includes(format))
    throw new InputError(
      `${directory} has no space to draw. "ripen report" plots it, and the other formats hold its entities.`,
    );
  if (run.frames.length === 0 || !hasEntities)
    throw new InputError(`${directory} has stored no frames. Its tables are CSV files already.`);

  let frames = 0;
  function* scenes(): Generator<Scene> {
    for (const [place, load] of run.frames.entries()) {
      const frame = load();
      if (frame && frame.time > to) break;
      if (!frame || frame.time < from) continue;
      frames++;
      yield run.show(frame, place);
    }
    if (frames === 0)
      throw new InputError(
        `${directory} has no frame in that stretch. "ripen replay --observe trajectory" stores more.`,
      );
  }
  const drawn = run.optionsOf('snapshot') as Style | undefined;
  const style = {
    ...options,
    species: options.species ?? drawn?.species,
    layer: options.layer ?? drawn?.layer,
    field: options.field ?? drawn?.field,
    diameter: drawn?.diameter,
  };
  const path =
    options.out ??
    freePath(join(ownFolder(directory, 'exports'), writer.extension ? 'trajectory' : format), writer.extension);
  publish(path, (draft) => {
    if (!writer.extension) fs.mkdirSync(draft);
    writer.write(draft, scenes(), style);
  });
  return { path, frames };
}

function freePath(stem: string, extension?: string): string {
  for (let number = 1; ; number++) {
    const path = `${stem}${number > 1 ? `-${number}` : ''}${extension ? `.${extension}` : ''}`;
    if (!fs.existsSync(path)) return path;
  }
}

/** Has everything written in a directory of its own and then moves it out, so that a failure leaves nothing and nothing is overwritten. */
function publish(path: string, write: (draft: string) => void): void {
  const parent = dirname(resolve(path));
  const requireFree = (target: string): void => {
    const found = fs.lstatSync(target, { throwIfNoEntry: false });
    if (found && !(found.isDirectory() && fs.readdirSync(target).length === 0))
      throw new InputError(`${target} exists already, and is never overwritten. Choose another --out.`);
  };
  let drafts: string;
  try {
    fs.mkdirSync(parent, { recursive: true });
    drafts = fs.mkdtempSync(join(parent, '.exporting-'));
  } catch (error) {
    throw new InputError(`Cannot write in ${parent}: ${messageOf(error)}. Choose another --out.`);
  }
  try {
    requireFree(path);
    write(join(drafts, basename(resolve(path))));
    const names = fs.readdirSync(drafts);
    for (const name of names) requireFree(join(parent, name));
    for (const name of names) {
      if (fs.existsSync(join(parent, name))) fs.rmdirSync(join(parent, name));
      fs.renameSync(join(drafts, name), join(parent, name));
    }
  } finally {
    fs.rmSync(drafts, { recursive: true, force: true });
  }
}

function writeNpyFiles(path: string, scenes: Iterable<Scene>): void {
  const { dir, name, ext } = parse(path);
  const files: AppendFile[] = [];
  try {
    writeNpy((suffix) => files[files.push(new AppendFile(join(dir, name + suffix + ext))) - 1], scenes);
    for (const file of files) file.sync();
  } finally {
    for (const file of files) file.close();
  }
}
