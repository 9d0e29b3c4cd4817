import { contactCode } from '../energies.js';
import { CONTACT_CODES } from '../limits.js';
import type { LatticeModel } from '../model.js';

/** βΔH of single moves, straight from the model's energies. */
export class MoveCosts {
  private readonly neighbours: Int32Array;

  constructor(private readonly model: LatticeModel) {
    this.neighbours = new Int32Array(model.geometry.steps.length);
  }

  /** The site that a swap in this direction would exchange with; negative if there is none, or it is alike. */
  partner(site: number, direction: number): number {
    const { species } = this.model.site;
    const partner = this.model.geometry.neighbours(site, this.neighbours)[direction];
    return partner >= 0 && species[partner] !== species[site] ? partner : -1;
  }

  /** The bonds between the two keep their energy, and so do the two site energies together. */
  swap(site: number, partner: number): number {
    const { species } = this.model.site;
    const change =
      this.contactChange(site, species[partner], partner) + this.contactChange(partner, species[site], site);
    return this.model.energies.beta * change;
  }

  flip(site: number, to: number): number {
    const { beta, site: siteEnergy } = this.model.energies;
    return beta * (this.contactChange(site, to, site) + siteEnergy[to] - siteEnergy[this.model.site.species[site]]);
  }

  private contactChange(site: number, to: number, except: number): number {
    const { species } = this.model.site;
    const { contact } = this.model.energies;
    const neighbours = this.model.geometry.neighbours(site, this.neighbours);
    const before = species[site] * CONTACT_CODES;
    const after = to * CONTACT_CODES;
    let change = 0;
    for (let step = 0; step < neighbours.length; step++) {
      if (neighbours[step] === except) continue;
      const code = contactCode(neighbours[step], species);
      change += contact[after + code] - contact[before + code];
    }
    return change;
  }
}

export function exchange(species: Uint8Array, site: number, partner: number): void {
  const kept = species[site];
  species[site] = species[partner];
  species[partner] = kept;
}
