import type { Random } from '../../../engine/random/random.js';
import type { Effort } from '../../../engine/schedule/system.js';
import type { World } from '../../../engine/world/world.js';
import type { Energies } from '../energies.js';
import { type LatticeModel, SITE } from '../model.js';
import type { Rule } from '../rules.js';
import type { Method } from './method.js';
import { RuleMoves } from './rule-moves.js';

/** The next event's time, and the total rate for which it was drawn. A total of 0 means that there is none. */
export interface PendingEvent {
  time: number;
  totalRate: number;
}

const EVENTS_BETWEEN_CLOCK_READINGS = 256;

/**
 * The same dynamics as `Sequential` in continuous time: it skips the rejected attempts, drawing the next move that
 * will happen and the time until it does. Its cost follows the events, not the sweeps.
 */
export class RejectionFree implements Method {
  private moves: RuleMoves[] = [];
  private rates = new Float64Array(0);
  private graded?: { energies: Energies; version: number };
  private events = 0;
  private readonly around: Int32Array;

  constructor(
    private readonly model: LatticeModel,
    private readonly world: World,
    private readonly random: Random,
    private readonly pending: PendingEvent,
  ) {
    this.around = new Int32Array(model.geometry.steps.length);
  }

  configure(rules: readonly Rule[]): void {
    const shapeOf = (list: readonly Rule[]): string =>
      JSON.stringify(list.map((rule) => ({ ...rule, rate: 0, shares: 0 })));
    if (shapeOf(rules) === shapeOf(this.moves.map(({ rule }) => rule))) {
      for (const [index, moves] of this.moves.entries()) moves.rule = rules[index];
      return;
    }
    this.moves = rules.map((rule) => new RuleMoves(this.model, rule));
    this.rates = new Float64Array(rules.length);
    this.graded = undefined;
  }

  advance(from: number, to: number, deadline: number): number {
    const { pending } = this;
    this.catchUp();
    // A waiting time has no memory, so it can be drawn anew whenever something else has changed the total rate.
    if (this.totalRate() !== pending.totalRate) this.schedule(from);
    let end = to;
    for (let drawn = 1; pending.totalRate > 0 && pending.time <= end; drawn++) {
      const now = pending.time;
      this.fire();
      this.schedule(now);
      if (drawn % EVENTS_BETWEEN_CLOCK_READINGS === 0 && performance.now() >= deadline)
        end = Math.min(end, Math.floor(now) + 1);
    }
    return end;
  }

  effort(): Effort {
    return {
      work: this.events,
      unit: 'events',
      path: 'rejection-free: one event at a time on one thread, as the method asks',
    };
  }

  /** Grades all moves afresh if the energies have changed, or another system has written to the sites. */
  private catchUp(): void {
    const { energies } = this.model;
    const version = this.world.version(SITE);
    if (this.graded?.energies !== energies || this.graded.version !== version) {
      for (const moves of this.moves) moves.gradeAll();
    }
    // The scheduler will count this batch as one write.
    this.graded = { energies, version: version + 1 };
  }

  private totalRate(): number {
    let total = 0;
    for (let index = 0; index < this.moves.length; index++) {
      this.rates[index] = this.moves[index].totalRate;
      total += this.rates[index];
    }
    return total;
  }

  private schedule(now: number): void {
    const { pending } = this;
    pending.totalRate = this.totalRate();
    pending.time = pending.totalRate > 0 ? now + this.random.exponential() / pending.totalRate : 0;
  }

  private fire(): void {
    const changed: number[] = [];
    this.moves[this.random.weighted(this.rates)].fire(this.random, changed);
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
