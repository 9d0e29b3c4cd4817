import { z } from 'zod';
import { InputError } from '../../../engine/errors.js';
import { defineSystem } from '../../../engine/schedule/system.js';
import { byAxis, lengthOf, type Triple } from '../../../engine/space/geometry.js';
import { PARTICLE } from '../model.js';
import { readPoint } from '../traps.js';
import { CRYSTALS, cellAt, sitesOf } from './crystals.js';
import { Order, orderOptions } from './order.js';

/** A lattice is made finer until it has enough free sites, but at most so many times as many as it needs. */
const MOST_SITES = 20;

const kind = z
  .enum(Object.keys(CRYSTALS) as (keyof typeof CRYSTALS)[])
  .optional()
  .describe('By default fcc, or triangular in two dimensions.');

export const latticeStart = defineSystem({
  name: 'lattice',
  role: 'initial',
  description: 'Adds particles on random sites of the coarsest lattice that spans the box and has room for them.',
  options: orderOptions.extend({ kind }),
  writes: [PARTICLE],
  create(context) {
    const order = new Order(context);
    const crystal = order.crystal(context.options.kind);
    const { size, volume } = order.model.box;
    return {
      act() {
        const isFree = order.vacancy();
        let tried = 0;
        for (let density = order.total / volume; order.total > 0; density *= 1.02) {
          const wanted = cellAt(crystal, density);
          const cells = byAxis((axis) => Math.max(1, Math.round(size[axis] / wanted[axis]) || 1));
          const sites = crystal.basis.length * cells[0] * cells[1] * cells[2];
          if (sites < order.total || sites === tried) continue;
          if (tried > MOST_SITES * order.total)
            throw new InputError('The particles that are there already leave no room. Use a larger box.', ['counts']);
          tried = sites;
          const cell = byAxis((axis) => size[axis] / cells[axis]);
          // The sites stand as far from one wall as from the other.
          const corner = byAxis((axis) => cell[axis] / (crystal.basis.length > 1 ? 4 : 2));
          const free = [...sitesOf(crystal, cell, cells, corner)].filter(isFree);
          if (free.length >= order.total) return order.occupy(free);
        }
      },
    };
  },
});

export const dropletStart = defineSystem({
  name: 'droplet',
  role: 'initial',
  description: 'Adds particles on the sites of a lattice that are nearest to a point.',
  options: orderOptions.extend({
    density: z.number().positive().default(0.78).describe('Particles in a unit of volume.'),
    center: z.array(z.number()).optional().describe('By default, the middle of the box.'),
    kind,
  }),
  writes: [PARTICLE],
  create(context) {
    const order = new Order(context);
    const { box } = order.model;
    const crystal = order.crystal(context.options.kind);
    const center = readPoint(box, context.options.center, 'center');
    const cell = cellAt(crystal, context.options.density);
    /** The free sites within a radius, nearest first. They keep a neighbour's distance from their own periodic images. */
    const sitesWithin = (radius: number, isFree: (place: Triple) => boolean): Triple[] => {
      const reach = byAxis((axis) =>
        Math.min(radius, box.walled[axis] ? box.size[axis] : box.size[axis] / 2 - cell[0] / 2),
      );
      const half = byAxis((axis) => cell[axis] && Math.max(0, Math.ceil(reach[axis] / cell[axis])));
      const offsets = [
        ...sitesOf(
          crystal,
          cell,
          byAxis((axis) => 2 * half[axis] + 1),
          byAxis((axis) => -half[axis] * cell[axis]),
        ),
      ];
      return offsets
        .filter(
          (offset) =>
            lengthOf(offset) <= radius && offset.every((gap, axis) => gap === 0 || Math.abs(gap) <= reach[axis]),
        )
        .sort((a, b) => lengthOf(a) - lengthOf(b))
        .map((offset) => byAxis((axis) => center[axis] + offset[axis]))
        .filter(isFree);
    };
    return {
      act() {
        const isFree = order.vacancy();
        for (let radius = cell[0]; radius < 2 * Math.max(lengthOf(box.size), cell[0]); radius *= 1.25) {
          const sites = sitesWithin(radius, isFree);
          if (sites.length >= order.total) return order.occupy(sites.slice(0, order.total));
        }
        throw new InputError('So many do not fit at this density. Ask for fewer, or use a larger box.', ['counts']);
      },
    };
  },
});
