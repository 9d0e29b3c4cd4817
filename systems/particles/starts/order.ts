import { z } from 'zod';
import { InputError, under } from '../../../engine/errors.js';
import type { SystemContext } from '../../../engine/schedule/system.js';
import type { Triple } from '../../../engine/space/geometry.js';
import { deal } from '../../placement.js';
import type { ParticleModel } from '../model.js';
import { particles } from '../particles.js';
import { CRYSTALS, type Crystal } from './crystals.js';
import { Room } from './room.js';

export const orderOptions = z.object({
  counts: z.record(z.string(), z.int().nonnegative()).describe('By species.'),
  minDistance: z
    .number()
    .nonnegative()
    .optional()
    .describe('From other particles. By default, what the potentials need.'),
});

/** So many particles of each species, which a start is to add clear of those that are there already. */
export class Order {
  readonly model: ParticleModel;
  readonly counts: number[];
  readonly total: number;

  constructor(private readonly context: SystemContext<z.output<typeof orderOptions>>) {
    this.model = context.model(particles);
    this.counts = this.model.species.spread(context.options.counts, 'counts');
    this.total = this.counts.reduce((sum, count) => sum + count);
    under(['counts'], () => this.model.requireRoom(this.total));
  }

  crystal(name?: keyof typeof CRYSTALS): Crystal {
    const { dimensions } = this.model.box;
    const crystal = CRYSTALS[name ?? (dimensions === 2 ? 'triangular' : 'fcc')];
    if (crystal.dimensions === dimensions) return crystal;
    throw new InputError(`It has ${crystal.dimensions} dimensions, and the box has ${dimensions}.`, ['kind']);
  }

  /** A test of whether any of the species would fit at a place. */
  vacancy(): (place: Triple) => boolean {
    const { model, counts } = this;
    const room = new Room(model, this.context.options.minDistance);
    return (place) =>
      model.box.contains(place) &&
      (model.count === 0 || counts.every((count, species) => count === 0 || room.fits(species, place)));
  }

  /** The species in a random order, with the number of species for each of so many spare places. */
  shuffled(spare = 0): Uint8Array {
    const dealt = new Uint8Array(this.total + spare);
    deal(dealt, [...this.counts, spare], this.context.random);
    return dealt;
  }

  /** Puts the particles on these sites at random. */
  occupy(sites: readonly Triple[]): void {
    const { model, counts, total } = this;
    let entity = model.extend(total);
    for (const [site, species] of this.shuffled(sites.length - total).entries()) {
      if (species === counts.length) continue;
      model.particle.species[entity] = species;
      model.moveTo(entity++, sites[site]);
    }
  }
}
