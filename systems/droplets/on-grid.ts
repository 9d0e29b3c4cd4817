import { z } from 'zod';
import { InputError } from '../../engine/errors.js';
import { defineSystem } from '../../engine/schedule/system.js';
import { byAxis } from '../../engine/space/geometry.js';
import { grid } from '../fields/grid.js';
import { speciesOption } from '../species.js';
import { DROPLETS_DESCRIPTION, Droplets, dropletOptions } from './droplets.js';
import { LatticeLinker } from './lattice-linker.js';

export const fieldDroplets = defineSystem({
  name: 'droplets',
  role: 'observer',
  description: DROPLETS_DESCRIPTION,
  options: dropletOptions.extend({
    species: speciesOption
      .optional()
      .describe('A cell is in a droplet if it has most of one of these. By default, the first.'),
    field: z
      .string()
      .optional()
      .describe('Or else, if this field is within the bounds. Without species, the default is the first.'),
    above: z.number().optional().describe('The lower bound. With neither bound, it is the mean.'),
    below: z.number().optional().describe('The upper bound.'),
  }),
  create(context) {
    const model = context.model(grid);
    const { lattice, size, first, spacing, cellVolume } = model.geometry;
    const { species, field, above, below } = context.options;
    const byField = field !== undefined || (species === undefined && model.species.count === 0);
    if (byField ? species !== undefined : (above ?? below) !== undefined)
      throw new InputError('Give it either "species", or a "field" with its bounds.');
    const values = byField ? model.field(field, 'field') : undefined;
    const chosen = model.species.select(byField ? [] : (species ?? model.species.names[0]), 'species');
    const linker = new LatticeLinker(lattice);
    const members: { species: Uint8Array } = { species: new Uint8Array(0) };
    const isWithin = (inField: ArrayLike<number>): Uint8Array => {
      const {
        below: high = Number.POSITIVE_INFINITY,
        above: low = below === undefined ? model.volumes.mean(inField) : Number.NEGATIVE_INFINITY,
      } = context.options;
      return Uint8Array.from(inField, (value) => Number(value > low && value < high));
    };
    return new Droplets(context, {
      box: {
        dimensions: lattice.dimensions,
        size: byAxis((axis) => size[axis] ?? 1),
        walled: lattice.walled,
        cartesian: (offset) => offset,
      },
      species: model.species,
      chosen,
      members,
      words: { size: 'cells', length: model.lengthUnit, coordinates: model.lengthUnit },
      memberVolume: () => cellVolume,
      link() {
        members.species = model.majority();
        const clusters = values
          ? linker.link(isWithin(values), Uint8Array.of(0, 1))
          : linker.link(members.species, chosen);
        const positions = new Float64Array(3 * clusters.starts[clusters.count]).map(
          (_, at) => first[at % 3] + clusters.positions[at] * (spacing[at % 3] ?? 0),
        );
        return { ...clusters, positions };
      },
    });
  },
});
