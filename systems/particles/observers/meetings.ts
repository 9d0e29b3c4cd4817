import { InputError } from '../../../engine/errors.js';
import { formatBytes, memoryLimit, type SharedMemory } from '../../../engine/world/memory.js';
import type { Component } from '../../../engine/world/population.js';
import type { ParticleModel } from '../model.js';
import { forEachPair } from '../pairs.js';
import type { PairWatch } from '../watchers.js';

/** The bits may take this share of the memory. A checkpoint that is being read holds two more copies. */
const MEMORY_SHARE = 1 / 4;

export function pairsAmong(particles: number): number {
  return (particles * (particles - 1)) / 2;
}

/** Refuses to follow more particles than there is room for. */
export function requireRoomFor(followed: number): void {
  const [bytes, room] = [pairsAmong(followed) / 8, MEMORY_SHARE * memoryLimit()];
  if (bytes <= room) return;
  const cost = `The pairs among ${followed} particles need ${formatBytes(bytes)}, at a bit each, and ${formatBytes(room)} is the limit`;
  throw new InputError(
    `${cost}. Follow at most ${Math.floor(Math.sqrt(16 * room))}: give some a species of their own.`,
    ['species'],
  );
}

/** Which pairs of the followed particles have met. */
export class Meetings implements PairWatch {
  readonly met: Uint8Array;
  private readonly words: Int32Array;

  constructor(
    private readonly model: ParticleModel,
    private readonly ranks: Component<{ rank: 'int32' }>,
    readonly followed: number,
    readonly radius: number,
    memory: SharedMemory,
  ) {
    this.words = memory.allocate('int32', Math.ceil(pairsAmong(followed) / 32));
    this.met = new Uint8Array(this.words.buffer, this.words.byteOffset, this.words.byteLength);
  }

  get rank(): Int32Array {
    return this.ranks.rank;
  }

  look(): void {
    const { model, rank } = this;
    const { species } = model.particle;
    const present = rank.reduce((mask, place, particle) => (place ? mask | (1 << species[particle]) : mask), 0);
    const partners = model.species.names.map((_, each) => ((present >> each) & 1) * present);
    forEachPair(model, partners, this.radius, (first, second) => {
      if (rank[first] && rank[second]) this.note(rank[first], rank[second]);
    });
  }

  /** Takes a particle that is gone out of the count. */
  strike(rank: number): void {
    for (let other = 1; other <= this.followed; other++) {
      if (other !== rank) this.note(rank, other);
    }
  }

  unmet(): number {
    let unmet = pairsAmong(this.followed);
    for (const word of this.words) {
      const twos = word - ((word >> 1) & 0x55555555);
      const fours = (twos & 0x33333333) + ((twos >> 2) & 0x33333333);
      unmet -= Math.imul((fours + (fours >> 4)) & 0x0f0f0f0f, 0x01010101) >> 24;
    }
    return unmet;
  }

  private note(first: number, second: number): void {
    const bit = pairsAmong(Math.max(first, second) - 1) + Math.min(first, second) - 1;
    this.met[Math.floor(bit / 8)] |= 1 << (bit % 8);
  }
}
