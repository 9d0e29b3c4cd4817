import { encode } from 'fast-png';
import { InputError, suggest } from '../../engine/errors.js';
import { upTo } from '../../engine/numerics/vectors.js';
import { modulo } from '../../engine/space/geometry.js';
import type { GridView, Kinds, PointView } from '../../engine/space/view.js';
import type { NumericArray } from '../../engine/world/arrays.js';
import { ramp } from '../palette.js';

/** Of a picture of a single row, over its width. */
export const BAND_HEIGHT = 1 / 8;
export const BACKGROUND = 250;
const MOST_BLENDED = 8;
/** From dark to bright. */
export const RAMP = upTo(256).map((byte) => ramp(byte / 255).map(Math.round));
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

/** By `component.field`, or by the field alone where only one component has it. By default, the first. */
export function chooseField(
  fields: Readonly<Record<string, NumericArray>>,
  name = Object.keys(fields)[0] ?? '',
): NumericArray {
  const [found, second] = Object.keys(fields).filter((full) => full === name || full.endsWith(`.${name}`));
  if (Object.hasOwn(fields, name) || (found && !second)) return fields[Object.hasOwn(fields, name) ? name : found];
  if (second && found.startsWith('fraction.')) return fields[found];
  throw new InputError(
    second
      ? `"${name}" could be "${found}" or "${second}". Say which.`
      : `There is no field "${name}". ${suggest(name, Object.keys(fields))}`,
  );
}

/** Each site's mixture as the nearest of at most 256, whose colours are mixed from the species' own. */
export function blended({ fractions = [], colors, species }: GridView): Pick<GridView, 'species' | 'colors'> {
  if (colors.length > MOST_BLENDED) return { species, colors };
  // A mixture is written as the running sums of its fractions, in so many parts. There are C(parts + n − 1, n − 1) of those.
  let parts = 1;
  for (let count = colors.length; (count * (parts + colors.length)) / (parts + 1) <= 256 && parts < 255; parts++)
    count *= (parts + colors.length) / (parts + 1);
  const sumsFrom = (least: number, left: number): number[][] =>
    left === 1
      ? [[parts]]
      : upTo(parts + 1 - least).flatMap((more) =>
          sumsFrom(least + more, left - 1).map((rest) => [least + more, ...rest]),
        );
  const mixtures = sumsFrom(0, colors.length);
  const codeOf = (code: number, sum: number): number => code * (parts + 1) + sum;
  const places = new Map(mixtures.map((sums, place) => [sums.reduce(codeOf, 0), place]));
  const placeAt = (_: number, site: number): number => {
    let [sum, code] = [0, 0];
    for (const fraction of fractions) {
      sum += fraction[site];
      code = codeOf(code, Math.round(parts * sum));
    }
    return places.get(code) ?? 0;
  };
  const channelOf = (sums: number[], channel: number): number =>
    Math.round(
      sums.reduce((total, sum, nth) => total + (sum - (sums[nth - 1] ?? 0)) * colors[nth][channel], 0) / parts,
    );
  return {
    species: species.map(placeAt),
    colors: mixtures.map((sums) => [0, 1, 2].map((channel) => channelOf(sums, channel))),
  };
}

/** A field by its name; by default the mixture, or else the first field. A single row is drawn as a band. */
export function drawCells(
  view: GridView,
  fields: Readonly<Record<string, NumericArray>>,
  style: GridStyle & { readonly field?: string },
): Picture {
  const shades =
    view.fractions && style.field === undefined
      ? blended(view)
      : { species: quantized(chooseField(fields, style.field)).bytes, colors: RAMP };
  const picture = drawGrid({ ...view, ...shades }, style);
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
