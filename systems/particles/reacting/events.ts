import type { Random } from '../../../engine/random/random.js';
import { HIDDEN } from '../../../engine/space/layout.js';
import type { NeighbourSearch } from '../../../engine/space/neighbour-search.js';
import { accepts } from '../metropolis.js';
import type { ParticleModel } from '../model.js';
import { type Channel, isConversion } from './channels.js';
import { type Product, productsOf } from './products.js';

/** Carries out single events. A particle that is used up stays in the columns, hidden, until `sweep`. */
export class Events {
  private readonly used: number[] = [];

  constructor(
    private readonly model: ParticleModel,
    private readonly search: NeighbourSearch,
    private readonly random: Random,
  ) {}

  /**
   * Returns the particles that have changed, come or gone; none if the attempt fails.
   * @param leader The first reactant, if there is one.
   */
  attempt(channel: Channel, leader: number): number[] {
    const { model, random } = this;
    const { before } = channel;
    const reactants = before.map((_, nth) => (nth === 0 ? leader : this.partnerOf(leader, channel)));
    const products = productsOf(channel, reactants, model, random);
    if (!products.every(({ place }) => model.box.contains(place))) return [];

    for (const reactant of reactants) this.label(reactant, HIDDEN);
    const held = this.energyOf(
      reactants.map((reactant, nth) => ({ species: before[nth], place: model.positionOf(reactant) })),
    );
    const change = this.energyOf(products) - held;
    if (!isConversion(channel) && !accepts(model.interactions.beta * this.costOf(channel, products, change), random)) {
      for (const [nth, reactant] of reactants.entries()) this.label(reactant, before[nth]);
      return [];
    }

    const made = products.map(({ species, place, was }) => this.label(was ?? model.add(species, place), species));
    const touched = [...new Set([...reactants, ...made])];
    this.used.push(...reactants.filter((reactant) => !made.includes(reactant)));
    model.changed();
    if (model.journal.wanted)
      model.journal.add(reactants[0] ?? -1, reactants[1] ?? -1, 0, channel.way, channel.internalChange + change);
    for (const watch of model.watchers.changes) {
      for (const particle of touched)
        watch(
          this.search,
          particle,
          before[reactants.indexOf(particle)] ?? -1,
          channel.after[made.indexOf(particle)] ?? -1,
        );
    }
    return touched;
  }

  /** Removes the particles that have been used up. */
  sweep(): void {
    if (this.used.length > 0) this.model.remove(this.used.splice(0));
  }

  private partnerOf(leader: number, { radius, before }: Channel): number {
    const count = this.search.neighboursOf(leader, radius, 1 << before[1]);
    return this.search.found.index[this.random.below(count)];
  }

  /** A rule without a reverse has no balance to keep. It is held back only where a new particle would not fit. */
  private costOf({ oneWay }: Channel, products: readonly Product[], change: number): number {
    if (!oneWay) return change;
    const kept = products.filter(({ was }) => was !== undefined);
    return kept.length === products.length ? 0 : this.energyOf(products) - this.energyOf(kept);
  }

  /** Of up to two particles that the search does not hold: with all that it does, with the traps, and with each other. */
  private energyOf(group: readonly Product[]): number {
    const { field, interactions } = this.model;
    const [first, second] = group;
    const mutual = second ? interactions.pairEnergy(first.species, first.place, second.species, second.place) : 0;
    return group.reduce((sum, { species, place }) => sum + field.energyAt(this.search, species, place), mutual);
  }

  private label(particle: number, species: number): number {
    this.model.particle.species[particle] = species;
    this.search.update(particle);
    return particle;
  }
}
