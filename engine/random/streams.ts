import { createHash } from 'node:crypto';
import { Random } from './random.js';

/**
 * Every purpose that draws random numbers. Each system has one stream, keyed by the seed, its purpose and its label,
 * so adding or removing one never shifts another's noise. Kernels key their tiles from their system's stream.
 */
export type Purpose = 'initial' | 'dynamics' | 'observer';

export type Seed = number | string;

export class Streams {
  private readonly ancestry: string[] = [];

  constructor(private readonly seed: Seed) {}

  open(purpose: Purpose, label: string): Random {
    // Hashed first, because seedrandom's own mixing leaves keys that differ in one character related.
    const key = JSON.stringify([String(this.seed), ...this.ancestry, purpose, label]);
    return new Random(createHash('sha256').update(key).digest('hex'));
  }

  /** Keys later streams by a state that this run continues from, so that it does not repeat that run's noise. */
  descendFrom(stateHash: string): void {
    this.ancestry.push(stateHash);
  }
}
