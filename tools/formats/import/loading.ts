// Puts a frame of another program's into a model.
import { InputError } from '../../../engine/errors.js';
import { numberIn } from '../../../engine/scenario/text.js';
import { AXES, byAxis, modulo } from '../../../engine/space/geometry.js';
import type { Kinds } from '../../../engine/space/view.js';
import type { LatticeModel } from '../../../systems/lattice/model.js';
import { hexOf } from '../../../systems/palette.js';
import type { ParticleModel } from '../../../systems/particles/model.js';
import { SpeciesList } from '../../../systems/species.js';
import type { ForeignFrame, PointFrame } from './frame.js';

/** Files give lengths to as few as six digits. */
const SAME_LENGTH = 1e-5;
/** How far from a site, in bond lengths, a point may be. */
const ON_SITE = 0.05;

export type SpeciesMap = Readonly<Record<string, string>>;

/** Each point's species. A label is what the map says; or else a species' name or colour; or with no map, its number in their order. */
function speciesOf({ labels, kinds }: ForeignFrame, { names, colors }: Kinds, map: SpeciesMap): Uint8Array {
  const list = new SpeciesList(names);
  const spelled = (label: string): string =>
    Number.isNaN(numberIn(label)) ? label.toLowerCase() : String(numberIn(label));
  const mapped = new Map(
    Object.entries(map).map(([label, name]) => [spelled(label), list.indexOf(name, 'species', label)]),
  );
  const only = (matches: boolean[]): number | undefined =>
    matches.filter(Boolean).length === 1 ? matches.indexOf(true) : undefined;
  const species = labels.texts.map(
    (label) =>
      (Object.hasOwn(map, label) ? names.indexOf(map[label]) : undefined) ??
      only(names.map((name) => name === label)) ??
      mapped.get(spelled(label)) ??
      only(names.map((name, place) => name.toLowerCase() === label.toLowerCase() || hexOf(colors[place]) === label)) ??
      only(names.map((_, place) => mapped.size === 0 && label === String(place + labels.firstNumber))),
  );
  const unknown = labels.texts.filter((_, kind) => species[kind] === undefined && kinds.includes(kind));
  if (unknown.length === 0) return kinds.map((kind) => species[kind] as number);
  const [listed, more] = [
    unknown.slice(0, 8).map((label) => `"${label.slice(0, 40)}"`),
    unknown.length > 8 ? ` and ${unknown.length - 8} more` : '',
  ];
  throw new InputError(
    `The file has ${listed.join(', ')}${more}. Say which species each is, as in { ${listed[0]}: ${names[0]} }.`,
    ['species'],
  );
}

export function loadSites(model: LatticeModel, frame: ForeignFrame, map: SpeciesMap): void {
  const { geometry, site } = model;
  const { shape, sites, size } = geometry;
  const stacked = [size[1] * size[2], size[0]];
  if ('shape' in frame && ![shape, stacked, [sites]].some((fitting) => String(fitting) === String(frame.shape))) {
    throw new InputError(
      `It has ${frame.shape.toReversed().join(' × ')} sites, and the lattice has ${shape.toReversed().join(' × ')}. Change space.size, or remove any headings from the file.`,
      ['file'],
    );
  }
  const species = speciesOf(frame, model.view(), map);
  if ('shape' in frame) site.species.set(species);
  else for (const [point, id] of sitesOf(model, frame).entries()) site.species[id] = species[point];
}

/** The site that each point stands on. The file's spacing may be any, and its first point any of the sites' own offsets. */
function sitesOf({ geometry }: LatticeModel, { positions, cell, kinds }: PointFrame): Int32Array {
  const { sites, size, kind, dimensions } = geometry;
  if (kinds.length !== sites)
    throw new InputError(`It has ${kinds.length} points, and the lattice has ${sites} sites. Change space.size.`, [
      'file',
    ]);
  const spacing = cell ? cell.size[0] / size[0] : 1;
  const taken = new Uint8Array(sites);
  let offset: readonly number[] | undefined;
  return Int32Array.from(kinds, (_, point) => {
    const [x, y, z] = byAxis((axis) => (axis < dimensions ? positions[3 * point + axis] / spacing : 0));
    const coordinates = kind === 'triangular' ? [x + y / Math.sqrt(3), y / Math.sqrt(0.75), z] : [x, y, z];
    offset ??= coordinates.map((value) => value - Math.floor(value + ON_SITE));
    const shifted = coordinates.map((value, axis) => value - (offset?.[axis] ?? 0));
    const [column, row, layer] = shifted.map((value, axis) => modulo(Math.round(value), size[axis]));
    const id = geometry.siteAt(column, row, layer);
    if (taken[id]++ === 0 && shifted.every((value) => Math.abs(value - Math.round(value)) < ON_SITE)) return id;
    throw new InputError(
      `Its points are not the sites of a ${kind} lattice of ${size.slice(0, dimensions).join(' × ')}: point ${point + 1} is off it, or on another's site.`,
      ['file'],
    );
  });
}

