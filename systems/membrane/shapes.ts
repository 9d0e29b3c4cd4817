import { z } from 'zod';
import { InputError } from '../../engine/errors.js';
import { upTo } from '../../engine/numerics/vectors.js';
import { functionOption, readFunction } from '../../engine/scenario/function.js';
import { inUnit } from '../../engine/scenario/options.js';
import { defineSystem } from '../../engine/schedule/system.js';
import { AXES, byAxis, difference, lengthOf, pointOf, type Triple, unitVector } from '../../engine/space/geometry.js';
import { surface } from './surface.js';

const GOLDEN = (1 + Math.sqrt(5)) / 2;
const MOST_VERTICES = 2e6;

const length = inUnit('m', z.number().positive());

const shapeOptions = z.object({
  kind: z.enum(['sphere', 'hemisphere', 'cylinder', 'torus']).describe('Each is round the z axis.'),
  radius: length.describe('At rest. Of a torus, that of its tube.'),
  deformedRadius: length.optional().describe('By default, as at rest.'),
  ringRadius: length.optional().describe('Of a torus.'),
  deformedRingRadius: length.optional().describe('By default, as at rest.'),
  length: length.optional().describe('Of a cylinder. By default, its diameter.'),
  stretch: z
    .array(z.number().positive())
    .length(3)
    .default([1, 1, 1])
    .describe('Along x, y and z, at rest and deformed alike. It makes a sphere an ellipsoid.'),
  resolution: z.int().min(6).default(48).describe('About so many edges go round its radius.'),
});

/** Triangles, with each corner as the parameters of a point. */
type Patches = Triple[][];

/** Each face is cut into so many rows of triangles, which are put on the unit sphere. */
function subdivided(faces: Patches, rows: number): Patches {
  return faces.flatMap(([first, second, third]) => {
    const at = (along: number, across: number): Triple =>
      unitVector(byAxis((axis) => (rows - along - across) * first[axis] + along * second[axis] + across * third[axis]));
    return upTo(rows).flatMap((along) =>
      upTo(rows - along).flatMap((across) => [
        [at(along, across), at(along + 1, across), at(along, across + 1)],
        ...(along + across < rows - 1
          ? [[at(along + 1, across), at(along + 1, across + 1), at(along, across + 1)]]
          : []),
      ]),
    );
  });
}

/** Its faces are the triples of vertices that are all an edge, 2, apart. */
function icosahedron(): Patches {
  const vertices = [-1, 1].flatMap((short) =>
    [-GOLDEN, GOLDEN].flatMap((long) => upTo(3).map((turn) => byAxis((axis) => [0, short, long][(axis + turn) % 3]))),
  );
  const after = (earlier: number[]): number[][] =>
    upTo(12)
      .filter((next) =>
        earlier.every((other) => next > other && lengthOf(difference(vertices[next], vertices[other])) < 2.1),
      )
      .map((next) => [...earlier, next]);
  return after([])
    .flatMap(after)
    .flatMap(after)
    .map((face) => face.map((vertex) => vertices[vertex]));
}

function upperOctahedron(): Patches {
  const equator: Triple[] = [
    [1, 0, 0],
    [0, 1, 0],
    [-1, 0, 0],
    [0, -1, 0],
  ];
  return equator.map((vertex, nth) => [vertex, equator[(nth + 1) % 4], [0, 0, 1]]);
}

/** Rectangles of shares from 0 to 1, each cut along one diagonal. The first share goes round, and the second may. */
function rectangles(columns: number, rows: number, wraps: boolean): Patches {
  const at = (column: number, row: number): Triple => [
    (column % columns) / columns,
    (wraps ? row % rows : row) / rows,
    0,
  ];
  return upTo(columns).flatMap((column) =>
    upTo(rows).flatMap((row) => [
      [at(column, row), at(column + 1, row), at(column + 1, row + 1)],
      [at(column, row), at(column + 1, row + 1), at(column, row + 1)],
    ]),
  );
}

