import seedrandom from 'seedrandom';
import { log } from '../numerics/elementary.js';

export type RandomState = seedrandom.State.Xor4096;

/** One stream of random numbers: Brent's xor4096, from seedrandom. */
export class Random {
  private generator: seedrandom.StatefulPRNG<RandomState>;

  constructor(key: string) {
    this.generator = seedrandom.xor4096(key, { state: true });
  }

  /** 32 random bits, as a signed integer. */
  bits(): number {
    return this.generator.int32();
  }

  /** Uniform in [0, 1), with 53 random bits. */
  uniform(): number {
    return ((this.bits() >>> 5) * 2 ** 26 + (this.bits() >>> 6)) / 2 ** 53;
  }

  /** A whole number from 0 to count − 1. */
  below(count: number): number {
    return Math.floor(this.uniform() * count);
  }

  /** Exponentially distributed with mean 1. */
  exponential(): number {
    return -log(1 - this.uniform());
  }

  /** An index, in proportion to its weight. One of weight 0 is never drawn. */
  weighted(weights: ArrayLike<number>): number {
    let total = 0;
    for (let index = 0; index < weights.length; index++) total += weights[index];
    let left = this.uniform() * total;
    let chosen = -1;
    for (let index = 0; index < weights.length && left >= 0; index++) {
      if (weights[index] > 0) chosen = index;
      left -= weights[index];
    }
    return chosen;
  }

  /** @internal Goes on as another stream would, which must not be used again. */
  become(other: Random): void {
    this.generator = other.generator;
  }

  /** @internal */
  save(): RandomState {
    return this.generator.state();
  }

  /** @internal */
  restore(state: RandomState): void {
    this.generator = seedrandom.xor4096('', { state });
  }
}