/** Adds the frame's particles, in the order of their ids. They keep those if the box has had none before. */
export function addParticles(model: ParticleModel, frame: ForeignFrame, map: SpeciesMap): void {
  const points = pointsOf(model, frame);
  const species = speciesOf(points, model.view(), map);
  const rows = [...rowsById(points)].sort(([a], [b]) => a - b);
  const first = model.extend(rows.length, model.count === 0 ? rows.map(([id]) => id) : undefined);
  for (const [nth, [, row]] of rows.entries()) put(model, first + nth, points, row, species[row], false);
}

/** Makes the particles those of the frame. They are matched by id, and carried on across periodic faces. */
export function replaceParticles(model: ParticleModel, frame: ForeignFrame, map: SpeciesMap): void {
  const points = pointsOf(model, frame);
  const species = speciesOf(points, model.view(), map);
  const rows = rowsById(points);
  const gone = [...model.particle.id.keys()].filter((entity) => !rows.has(model.particle.id[entity]));
  if (gone.length > 0) model.remove(gone);
  const known = rows.size > model.count ? new Set(model.particle.id) : rows;
  const born = [...rows.keys()].filter((id) => !known.has(id)).sort((a, b) => a - b);
  const firstBorn = born.length > 0 ? model.extend(born.length, born) : model.count;
  for (const [entity, id] of model.particle.id.entries()) {
    const row = rows.get(id) as number;
    put(model, entity, points, row, species[row], !points.unwrapped && entity < firstBorn);
  }
}

function rowsById({ id, kinds }: PointFrame): Map<number, number> {
  const rows = new Map<number, number>();
  for (let row = 0; row < kinds.length; row++) {
    const own = id?.[row] ?? row + 1;
    if (rows.has(own) || !Number.isSafeInteger(own) || own < 0)
      throw new InputError(`Its ids must be different whole numbers, but row ${row + 1} has ${own}.`, ['file']);
    rows.set(own, row);
  }
  return rows;
}

function pointsOf({ box }: ParticleModel, frame: ForeignFrame): PointFrame {
  const refuse = (why: string): never => {
    throw new InputError(why, ['file']);
  };
  if ('shape' in frame)
    return refuse('It is a grid. Give the scenario a lattice, or place particles from a table with "place".');
  const { cell, positions } = frame;
  if (cell?.leans) refuse('Its box is not rectangular, and only such a one can be taken.');
  if (box.dimensions === 2 && !isFlat(frame))
    refuse('Its particles do not lie in a plane. Give space.box three lengths.');
  const sides = cell?.size.slice(0, box.dimensions) ?? [];
  if (sides.some((side, axis) => !(Math.abs(side - box.size[axis]) <= SAME_LENGTH * side))) {
    refuse(
      `Its box does not match this one. Set space.box to [${sides.map((side) => Number(side.toPrecision(9))).join(', ')}]. A box that changes with time cannot be taken.`,
    );
  }
  const outside = positions.findIndex(
    (value, place) => box.walled[place % 3] && Math.abs(value / box.size[place % 3] - 0.5) > 0.5 + SAME_LENGTH,
  );
  if (outside >= 0) refuse(`Particle ${Math.floor(outside / 3) + 1} is outside the walls along ${AXES[outside % 3]}.`);
  return frame;
}

export function isFlat({ positions }: PointFrame): boolean {
  return positions.every((value, place) => place % 3 < 2 || value === positions[2]);
}

/** @param nearBefore Whether to take the periodic image nearest to where the particle was. */
function put(
  model: ParticleModel,
  entity: number,
  { positions }: PointFrame,
  row: number,
  species: number,
  nearBefore: boolean,
): void {
  const { box } = model;
  const before = model.positionOf(entity);
  model.particle.species[entity] = species;
  model.moveTo(
    entity,
    byAxis((axis) => {
      const given = axis < box.dimensions ? positions[3 * row + axis] : 0;
      if (box.walled[axis]) return Math.min(Math.max(given, 0), box.size[axis]);
      return nearBefore ? before[axis] + box.nearestImage(axis, given - before[axis]) : given;
    }),
  );
}
