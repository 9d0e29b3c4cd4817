import { z } from 'zod';
import { InputError } from '../../engine/errors.js';
import { defineSystem, type SystemContext } from '../../engine/schedule/system.js';
import type { NeighbourSearch } from '../../engine/space/neighbour-search.js';
import { checkRange } from '../particles/interactions.js';
import { PARTICLE, type ParticleModel } from '../particles/model.js';
import { particles } from '../particles/particles.js';
import { lastWhere } from '../particles/potentials.js';
import { type Clusters, membersOf, sizeOf } from './clusters.js';
import { DROPLETS_DESCRIPTION, Droplets, dropletCriterion, dropletOptions } from './droplets.js';
import { linkParticles } from './particle-linker.js';

export const criterionOptions = z.object({
  ...dropletCriterion,
  linkDistance: z.number().positive().default(1.5).describe('Two particles nearer than this are in one cluster.'),
});

type CriterionOptions = Omit<z.output<typeof criterionOptions>, 'minSize'> & { readonly minSize?: number };

/** What one observer takes for a droplet of particles. */
export class Criterion {
  readonly model: ParticleModel;
  readonly names: string | readonly string[];
  readonly mask: number;

  constructor(private readonly context: SystemContext<CriterionOptions>) {
    this.model = context.model(particles);
    this.names = context.options.species ?? selfAttracting(this.model);
    this.mask = this.model.species.maskOf(this.names, 'species');
    checkRange(this.model.box, context.options.linkDistance, 'It', 'linkDistance');
  }

  /** Large and small. */
  clusters(): Clusters {
    const { model, mask } = this;
    const { linkDistance } = this.context.options;
    return model.once(`clusters ${mask} ${linkDistance}`, () => linkParticles(model, mask, linkDistance));
  }

  /** Those of the clusters that are large enough. */
  droplets(): number[] {
    const clusters = this.clusters();
    return Array.from({ length: clusters.count }, (_, cluster) => cluster).filter(
      (cluster) => sizeOf(clusters, cluster) >= (this.context.options.minSize ?? 1),
    );
  }

  /** By particle: 1 if it is in a droplet. */
  inside(): Uint8Array {
    const inside = new Uint8Array(this.model.count);
    for (const droplet of this.droplets()) {
      for (const member of membersOf(this.clusters(), droplet)) inside[member] = 1;
    }
    return inside;
  }

  /** Whether a particle would be in a droplet if it were of their species. It looks no further than it must. */
  wouldBeInside(search: NeighbourSearch, particle: number): boolean {
    const { minSize = 1, linkDistance } = this.context.options;
    const cluster = new Set([particle]);
    for (const member of cluster) {
      if (cluster.size >= minSize) return true;
      const found = search.neighboursOf(member, linkDistance, this.mask);
      for (let nth = 0; nth < found; nth++) cluster.add(search.found.index[nth]);
    }
    return false;
  }
}

function selfAttracting({ species, interactions }: ParticleModel): readonly string[] {
  const attracting = species.names.filter((_, each) => {
    const potential = interactions.potentialOf(each, each);
    return potential && lastWhere(potential, (distance) => potential.energy(distance) < 0) > 0;
  });
  if (attracting.length > 0 || species.count === 1) return attracting.length > 0 ? attracting : species.names;
  throw new InputError('No species attracts itself at the start. Say what droplets are made of.', ['species']);
}

export const particleDroplets = defineSystem({
  name: 'droplets',
  role: 'observer',
  description: DROPLETS_DESCRIPTION,
  options: dropletOptions.extend({
    ...criterionOptions.shape,
    diameter: z.number().positive().default(1).describe("Of a particle, for the droplets' volume."),
  }),
  reads: [PARTICLE],
  create(context) {
    const criterion = new Criterion(context);
    const { box, species, particle } = criterion.model;
    return new Droplets(context, {
      box,
      species,
      chosen: species.select(criterion.names),
      members: particle,
      words: { size: 'particles', length: 'length', coordinates: 'the box' },
      memberVolume: () => box.ballVolume(context.options.diameter / 2),
      link: () => criterion.clusters(),
    });
  },
});