function outlineOf({
  kind,
  radius,
  ringRadius = 0,
  length: height = 2 * radius,
  resolution,
}: z.output<typeof shapeOptions>): {
  patches: Patches;
  place(parameters: Triple, radius: number, ring: number): Triple;
} {
  const cellsAlong = (distance: number): number => Math.max(4, Math.floor((resolution * distance) / radius));
  const others = {
    sphere: resolution,
    hemisphere: resolution,
    cylinder: cellsAlong(height / (2 * Math.PI)),
    torus: resolution * Math.max(1, Math.round(ringRadius / radius)),
  }[kind];
  if (resolution * others > MOST_VERTICES)
    throw new InputError(`It would make ${resolution * others} vertices, and ${MOST_VERTICES} is the limit.`, [
      'resolution',
    ]);
  const round = (share: number, distance: number, up: number): Triple => [
    distance * Math.cos(2 * Math.PI * share),
    distance * Math.sin(2 * Math.PI * share),
    up,
  ];
  if (kind === 'cylinder')
    return {
      patches: rectangles(resolution, others, false),
      place: ([turn, up], own) => round(turn, own, (up - 0.5) * height),
    };
  if (kind === 'torus')
    return {
      patches: rectangles(others, resolution, true),
      place: ([turn, tube], own, ring) =>
        round(turn, ring + own * Math.cos(2 * Math.PI * tube), own * Math.sin(2 * Math.PI * tube)),
    };
  const patches =
    kind === 'sphere'
      ? subdivided(icosahedron(), Math.round(resolution / 5))
      : subdivided(upperOctahedron(), Math.round(resolution / 4));
  return { patches, place: (direction, own) => byAxis((axis) => own * direction[axis]) };
}

export const shape = defineSystem({
  name: 'shape',
  role: 'initial',
  description: 'Makes the surface a simple shape, at one size at rest and another deformed.',
  options: shapeOptions,
  create: (context) => ({
    act() {
      const {
        kind,
        radius,
        ringRadius = 0,
        deformedRadius = radius,
        deformedRingRadius = ringRadius,
        stretch,
      } = context.options;
      if (kind === 'torus' && !(ringRadius > radius && deformedRingRadius > deformedRadius))
        throw new InputError('A torus needs one that is larger than the radius of its tube, at rest and deformed.', [
          'ringRadius',
        ]);
      const { patches, place } = outlineOf(context.options);
      const [numbers, vertices] = [new Map<string, number>(), [] as Triple[]];
      const numberOf = (parameters: Triple): number => {
        const key = String(parameters.map((parameter) => Math.round(1e9 * parameter + 0.123)));
        if (!numbers.has(key)) numbers.set(key, vertices.push(parameters) - 1);
        return numbers.get(key) as number;
      };
      const triangles = Int32Array.from(patches.flat(), numberOf);
      const pointsAt = (own: number, ring: number): Float64Array =>
        Float64Array.from(
          vertices.flatMap((parameters) =>
            place(parameters, own, ring).map((coordinate, axis) => coordinate * stretch[axis]),
          ),
        );
      context.model(surface).load({
        triangles,
        rest: pointsAt(radius, ringRadius),
        deformed: pointsAt(deformedRadius, deformedRingRadius),
      });
    },
  }),
});

const shift = functionOption(AXES, { x: 'm', y: 'm', z: 'm', value: 'm' }).default(0);

export const displace = defineSystem({
  name: 'displace',
  role: 'initial',
  description: 'Moves each vertex of the deformed surface, by functions of its place at rest.',
  options: z.object({ x: shift, y: shift, z: shift }),
  create: (context) => ({
    act() {
      const model = context.model(surface);
      const { mesh, rest } = model;
      const shifts = AXES.map((axis) => readFunction(context.options[axis], AXES, [axis]));
      model.deformed = model.deformed.map(
        (coordinate, at) => coordinate + shifts[at % 3].at(pointOf(rest, Math.floor(at / 3))),
      );
      mesh.requireSound(model.deformed, (vertex) => model.idOf(vertex));
    },
  }),
});
