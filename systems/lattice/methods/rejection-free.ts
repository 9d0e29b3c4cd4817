import type { Random } from '../../../engine/random/random.js';
import type { Effort } from '../../../engine/schedule/system.js';
import { hashOf } from '../../../engine/storage/packing.js';
import type { LatticeModel } from '../model.js';
import type { Rule } from '../rules.js';
import type { Method, NextStop } from './method.js';
import { moveSetOf } from './move-set.js';
import { RuleMoves } from './rule-moves.js';

/** The next event's time, and the total rate for which it was drawn. With a total of 0, the time of the last event. */
interface Pending {
  readonly time: number;
  readonly totalRate: number;
}

const EVENTS_BETWEEN_CLOCK_READINGS = 256;

/**
 * The same dynamics as `Sequential` in continuous time: it skips the rejected attempts, drawing the next move that
 * will happen and the time until it does. Its cost follows the events, not the sweeps.
 */
export class RejectionFree implements Method {
  private moves: RuleMoves[] = [];
  private rates = new Float64Array(0);
  private pending: Pending | null = null;
  /** What the grades depend on, apart from the sites. */
  private costs = '';
  /** The version of the sites for which the grades hold. */
  private graded?: number;
  private events = 0;
  private readonly around: Int32Array;

  constructor(
    private readonly model: LatticeModel,
    private readonly random: Random,
    private readonly nextStop: NextStop,
  ) {
    this.around = new Int32Array(model.geometry.steps.length);
  }

  configure(rules: readonly Rule[]): void {
    const sets = rules.map((rule) => moveSetOf(rule, this.model));
    const costs = hashOf([{ ...this.model.energies }, rules.map((rule) => ({ ...rule, rate: 0 }))]);
    if (costs === this.costs) {
      for (const [index, moves] of this.moves.entries()) moves.moves = sets[index];
      return;
    }
    this.moves = sets.map((moves) => new RuleMoves(this.model, moves));
    this.rates = new Float64Array(rules.length);
    [this.costs, this.graded] = [costs, undefined];
  }

  advance(from: number, to: number, deadline: number): number {
    if (this.graded !== this.model.version) for (const moves of this.moves) moves.gradeAll();
    // The scheduler will count this batch as one write.
    this.graded = this.model.version + 1;
    // A waiting time has no memory, so it can be drawn anew whenever something else has changed the total rate.
    let pending = this.pending?.totalRate === this.totalRate() ? this.pending : this.schedule(from);
    let end = to;
    for (let drawn = 1; pending.totalRate > 0 && pending.time <= end; drawn++) {
      if (drawn % EVENTS_BETWEEN_CLOCK_READINGS === 0 && performance.now() >= deadline)
        end = Math.min(end, this.nextStop(pending.time));
      this.fire();
      pending = this.schedule(pending.time);
    }
    this.pending = pending;
    return end;
  }

  effort(): Effort {
    return {
      work: this.events,
      unit: 'events',
      path: 'rejection-free: one event at a time on one thread, as the method asks',
    };
  }

  save(): Pending | null {
    return this.pending;
  }

  restore(pending: Pending | null): void {
    this.pending = pending;
  }

  idleSince(): number | undefined {
    return this.pending?.totalRate === 0 ? this.pending.time : undefined;
  }

  private totalRate(): number {
    let total = 0;
    for (let index = 0; index < this.moves.length; index++) {
      this.rates[index] = this.moves[index].totalRate;
      total += this.rates[index];
    }
    return total;
  }

  private schedule(now: number): Pending {
    const totalRate = this.totalRate();
    return { time: totalRate > 0 ? now + this.random.exponential() / totalRate : now, totalRate };
  }

  private fire(): void {
    const changed = this.moves[this.random.weighted(this.rates)].fire(this.random);
    if (changed.length === 0) return;
    this.events++;
    const affected = changed.slice();
    for (const site of changed) {
      const around = this.model.geometry.neighbours(site, this.around);
      for (let step = 0; step < around.length; step++) {
        if (around[step] >= 0 && !affected.includes(around[step])) affected.push(around[step]);
      }
    }
    for (const moves of this.moves) moves.regrade(affected);
  }
}
