import { z } from 'zod';
import { InputError, under } from '../../../engine/errors.js';
import { inUnit } from '../../../engine/scenario/options.js';
import { defineSystem } from '../../../engine/schedule/system.js';
import { pointOf } from '../../../engine/space/geometry.js';
import { linesOf } from '../../../engine/storage/lines.js';
import { type GivenSurface, surface } from '../../../systems/membrane/surface.js';
import { readObj } from './obj.js';
import { readPly } from './ply.js';
import type { Polygons } from './polygons.js';
import { isBinaryStl, readStl } from './stl.js';

/** Its format is told from what it holds, or else from its name. */
export function readMesh(path: string): Polygons {
  if (isBinaryStl(path)) return readStl(path).checked();
  let opening = '';
  for (opening of linesOf(path)) if (opening.trim()) break;
  const isPly = /^\s*ply\s*$/i.test(opening) || /\.ply(\.gz)?$/i.test(path);
  return (isPly ? readPly : /^\s*solid/i.test(opening) || /\.stl(\.gz)?$/i.test(path) ? readStl : readObj)(
    path,
  ).checked();
}

/** Vertices at one place become one, as STL and seams need, and those that no face uses are dropped. Each keeps its number in the file. */
function welded(rest: Polygons, deformed: Polygons, scale: number): GivenSurface {
  const firstAt = new Map<string, number>();
  const partners = new Map<number, number>();
  const corners = rest.triangles.map((vertex, corner) => {
    const key = String(pointOf(rest.points, vertex));
    const first = firstAt.get(key) ?? vertex;
    firstAt.set(key, first);
    const partner = partners.get(first) ?? deformed.triangles[corner];
    partners.set(first, partner);
    if (String(pointOf(deformed.points, partner)) === String(pointOf(deformed.points, deformed.triangles[corner])))
      return first;
    throw new InputError(
      `Its triangle ${Math.floor(corner / 3) + 1} is not joined as it is at rest. Both files need the same faces in the same order.`,
      ['deformed'],
    );
  });
  const kept = [...partners.keys()].sort((a, b) => a - b);
  const places = new Map(kept.map((vertex, place) => [vertex, place]));
  const pointsOf = ({ points }: Polygons, vertices: number[]): Float64Array =>
    Float64Array.from(
      vertices.flatMap((vertex) => pointOf(points, vertex)),
      (coordinate) => scale * coordinate,
    );
  return {
    ids: kept.map((vertex) => vertex + 1),
    rest: pointsOf(rest, kept),
    deformed: pointsOf(
      deformed,
      kept.map((vertex) => partners.get(vertex) as number),
    ),
    triangles: Int32Array.from(corners, (vertex) => places.get(vertex) as number),
  };
}

export const importMesh = defineSystem({
  name: 'import',
  role: 'initial',
  space: surface.name,
  description: 'Takes the surface from an OBJ, PLY or STL file.',
  options: z.object({
    file: z.string().describe('The surface at rest.'),
    deformed: z.string().default('').describe('The same faces, deformed. By default, as at rest.'),
    scale: inUnit('m', z.number().positive()).default(1).describe("The length of the files' unit."),
  }),
  create: (context) => ({
    act() {
      const { file, deformed: second, scale } = context.options;
      const rest = under(['file'], () => readMesh(context.path(file)));
      const deformed = second ? under(['deformed'], () => readMesh(context.path(second))) : rest;
      if (deformed.triangles.length !== rest.triangles.length) {
        throw new InputError(
          `It has ${deformed.triangles.length / 3} triangles, and the surface at rest has ${rest.triangles.length / 3}. Both need the same faces.`,
          ['deformed'],
        );
      }
      const given = welded(rest, deformed, scale);
      under(['file'], () => context.model(surface).load(given));
    },
  }),
});
