import { deflateSync } from 'node:zlib';
import { InputError } from '../../engine/errors.js';
import { difference } from '../../engine/space/geometry.js';
import type { GridView, PointView } from '../../engine/space/view.js';
import type { Warn } from '../../engine/storage/checkpoint-folder.js';
import { bytesOf } from '../../engine/world/arrays.js';
import { BAND_HEIGHT, blended, drawGrid, quantized } from '../../systems/observables/pictures.js';
import { hexOf } from '../../systems/palette.js';
import type { Style } from '../formats/export/pictures.js';
import { type Scene, StoredRun } from '../library/stored-run.js';
import type { Film, FilmFrame } from './content.js';
import { spreadOut } from './thinning.js';

/** What the frames may take together, in base 64. */
const MOST_BYTES = 5e6;
const MOST_FRAMES = 120;
/** The most sites or particles to go through, over all frames; and the most in one that are linked into droplets. */
const MOST_READ = 2e9;
const MOST_LINKED = 2 ** 22;
/** The longest side of a picture, in two dimensions and in three. */
const LONGEST_SIDE = [512, 64];
const MOST_PARTICLES = 20_000;
/** A surface with more is drawn as some of its vertices. */
const MOST_VERTICES = 50_000;

interface Packed {
  readonly pieces: Uint8Array[];
  readonly size: number[];
  readonly stride: number;
}

/** Some of a run's frames, thinned to fit in a page. Nothing if it has none. */
export function filmOf(directory: string, warn: Warn): Film | undefined {
  const plain = new StoredRun(directory, warn, ['snapshot']);
  const last = plain.document.space ? plain.frames.findLast((load) => load())?.() : undefined;
  if (!last) return undefined;
  const scene = plain.show(last, 0);
  const { view, fields } = scene;
  const count = view.species.length;
  const linking = count <= MOST_LINKED ? withDroplets(directory, warn) : undefined;
  const { frame: sample, size, stride } = encode(scene);
  const affordable = Math.min(
    MOST_FRAMES,
    MOST_BYTES / ((linking && view.kind === 'grid' ? 2 : 1.1) * sample.data.length),
    MOST_READ / count,
  );

  const run = linking ?? plain;
  const frames = spreadOut(run.frames.length, Math.max(2, Math.floor(affordable))).flatMap((place) => {
    const frame = run.frames[place]();
    const shown = frame && run.show(frame, place);
    return shown ? [encode(shown, linking && dropletsOf(linking, shown.time)).frame] : [];
  });
  const spread = view.kind === 'points' && view.triangles ? (2 * Math.max(...size)) / Math.sqrt(MOST_PARTICLES) : 1;
  const { species = view.names, diameter = spread } = plain.optionsOf('snapshot') as Style;
  const blends = view.kind === 'grid' && view.fractions ? blended(view).colors : undefined;
  const thinned = view.kind === 'grid' ? `one site in ${stride} along each axis` : `one particle in ${stride}`;
  return {
    kind: view.kind,
    size,
    stride,
    aspect: view.kind === 'grid' ? aspectOf(view, size) : 1,
    diameter,
    species: view.names.map((name, place) => ({
      name,
      color: hexOf(view.colors[place]),
      hidden: ![species].flat().includes(name),
    })),
    layers: [
      { name: 'species', kind: 'species' },
      ...(blends ? [{ name: 'mixture', kind: 'mixture' } as const] : []),
      ...(linking ? [{ name: 'droplet', kind: 'droplet' } as const] : []),
      ...Object.keys(fields).map((name) => ({ name, kind: 'field' }) as const),
    ],
    blends,
    triangles: view.kind === 'points' && view.triangles && stride === 1 ? [...view.triangles] : undefined,
    frames,
    note: `${frames.length < run.frames.length ? `${frames.length} of the` : 'All'} ${run.frames.length} stored frames${stride > 1 ? `, with ${thinned}` : ''}.`,
  };
}

function aspectOf({ lattice, spacing = [1, 1] }: GridView, [width]: readonly number[]): number {
  return spacing.length === 1 ? width * BAND_HEIGHT : (lattice.cartesian([0, 1, 0])[1] * spacing[1]) / spacing[0];
}

/** Nothing if the run names no droplets, and no species suggests itself. */
function withDroplets(directory: string, warn: Warn): StoredRun | undefined {
  try {
    const run = new StoredRun(directory, warn, ['droplets']);
    return run.optionsOf('droplets') && run;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** Droplets are matched from one frame of the film to the next, so each keeps its colour. */
function dropletsOf(run: StoredRun, time: number): Uint8Array {
  const columns = run.observe('droplets', time).columns('all');
  const ids = columns['droplet.id'].data;
  return Uint8Array.from(columns['membership.droplet'].data, (place) => place && 1 + (ids[place - 1] % 255));
}

function encode({ time, view, fields }: Scene, droplets?: Uint8Array): Omit<Packed, 'pieces'> & { frame: FilmFrame } {
  const mixture = view.kind === 'grid' && view.fractions ? [blended(view).species] : [];
  const exact = [view.species, ...mixture, ...(droplets ? [droplets] : [])].map((bytes) => ({
    bytes,
    range: [0, 255],
  }));
  const layers = [...exact, ...Object.values(fields).map(quantized)];
  const bytes = layers.map((layer) => layer.bytes);
  const { pieces, ...shape } = view.kind === 'grid' ? packGrid(view, bytes) : packPoints(view, bytes);
  const data = deflateSync(Buffer.concat(pieces)).toString('base64');
  return { ...shape, frame: { time, count: pieces[0].length, ranges: layers.map(({ range }) => range), data } };
}

function packGrid(view: GridView, layers: readonly Uint8Array[]): Packed {
  const { size, dimensions, kind } = view.lattice;
  const longest = Math.max(...size);
  const stride = Math.ceil(longest / LONGEST_SIDE[dimensions - 2]);
  // Two pixels a site show the half steps between a triangular lattice's rows.
  const scale = kind === 'triangular' && 2 * longest <= LONGEST_SIDE[0] ? 2 : 1;
  const maxPixels = Math.ceil((scale * Math.max(size[0], size[1])) / stride);
  const slices = Array.from({ length: Math.ceil(size[2] / stride) }, (_, slice) => slice * stride);
  const pictures = layers.map((species) =>
    slices.map((layer) => drawGrid({ ...view, species }, { scale, maxPixels, layer })),
  );
  const [[{ width, height }]] = pictures;
  return {
    pieces: pictures.map((stack) => Buffer.concat(stack.map(({ data }) => data))),
    size: [width, height, slices.length].slice(0, dimensions),
    stride,
  };
}

/** They are picked by id, so the same ones are in every frame. */
function packPoints(
  { box, id, x, y, z, origin = [0, 0, 0], triangles }: PointView,
  layers: readonly Uint8Array[],
): Packed {
  const stride = triangles && id.length <= MOST_VERTICES ? 1 : Math.ceil(id.length / MOST_PARTICLES) || 1;
  const kept = [...id.keys()].filter((particle) => id[particle] % stride === 0);
  const places = kept.map((particle) => box.wrap(difference([x[particle], y[particle], z[particle]], origin)));
  const along = (axis: number): Uint8Array =>
    bytesOf(Uint16Array.from(places, (place) => Math.round((65535 * place[axis]) / box.size[axis])));
  const pieces = [
    ...layers.map((layer) => Uint8Array.from(kept, (particle) => layer[particle])),
    ...[0, 1, 2].map(along),
  ];
  return { pieces, size: box.size.slice(0, box.dimensions), stride };
}
