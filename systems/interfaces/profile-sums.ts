import type { Quantity } from '../../engine/schedule/system.js';
import type { SharedMemory } from '../../engine/world/memory.js';
import { camelCase } from '../observables/names.js';
import { BESIDE_CONDENSED, BESIDE_DILUTE, BIN_BITS, CONTACTS, ON_INTERFACE, Term } from './layout.js';

/** Each phase, with the contacts that belong to it. A bubble inside the condensate touches neither phase. */
export const PHASES = { condensed: [0, BESIDE_CONDENSED], interface: [ON_INTERFACE], dilute: [BESIDE_DILUTE] } as const;

/** Sums by distance and by contact. */
export class ProfileSums {
  readonly cellLength: number;
  readonly sums: Float64Array;

  constructor(
    readonly bins: number,
    private readonly binWidth: number,
    private readonly species: readonly string[],
    memory: SharedMemory,
  ) {
    this.cellLength = Term.Density + 3 * species.length;
    this.sums = memory.allocate('float64', bins * CONTACTS * this.cellLength);
  }

  add({ sums }: ProfileSums): void {
    for (let at = 0; at < sums.length; at++) this.sums[at] += sums[at];
  }

  /** With a rule that has no reverse, entropy production is undefined. */
  voidEntropy(): void {
    for (let cell = 0; cell < this.sums.length; cell += this.cellLength) this.sums[cell + Term.Entropy] = Number.NaN;
  }

  /** A term of one bin, over these contacts or all. Lengths come in bond lengths. */
  of(bin: number, term: number, contacts: readonly number[] = [0, 1, 2, 3]): number {
    const isLength = term === Term.Distance || (term >= Term.Flux && (term - Term.Flux) % 3 === 0);
    const total = contacts.reduce(
      (sum, contact) => sum + this.sums[(bin * CONTACTS + contact) * this.cellLength + term],
      0,
    );
    return isLength ? (total * this.binWidth) / 2 ** BIN_BITS : total;
  }

  /** The same over all bins from `first` on. */
  total(term: number, contacts?: readonly number[], first = 0): number {
    let sum = 0;
    for (let bin = first; bin < this.bins; bin++) sum += this.of(bin, term, contacts);
    return sum;
  }

  /** Each quantity in all, then split by phase. All are per site of the bin, so the phases add up. */
  columns(): { name: string; quantity: Quantity; term: number; contacts?: readonly number[] }[] {
    const bySpecies = this.species.slice(1).flatMap((name, index) => [
      { name: `${name}Density`, description: `Density of ${name}`, term: Term.Density + 3 * (index + 1) },
      {
        name: `${name}Flux`,
        description: `Net outward flux of ${name}`,
        unit: '1/time',
        term: Term.Flux + 3 * (index + 1),
      },
      {
        name: `${name}Production`,
        description: `Net rate at which reactions make ${name}`,
        unit: '1/time',
        term: Term.Production + 3 * (index + 1),
      },
    ]);
    const entropy = {
      name: 'entropyProduction',
      description: 'Entropy production per site',
      unit: 'k_B/time',
      term: Term.Entropy,
    };
    const share = { name: 'share', description: 'Share of the sites', term: Term.Volume };
    return [...bySpecies, entropy, share].flatMap(({ name, term, ...quantity }) => [
      ...(term === Term.Volume ? [] : [{ name, quantity, term }]),
      ...Object.entries(PHASES).map(([phase, contacts]) => ({
        name: camelCase(name, phase),
        quantity: { ...quantity, description: `${quantity.description}: ${phase} part` },
        term,
        contacts,
      })),
    ]);
  }

  /** The bins that any site has been in, with the mean distance of those sites. */
  visited(): { bin: number; distance: number; volume: number }[] {
    return Array.from({ length: this.bins }, (_, bin) => ({ bin, volume: this.of(bin, Term.Volume) }))
      .filter(({ volume }) => volume > 0)
      .map(({ bin, volume }) => ({ bin, volume, distance: this.of(bin, Term.Distance) / volume }));
  }

  /** The Gibbs surface: where the density of the chosen species last falls through ½. */
  gibbsSurface(chosen: Uint8Array): number {
    const points = this.visited().map(({ bin, distance, volume }) => ({
      distance,
      excess:
        chosen.reduce((sum, counts, species) => sum + counts * this.of(bin, Term.Density + 3 * species), 0) / volume -
        0.5,
    }));
    const last = points.findLastIndex(({ excess }) => excess >= 0);
    const [inside, outside] = [points[last], points[last + 1]];
    if (!inside || !outside) return Number.NaN;
    return inside.distance + ((outside.distance - inside.distance) * inside.excess) / (inside.excess - outside.excess);
  }
}
