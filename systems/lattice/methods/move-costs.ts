import { packChange } from '../../reactions/journal.js';
import { bareRate, isExchange } from '../../reactions/reaction.js';
import type { Channel } from '../channels.js';
import { contactCode } from '../energies.js';
import { CONTACT_CODES } from '../limits.js';
import type { LatticeModel } from '../model.js';

/** In place of the partner, for a move on one site. */
export const ALONE = -1;

/** Single moves, worked out straight from the model's energies. */
export class MoveCosts {
  private readonly neighbours: Int32Array;

  /** @param species The sites that it works on. */
  constructor(
    private readonly model: LatticeModel,
    readonly species = model.site.species,
  ) {
    this.neighbours = new Int32Array(model.geometry.steps.length);
  }

  /** ΔE, were the site and its partner to take these species. */
  energyChange(site: number, to: number, partner = ALONE, partnerTo = 0): number {
    const { species } = this;
    const { site: own } = this.model.energies;
    const first = this.contactChange(site, to, partner, partnerTo);
    if (partner === ALONE) return first + own[to] - own[species[site]];
    const ownChange = own[to] - own[species[site]] + (own[partnerTo] - own[species[partner]]);
    return first + this.contactChange(partner, partnerTo, site, to) + ownChange;
  }

  /** The rate of a channel that matches the site and its partner. */
  rateOf(channel: Channel, site: number, partner: number): number {
    const { beta, contact, site: own } = this.model.energies;
    const { prefactor, before, after } = channel;
    let held = 0;
    let index = 0;
    for (let side = 0; side < before.length; side++) {
      const other = side === 0 ? partner : site;
      const neighbours = this.model.geometry.neighbours(side === 0 ? site : partner, this.neighbours);
      for (let step = 0; step < neighbours.length; step++) {
        const code = contactCode(neighbours[step], this.species);
        const mutual = other !== ALONE && neighbours[step] === other;
        held += contact[before[side] * CONTACT_CODES + code] * (mutual ? 0.5 : 1);
        if (!mutual) index += (side === 0 ? prefactor.first : prefactor.second)[code];
      }
      if (!isExchange(channel)) held += own[before[side]];
    }
    const factor = prefactor.values[index];
    return factor && factor * bareRate(channel, beta, this.energyChange(site, after[0], partner, after[1]), held);
  }

  /** Makes a move, and tells the journal. */
  make(way: number, site: number, to: number, partner = ALONE, partnerTo = 0): void {
    const { species } = this;
    const { journal } = this.model;
    if (journal.wanted) {
      const change = packChange(species[site], to, partner === ALONE ? 0 : species[partner], partnerTo);
      journal.add(site, partner, change, way, this.energyChange(site, to, partner, partnerTo));
    }
    species[site] = to;
    if (partner !== ALONE) species[partner] = partnerTo;
  }

  /** Of a bond to the other changing site, each end takes half. */
  private contactChange(site: number, to: number, other: number, otherTo: number): number {
    const { species } = this;
    const { contact } = this.model.energies;
    const neighbours = this.model.geometry.neighbours(site, this.neighbours);
    const before = species[site] * CONTACT_CODES;
    const after = to * CONTACT_CODES;
    let change = 0;
    for (let step = 0; step < neighbours.length; step++) {
      const code = contactCode(neighbours[step], species);
      if (other !== ALONE && neighbours[step] === other)
        change += (contact[after + otherTo] - contact[before + code]) / 2;
      else change += contact[after + code] - contact[before + code];
    }
    return change;
  }
}
