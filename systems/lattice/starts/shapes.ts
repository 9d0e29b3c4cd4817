import { z } from 'zod';
import { InputError } from '../../../engine/errors.js';
import {
  defineSystem,
  type System,
  type SystemContext,
  type SystemDefinition,
} from '../../../engine/schedule/system.js';
import { AXES, lengthOf, modulo, type Triple } from '../../../engine/space/geometry.js';
import { lattice } from '../lattice.js';
import { SITE } from '../model.js';

/** A system that gives the chosen species to every site inside a shape. */
function paint(context: SystemContext<{ species: string }>, inside: (position: Triple) => boolean): System {
  const { species, geometry, site } = context.model(lattice);
  const chosen = species.indexOf(context.options.species, 'species');
  return {
    act() {
      for (let id = 0; id < geometry.sites; id++) {
        if (inside(geometry.coordinates(id))) site.species[id] = chosen;
      }
    },
  };
}

export const fill = defineSystem({
  name: 'fill',
  role: 'initial',
  description: 'Gives every site one species.',
  options: z.object({ species: z.string() }),
  writes: [SITE],
  create: (context) => paint(context, () => true),
});

export const slab = defineSystem({
  name: 'slab',
  role: 'initial',
  description: 'Fills a number of whole layers with one species.',
  options: z.object({
    species: z.string(),
    width: z.int().nonnegative().describe('The number of layers.'),
    axis: z.enum(AXES).default('x').describe('The axis along which the width is counted.'),
    start: z.int().nonnegative().optional().describe('The first layer. By default the slab is in the middle.'),
  }),
  writes: [SITE],
  create(context) {
    const { size, walled, dimensions } = context.model(lattice).geometry;
    const axis = AXES.indexOf(context.options.axis);
    const { width, start = Math.floor((size[axis] - width) / 2) } = context.options;
    if (axis >= dimensions) throw new InputError('This lattice has no z axis. Use x or y.', ['axis']);
    if (start >= size[axis])
      throw new InputError(`It is outside the lattice. Use at most ${size[axis] - 1}.`, ['start']);
    const room = walled[axis] ? size[axis] - Math.max(0, start) : size[axis];
    if (width > room) throw new InputError(`${width} layers do not fit. Use at most ${room}.`, ['width']);
    return paint(context, (position) => modulo(position[axis] - start, size[axis]) < width);
  },
});

function roundShape(name: string, description: string): SystemDefinition {
  return defineSystem({
    name,
    role: 'initial',
    description,
    options: z.object({
      species: z.string(),
      radius: z.number().nonnegative().describe('In bond lengths.'),
      center: z.array(z.number()).optional().describe('In lattice coordinates. By default, the middle site.'),
    }),
    writes: [SITE],
    create(context) {
      const { geometry } = context.model(lattice);
      const { radius, center = geometry.size.slice(0, geometry.dimensions).map((length) => length >> 1) } =
        context.options;
      if (center.length !== geometry.dimensions)
        throw new InputError(`Give ${geometry.dimensions} coordinates.`, ['center']);
      const middle: Triple = [center[0], center[1], center[2] ?? 0];
      return paint(context, (position) => lengthOf(geometry.separation(middle, position)) <= radius + 1e-9);
    },
  });
}

export const ball = roundShape('ball', 'Fills the sites within a radius of a point, across periodic faces too.');
export const disc = roundShape('disc', 'Another name for ball.');
