import type { Triple } from '../../../engine/space/geometry.js';
import { ANY, type NeighbourSearch } from '../../../engine/space/neighbour-search.js';
import type { ParticleModel } from '../model.js';
import { lastWhere } from '../potentials.js';

/** By default, particles are placed no nearer than where their energy is so many times their potential's scale. */
const CONTACT_ENERGY = 2;

/** Tells where a new particle would be clear of those that are there. */
export class Room {
  readonly search: NeighbourSearch;
  /** By species: those that it keeps away from, and by how much. */
  private readonly clearances: { mask: number; distance: number }[][];

  /** @param minDistance For every pair. By default, each keeps to its own potential, and a soft one allows anything. */
  constructor(model: ParticleModel, minDistance?: number) {
    const hard = model.interactions.laws.filter(({ potential }) => potential.core > 0);
    const contacts = hard.map(({ potential }) =>
      Math.max(
        potential.core,
        lastWhere(potential, (distance) => potential.energy(distance) > CONTACT_ENERGY * potential.scale),
      ),
    );
    this.clearances = model.species.names.map((_, species) => {
      const byLaw = hard.map(({ partners }, law) => ({ mask: partners[species], distance: contacts[law] }));
      const all = minDistance === undefined ? byLaw : [{ mask: ANY, distance: minDistance }];
      return all.filter(({ mask, distance }) => mask !== 0 && distance > 0);
    });
    this.search = model.newSearch();
    this.search.sort(minDistance ?? Math.max(0, ...contacts));
  }

  needsClearance(species: number): boolean {
    return this.clearances[species].length > 0;
  }

  fits(species: number, place: Triple): boolean {
    return this.clearances[species].every(({ mask, distance }) => this.search.around(place, distance, mask) === 0);
  }
}
