import { z } from 'zod';
import { InputError } from '../../engine/errors.js';
import { defineSystem } from '../../engine/schedule/system.js';
import { byAxis } from '../../engine/space/geometry.js';
import type { ShapedArray } from '../../engine/world/arrays.js';
import { SITE } from '../lattice/model.js';
import { previousRunOptions, readPreviousRun, withSpecies } from '../previous-run.js';
import { type GridModel, grid } from './grid.js';

/** Each cell takes the mean of the block of sites that it covers. */
function coarseGrain(model: GridModel, { shape, data }: ShapedArray, speciesOf: (site: number) => number): void {
  const { counts, lattice } = model.geometry;
  const sites = byAxis((axis) => shape.toReversed()[axis] ?? 1);
  const blocks = byAxis((axis) => sites[axis] / counts[axis]);
  if (!blocks.every(Number.isInteger)) {
    throw new InputError(
      `That run has ${shape.toReversed().join(' × ')} sites. Give the grid cells that each cover a whole number of them along each axis.`,
      ['directory'],
    );
  }
  const fractions = model.mixture();
  for (const fraction of fractions) fraction.fill(0);
  for (let site = 0; site < data.length; site++) {
    const place = [site % sites[0], Math.floor(site / sites[0]) % sites[1], Math.floor(site / (sites[0] * sites[1]))];
    fractions[speciesOf(site)][lattice.siteAt(...byAxis((axis) => Math.floor(place[axis] / blocks[axis])))]++;
  }
  for (const fraction of fractions) fraction.set(fraction.map((count) => count / (blocks[0] * blocks[1] * blocks[2])));
}

export const previousFields = defineSystem({
  name: 'previous-run',
  role: 'initial',
  description:
    "Takes the fields of a run on the same grid, or averages a lattice run's sites over each cell. Time starts again from 0.",
  options: previousRunOptions.extend({
    mixing: z
      .number()
      .min(0)
      .max(1)
      .default(0)
      .describe('The share of the mean composition to blend in, so that no fraction is 0.'),
  }),
  create(context) {
    const model = context.model(grid);
    const stored = readPreviousRun(context);
    const { columns } = stored;
    const copyFields = (): void => {
      const stranger = Object.keys(columns).find(
        (name) => name.startsWith('fraction.') && !model.fieldNames.includes(name),
      );
      if (stranger)
        throw new InputError(`That run has the species "${stranger.split('.')[1]}". Add it to "species".`, [
          'directory',
        ]);
      const shared = model.fieldNames.filter((name) => Object.hasOwn(columns, name));
      if (shared.length === 0)
        throw new InputError('That run has none of the fields that this one has.', ['directory']);
      if (shared.some((name) => name.startsWith('fraction.'))) model.fractions[0].fill(0);
      for (const name of shared) {
        const { shape, data } = columns[name];
        if (String(shape) !== String(context.world.block.shape))
          throw new InputError(`That run has ${shape.toReversed().join(' × ')} cells. Give this one the same grid.`, [
            'directory',
          ]);
        model.field(name).set(data);
      }
    };
    return {
      act() {
        const sites = columns[`${SITE}.species`];
        if (sites) coarseGrain(model, sites, withSpecies(stored, model.species, SITE).speciesOf);
        else copyFields();
        for (const fraction of model.fractions) {
          const mean = model.volumes.mean(fraction);
          fraction.set(fraction.map((value) => value + context.options.mixing * (mean - value)));
        }
      },
    };
  },
});
