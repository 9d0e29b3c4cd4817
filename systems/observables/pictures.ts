import { encode } from 'fast-png';
import { InputError, suggest } from '../../engine/errors.js';
import { modulo } from '../../engine/space/geometry.js';
import type { GridView, Kinds, PointView } from '../../engine/space/view.js';
import type { NumericArray } from '../../engine/world/arrays.js';
import { ramp } from '../palette.js';

/** Of a picture of a single row, over its width. */
export const BAND_HEIGHT = 1 / 8;
const BACKGROUND = 250;
/** How far the furthest particles fade into the background. */
const HAZE = 0.55;

export interface Picture {
  readonly width: number;
  readonly height: number;
  /** For each pixel, its place in the palette; or without one, its red, green and blue. */
  readonly data: Uint8Array;
  readonly palette?: Kinds['colors'];
}

interface GridStyle {
  /** Pixels along the side of a site, unless the picture would then be longer than `maxPixels`. */
  readonly scale: number;
  readonly maxPixels: number;
  readonly layer?: number;
}

interface PointStyle {
  /** The species to draw. */
  readonly mask: number;
  readonly pixels: number;
  readonly diameter: number;
}

/** A picture whose pixel values are the species, with y = 0 at the top. */
export function drawGrid({ lattice, species, colors }: GridView, { scale, maxPixels, layer }: GridStyle): Picture {
  const { size, kind, walled } = lattice;
  const sitesPerPixel = Math.ceil((Math.max(size[0], size[1]) * scale) / maxPixels) / scale;
  const [width, height] = [Math.ceil(size[0] / sitesPerPixel), Math.ceil(size[1] / sitesPerPixel)];
  // Each row of a periodic triangular lattice lies half a site to the left of the one before.
  const shear = kind === 'triangular' && !walled[0] ? 0.5 : 0;
  const data = new Uint8Array(width * height);
  for (let row = 0; row < height; row++) {
    const y = Math.floor(row * sitesPerPixel + 1e-9);
    const start = lattice.siteAt(0, y, layer ?? size[2] >> 1);
    for (let column = 0; column < width; column++) {
      data[row * width + column] =
        species[start + modulo(Math.floor(column * sitesPerPixel + shear * y + 1e-9), size[0])];
    }
  }
  return { width, height, data, palette: colors };
}

/** Values as bytes, from 0 for the least to 255 for the greatest. */
export function quantized(values: NumericArray): { bytes: Uint8Array; range: number[] } {
  let [low, high] = [Number.MAX_VALUE, -Number.MAX_VALUE];
  for (const value of values) {
    if (value < low) low = value;
    if (value > high) high = value;
  }
  return {
    bytes: Uint8Array.from(values, (value) => Math.round((255 * (value - low)) / (high - low))),
    range: [low, high],
  };
}

/** By default, the first. */
export function chooseField(
  fields: Readonly<Record<string, NumericArray>>,
  name = Object.keys(fields)[0] ?? '',
): NumericArray {
  if (Object.hasOwn(fields, name)) return fields[name];
  throw new InputError(`There is no field "${name}". ${suggest(name, Object.keys(fields))}`);
}

/** From dark to bright, over the range of these values. A single row is drawn as a band. */
export function drawField(view: GridView, values: NumericArray, style: GridStyle): Picture {
  const colors = Array.from({ length: 256 }, (_, byte) => ramp(byte / 255).map(Math.round));
  const picture = drawGrid({ ...view, species: quantized(values).bytes, colors }, style);
  if (view.lattice.size[1] > 1) return picture;
  const { width, data } = picture;
  const height = Math.ceil(width * BAND_HEIGHT);
  return { ...picture, height, data: new Uint8Array(width * height).map((_, pixel) => data[pixel % width]) };
}

/** Shaded balls, seen along z, with y = 0 at the top. */
export function drawPoints(view: PointView, { mask, pixels, diameter }: PointStyle): Picture {
  const { box, colors } = view;
  const scale = pixels / Math.max(box.size[0], box.size[1]);
  const [width, height] = [0, 1].map((axis) => Math.max(1, Math.round(scale * box.size[axis])));
  const radius = Math.max(0.75, (scale * diameter) / 2);
  const data = new Uint8Array(3 * width * height).fill(BACKGROUND);
  const nearest = new Float32Array(width * height).fill(Number.POSITIVE_INFINITY);
  for (const [particle, species] of view.species.entries()) {
    if (!((mask >> species) & 1)) continue;
    const [x, y, z] = box
      .wrap([view.x[particle], view.y[particle], view.z[particle]])
      .map((coordinate) => scale * coordinate);
    const haze = z && (HAZE * z) / (scale * box.size[2]);
    for (let row = Math.max(0, Math.floor(y - radius)); row < Math.min(height, y + radius); row++) {
      for (let column = Math.max(0, Math.floor(x - radius)); column < Math.min(width, x + radius); column++) {
        const bulge = Math.sqrt(radius ** 2 - (column + 0.5 - x) ** 2 - (row + 0.5 - y) ** 2);
        const pixel = row * width + column;
        if (!(z - bulge < nearest[pixel])) continue;
        nearest[pixel] = z - bulge;
        const light = (1 - haze) * (0.45 + (0.55 * bulge) / radius);
        for (let channel = 0; channel < 3; channel++)
          data[3 * pixel + channel] = light * colors[species][channel] + haze * BACKGROUND;
      }
    }
  }
  return { width, height, data };
}

export function encodePng({ width, height, data, palette }: Picture): Uint8Array {
  const colors = palette ? { channels: 1, palette: palette as number[][] } : { channels: 3 };
  return encode({ width, height, data, depth: 8, ...colors }, { zlib: { level: 1 } });
}
