import type { Dynamics } from './dynamics.js';

export interface SavedStopwatch {
  work: number;
  unit: string;
  /** Spent stepping: not in set-up, observers or storage. */
  seconds: number;
}

/** The work that the dynamics has done over the whole run, and how long it took. */
export class Stopwatch {
  constructor(private totals: SavedStopwatch = { work: 0, unit: 'steps', seconds: 0 }) {}

  /** Times one batch. The totals start again if a new method counts its work in another unit. */
  time(dynamics: Dynamics, from: number, advance: () => number): number {
    const before = dynamics.effort();
    const unit = before?.unit ?? 'steps';
    if (unit !== this.totals.unit)
      this.totals = { work: 0, unit, seconds: this.totals.work > 0 ? 0 : this.totals.seconds };
    const reached = this.count(advance);
    const { step } = dynamics.clock;
    const steps = step ? Math.round((reached - from) / step) : 1;
    this.totals.work += before ? (dynamics.effort()?.work ?? 0) - before.work : steps;
    return reached;
  }

  /** Counts the time of some work as stepping. */
  count<Result>(work: () => Result): Result {
    const start = performance.now();
    const result = work();
    this.totals.seconds += (performance.now() - start) / 1000;
    return result;
  }

  save(): SavedStopwatch {
    return { ...this.totals };
  }
}
