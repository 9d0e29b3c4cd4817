import { partitions } from '../../../engine/numerics/counting.js';
import { exp } from '../../../engine/numerics/elementary.js';
import type { SharedMemory } from '../../../engine/world/memory.js';
import type { Energies } from '../energies.js';
import { CONTACT_CODES } from '../limits.js';
import { ATTEMPT_PROBABILITY, SECOND_SPECIES_WEIGHT, TABLED_SPECIES, Thresholds } from './layout.js';
import type { Stencil } from './stencil.js';

const SHORT_ENTRIES = 16;

/** All the surroundings in which a move has the same cost, whatever the energies. */
interface Neighbourhood {
  readonly before: number;
  readonly after: number;
  /** How many of each species touch the anchor, less for a swap how many touch the partner. */
  readonly counts: readonly number[];
  /** As `kernel/keys.ts` computes them. */
  readonly fullKey: number;
  readonly shortKey: number;
}

/**
 * The top byte of each neighbourhood's acceptance probability, in the two tables that the kernel can read.
 * The full table serves any energies. The short one fits in a register, which is about twice as fast, and serves
 * whenever all the neighbourhoods that share one of its entries have the same byte.
 */
export class ThresholdTables {
  readonly address: number;
  private readonly record: Int32Array;
  private readonly full: Int8Array;
  private readonly short: Int8Array;
  private readonly neighbourhoods: Neighbourhood[];
  private readonly mayBeShort: boolean;
  private filledFor?: Energies;

  constructor(
    private readonly stencil: Stencil,
    speciesCount: number,
    hasWalls: boolean,
    memory: SharedMemory,
  ) {
    this.full = memory.allocate('int8', 2 ** 16);
    this.record = memory.allocate('int32', Thresholds.Words);
    this.record[Thresholds.Full] = this.full.byteOffset;
    this.address = this.record.byteOffset;
    this.short = new Int8Array(this.record.buffer, this.address + 4 * Thresholds.Short, SHORT_ENTRIES);
    this.neighbourhoods = neighbourhoodsOf(stencil, Math.min(speciesCount, TABLED_SPECIES));
    this.mayBeShort = !hasWalls && speciesCount <= (stencil.isSwap ? 3 : 2);
  }

  get isShort(): boolean {
    return this.record[Thresholds.UseShort] === 1;
  }

  fill(energies: Energies): void {
    if (energies === this.filledFor) return;
    this.filledFor = energies;
    for (const neighbourhood of this.neighbourhoods) {
      const acceptance = Math.min(1, exp(-this.costOf(neighbourhood, energies)));
      this.full[neighbourhood.fullKey] = Math.floor(256 * ATTEMPT_PROBABILITY * acceptance) - 128;
    }
    this.record[Thresholds.UseShort] = 0;
    for (let bias = 0; this.mayBeShort && !this.isShort && bias < SHORT_ENTRIES; bias++) {
      this.record[Thresholds.Bias] = bias;
      this.record[Thresholds.UseShort] = Number(this.fillShort(bias));
    }
  }

  /** βΔH. */
  private costOf({ before, after, counts }: Neighbourhood, { beta, contact, site }: Energies): number {
    let change = this.stencil.isSwap ? 0 : site[after] - site[before];
    for (let species = 0; species < counts.length; species++) {
      change +=
        counts[species] * (contact[after * CONTACT_CODES + species] - contact[before * CONTACT_CODES + species]);
    }
    return beta * change;
  }

  /** Returns whether the table is right for every neighbourhood. */
  private fillShort(bias: number): boolean {
    const entryOf = ({ shortKey }: Neighbourhood): number => Math.max(0, Math.min(SHORT_ENTRIES - 1, shortKey + bias));
    for (const each of this.neighbourhoods) this.short[entryOf(each)] = this.full[each.fullKey];
    return this.neighbourhoods.every((each) => this.short[entryOf(each)] === this.full[each.fullKey]);
  }
}

function neighbourhoodsOf({ isSwap, neighbours, padded }: Stencil, speciesCount: number): Neighbourhood[] {
  const sides = partitions(neighbours, speciesCount);
  const differences = sides.flatMap((near) => sides.map((far) => near.map((count, species) => count - far[species])));
  const surroundings = isSwap ? [...new Map(differences.map((counts) => [String(counts), counts])).values()] : sides;
  const neighbourhoods: Neighbourhood[] = [];
  for (let before = 0; before < speciesCount; before++) {
    for (let after = 0; after < speciesCount; after++) {
      for (const counts of after === before ? [] : surroundings) {
        // The anchors that pad a stencil enter the keys. For a swap they cancel.
        const seen = counts.map((count, species) => count + (!isSwap && species === before ? padded - neighbours : 0));
        const sum = seen.reduce((total, count, species) => total + count * species, 0);
        const low = (seen[1] + SECOND_SPECIES_WEIGHT * (seen[2] ?? 0)) & 0xff;
        const high = ((4 * before + after) << 4) | (sum & 15);
        const shortKey = isSwap ? (before - after) * sum : 8 * before + sum;
        neighbourhoods.push({ before, after, counts, fullKey: (high << 8) | low, shortKey });
      }
    }
  }
  return neighbourhoods;
}
