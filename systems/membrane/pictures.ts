import { z } from 'zod';
import { under } from '../../engine/errors.js';
import { defineSystem } from '../../engine/schedule/system.js';
import { cross, difference, pointOf, unitVector } from '../../engine/space/geometry.js';
import type { PointView } from '../../engine/space/view.js';
import type { NumericArray } from '../../engine/world/arrays.js';
import { BACKGROUND, chooseField, encodePng, type Picture, quantized, RAMP } from '../observables/pictures.js';
import { snapshot } from '../observables/snapshot.js';
import { surface } from './surface.js';

/** The view is from this angle off the z axis, in radians. */
const TILT = 0.95;

/** Shaded triangles, from dark at a field's least value to bright at its greatest. By default it is the first, if there is any. */
export function drawSurface(
  { box, origin = [0, 0, 0], triangles = new Int32Array(0), colors, ...view }: PointView,
  fields: Readonly<Record<string, NumericArray>>,
  { pixels, field }: { pixels: number; field?: string },
): Picture {
  const shades =
    field !== undefined || Object.keys(fields).length > 0 ? quantized(chooseField(fields, field)).bytes : undefined;
  const [sine, cosine] = [Math.sin(TILT), Math.cos(TILT)];
  const extent = [box.size[0], box.size[1] * cosine + box.size[2] * sine];
  const scale = pixels / Math.max(...extent);
  const [width, height] = extent.map((length) => Math.max(1, Math.round(scale * length)));
  const points = new Float64Array(3 * view.id.length);
  for (const vertex of view.id.keys()) {
    const [x, y, z] = difference([view.x[vertex], view.y[vertex], view.z[vertex]], origin).map(
      (coordinate) => scale * coordinate,
    );
    points.set([x, height - y * cosine - z * sine, y * sine - z * cosine], 3 * vertex);
  }
  const data = new Uint8Array(3 * width * height).fill(BACKGROUND);
  const nearest = new Float64Array(width * height).fill(Number.POSITIVE_INFINITY);
  for (let triangle = 0; triangle < triangles.length / 3; triangle++) {
    const corners = pointOf(triangles, triangle);
    const [first, second, third] = corners.map((vertex) => pointOf(points, vertex));
    const [along, across] = [difference(second, first), difference(third, first)];
    const normal = cross(along, across);
    const light = 0.55 + 0.45 * Math.abs(unitVector(normal)[2]);
    const [[left, right], [top, bottom]] = [0, 1].map((axis) => [
      Math.max(0, Math.floor(Math.min(first[axis], second[axis], third[axis]))),
      Math.min([width, height][axis], Math.max(first[axis], second[axis], third[axis])),
    ]);
    for (let row = top; row < bottom; row++) {
      for (let column = left; column < right; column++) {
        const [x, y] = [column + 0.5 - first[0], row + 0.5 - first[1]];
        const [u, v] = [(x * across[1] - y * across[0]) / normal[2], (y * along[0] - x * along[1]) / normal[2]];
        const [depth, pixel] = [first[2] + u * along[2] + v * across[2], row * width + column];
        if (!(Math.min(u, v, 1 - u - v) >= -1e-9 && depth < nearest[pixel])) continue;
        nearest[pixel] = depth;
        const color = shades
          ? RAMP[Math.round((1 - u - v) * shades[corners[0]] + u * shades[corners[1]] + v * shades[corners[2]])]
          : colors[0];
        data.set(
          color.map((channel) => light * channel),
          3 * pixel,
        );
      }
    }
  }
  return { width, height, data };
}

export const surfaceSnapshot = defineSystem({
  name: snapshot.name,
  role: 'observer',
  description: 'A PNG picture of the surface, coloured by a field.',
  options: z.object({
    pixels: z.int().min(1).max(8192).default(600).describe('Along its longer side.'),
    field: z.string().optional().describe('By default, the first that a system adds.'),
  }),
  trigger: snapshot.trigger,
  create: (context) => ({
    observe(sample) {
      const fields = Object.fromEntries(
        Object.entries(context.world.fields()).filter(([name]) => !/^(vertex|rest)\./.test(name)),
      );
      const picture = under(['field'], () => drawSurface(context.model(surface).view(), fields, context.options));
      sample.saveFile('snapshots', 'png', encodePng(picture));
    },
  }),
});
