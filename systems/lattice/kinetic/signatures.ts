import { partitions } from '../../../engine/numerics/counting.js';
import type { Channel } from '../channels.js';
import { CONTACT_CODES } from '../limits.js';
import type { LatticeModel } from '../model.js';
import { hasDoubleBonds, type Neighbours, possibleCodes } from '../rate-range.js';

const MOST_SIGNATURES = 2 ** 18;

export interface Signature {
  readonly number: number;
  readonly species: number;
  readonly neighbours: readonly Neighbours[];
}

/**
 * What a site's rates depend on, as one number: its species, and how many neighbours it has of each group. A group is
 * the species and walls that no rate can tell apart, so a neighbour that changes within its group changes nothing.
 * The first group needs no count. If there are too many groups, the last ones join it, and rates become bounds.
 */
export class Signatures {
  /** By contact code, what such a neighbour adds to the number. */
  readonly weights = new Int32Array(CONTACT_CODES);
  readonly speciesMask: number;
  /** One more than the largest number. */
  readonly end: number;
  private readonly groups: number[][];
  private readonly complete: boolean;

  /** @param partners The species that need groups of their own, so that moves with them can be counted. */
  constructor(
    private readonly model: LatticeModel,
    channels: readonly Channel[],
    partners: ReadonlySet<number>,
  ) {
    const { contact } = model.energies;
    const counters = [...new Set(channels.flatMap(({ prefactor }) => [prefactor.first, prefactor.second]))];
    const byTraits = new Map<string, number[]>();
    for (const code of possibleCodes(model)) {
      const energies = model.species.names.map((_, species) => contact[species * CONTACT_CODES + code]);
      const traits = String([energies, counters.map((weights) => weights[code]), partners.has(code) && code]);
      byTraits.set(traits, [...(byTraits.get(traits) ?? []), code]);
    }

    const radix = model.geometry.steps.length + 1;
    this.speciesMask = 2 ** (32 - Math.clz32(model.species.count - 1)) - 1;
    const [uncounted, ...counted] = byTraits.values();
    while ((this.speciesMask + 1) * radix ** counted.length > MOST_SIGNATURES) uncounted.push(...(counted.pop() ?? []));
    this.groups = [uncounted, ...counted];
    this.complete = this.groups.length === byTraits.size;
    this.end = this.speciesMask + 1;
    for (const codes of counted) {
      for (const code of codes) this.weights[code] = this.end;
      this.end *= radix;
    }
  }

  /** By number, the energy of a site and its bonds; nothing if a signature does not settle a move's ΔE. */
  energies(): Float64Array | undefined {
    if (!this.complete || hasDoubleBonds(this.model)) return undefined;
    const { contact, site } = this.model.energies;
    const energies = new Float64Array(this.end);
    for (const { number, species, neighbours } of this.all()) {
      energies[number] = neighbours.reduce(
        (sum, { codes, count }) => sum + count * contact[species * CONTACT_CODES + codes[0]],
        site[species],
      );
    }
    return energies;
  }

  /** Whether the two species have the same bonds, and the same weight. */
  alike(first: number, second: number): boolean {
    const bondsOf = (species: number): Float64Array =>
      this.model.energies.contact.subarray(species * CONTACT_CODES, (species + 1) * CONTACT_CODES);
    return (
      this.weights[first] === this.weights[second] &&
      bondsOf(first).every((energy, code) => energy === bondsOf(second)[code])
    );
  }

  /** All that a site can have. */
  all(): Signature[] {
    return partitions(this.model.geometry.steps.length, this.groups.length).flatMap((counts) => {
      const neighbours = this.groups.map((codes, group) => ({ codes, count: counts[group] }));
      const sum = neighbours.reduce((total, { codes, count }) => total + count * this.weights[codes[0]], 0);
      return this.model.species.names.map((_, species) => ({ number: sum + species, species, neighbours }));
    });
  }
}
