import { createRequire } from 'node:module';
import { join } from 'node:path';
import { InputError } from '../../../engine/errors.js';
import { csvLine } from '../../../engine/storage/csv.js';
import { writeAtomically } from '../../../engine/storage/files.js';
import { drawSurface } from '../../../systems/membrane/pictures.js';
import { drawCells, drawGrid, drawPoints, encodePng, type Picture } from '../../../systems/observables/pictures.js';
import { SpeciesList } from '../../../systems/species.js';
import type { Scene } from '../../library/stored-run.js';

const DEFAULT_PIXELS = 600;
const MILLISECONDS_A_FRAME = 100;

export interface PictureOptions {
  /** The most pixels along a picture's longer side. The default is 600. */
  readonly pixels?: number;
  /** The species of the particles to draw. By default, those that the run's `snapshot` draws. */
  readonly species?: readonly string[];
  /** In three dimensions, the z of a lattice's slice. By default, the middle. */
  readonly layer?: number;
  /** A field to draw in place of a lattice's species, as `component.field`. On a grid, by default the mixture or the first. */
  readonly field?: string;
}

export type Style = PictureOptions & { readonly diameter?: number };

export function frameName(place: number, extension: string): string {
  return `frame-${String(place).padStart(6, '0')}.${extension}`;
}

function pictureOf(
  { view, fields }: Scene,
  { pixels = DEFAULT_PIXELS, species, layer, field, diameter = 1 }: Style,
): Picture {
  if (view.kind === 'points' && view.triangles) return drawSurface(view, fields, { pixels, field });
  if (view.kind === 'points')
    return drawPoints(view, { mask: new SpeciesList(view.names).maskOf(species), pixels, diameter });
  const [width, height, layers] = view.lattice.size;
  if ((layer ?? 0) >= layers)
    throw new InputError(`--layer ${layer} is outside the lattice. Use at most ${layers - 1}.`);
  const style = { scale: Math.max(1, Math.floor(pixels / Math.max(width, height))), maxPixels: pixels, layer };
  return field !== undefined || view.spacing ? drawCells(view, fields, { ...style, field }) : drawGrid(view, style);
}

/** Numbered in order, as tools that make films want them, with a table of their times. */
export function writePngFrames(directory: string, scenes: Iterable<Scene>, style: Style): void {
  const rows: string[] = [];
  for (const scene of scenes) {
    const file = frameName(rows.length, 'png');
    writeAtomically(join(directory, file), [encodePng(pictureOf(scene, style))]);
    rows.push(csvLine([scene.time, file]));
  }
  writeAtomically(join(directory, 'frames.csv'), [csvLine(['time', 'file']), ...rows]);
}

export function* animatedGif(scenes: Iterable<Scene>, style: Style): Generator<Uint8Array> {
  // The package's named exports are visible only to `require`.
  const { GIFEncoder, quantize, applyPalette }: typeof import('gifenc') = createRequire(import.meta.url)('gifenc');
  const encoder = GIFEncoder();
  for (const scene of scenes) {
    const { width, height, data, palette: given } = pictureOf(scene, style);
    const rgba = given
      ? data
      : new Uint8Array(4 * width * height).map((_, at) => (at % 4 === 3 ? 255 : data[at - (at >> 2)]));
    const palette = given ?? quantize(rgba, 256);
    encoder.writeFrame(given ? data : applyPalette(rgba, palette), width, height, {
      palette,
      delay: MILLISECONDS_A_FRAME,
    });
    yield encoder.bytesView();
    encoder.stream.reset();
  }
  encoder.finish();
  yield encoder.bytesView();
}
