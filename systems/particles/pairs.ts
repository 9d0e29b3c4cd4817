import type { ParticleModel } from './model.js';

/**
 * Visits once each pair that is nearer than a radius. `visit` must not search.
 * @param partners By species: the mask of those that it pairs with.
 */
export function forEachPair(
  model: ParticleModel,
  partners: ArrayLike<number>,
  radius: number,
  visit: (first: number, second: number, distance: number) => void,
): void {
  const search = model.neighbours();
  const { index, squared } = search.found;
  const { species } = model.particle;
  // In the order of the cells, neighbours are still in the cache.
  for (const first of search.cells.index.subarray(0, model.count)) {
    const mask = partners[species[first]];
    const count = mask && search.neighboursOf(first, radius, mask);
    for (let nth = 0; nth < count; nth++) {
      if (index[nth] > first) visit(first, index[nth], Math.sqrt(squared[nth]));
    }
  }
}

export interface EnergySums {
  /** Of the pairs and the traps. */
  readonly potential: number;
  readonly internal: number;
  /** Σ r F(r) over the pairs. */
  readonly virial: number;
}

export function energySums(model: ParticleModel): EnergySums {
  return model.once('energy', () => {
    const { interactions, particle } = model;
    let [potential, internal, virial] = [0, 0, 0];
    for (const law of interactions.laws) {
      const { cutoff, energy, force } = law.potential;
      forEachPair(model, law.partners, cutoff, (_first, _second, distance) => {
        potential += energy(distance);
        virial += distance * force(distance);
      });
    }
    for (const [entity, species] of particle.species.entries()) {
      internal += interactions.internal[species];
      potential += interactions.trapEnergy(species, model.positionOf(entity));
    }
    return { potential, internal, virial };
  });
}
