import type { Random } from '../../../engine/random/random.js';
import type { Effort } from '../../../engine/schedule/system.js';
import type { LatticeModel } from '../model.js';
import { type Rule, shareOfSweep } from '../rules.js';
import { inWholeSweeps, type Method, requireAffordable } from './method.js';
import { type MoveSet, moveSetOf, Partners } from './move-set.js';

/** The plain reference: one attempt at a time, at a random site, by a rule drawn in proportion to its rate. */
export class Sequential implements Method {
  private readonly partners: Partners;
  private sets: MoveSet[] = [];
  private rates: number[] = [];
  /** Per sweep, over the whole lattice. */
  private attemptRate = 0;
  private attempts = 0;

  constructor(
    private readonly model: LatticeModel,
    private readonly random: Random,
  ) {
    this.partners = new Partners(model);
  }

  configure(rules: readonly Rule[]): void {
    requireAffordable(rules);
    this.sets = rules.map((rule) => moveSetOf(rule, this.model));
    this.rates = rules.map(({ rate }) => rate);
    this.attemptRate = this.model.geometry.sites * this.rates.reduce((sum, rate) => sum + rate, 0);
  }

  advance(from: number, to: number, deadline: number): number {
    if (this.attemptRate === 0) return to;
    return inWholeSweeps(from, to, (first, end) => {
      let sweep = first;
      do this.attempt(shareOfSweep(this.attemptRate, sweep++));
      while (sweep < end && performance.now() < deadline);
      return sweep;
    });
  }

  /** The attempts of one sweep, for rules that run between another method's sweeps. Their number is Poissonian. */
  sweepBetween(): void {
    let count = 0;
    for (let gaps = this.random.exponential(); gaps < this.attemptRate; gaps += this.random.exponential()) count++;
    this.attempt(count);
  }

  effort(): Effort {
    return { work: this.attempts, unit: 'attempts', path: 'sequential: plain code on one thread, as the method asks' };
  }

  private attempt(count: number): void {
    const { sets, rates, random, partners } = this;
    for (let attempt = 0; attempt < count; attempt++)
      partners.attempt(sets[sets.length > 1 ? random.weighted(rates) : 0], random);
    this.attempts += count;
  }
}
