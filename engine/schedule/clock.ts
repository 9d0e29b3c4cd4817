import { InputError } from '../errors.js';

/** Rounds away the last digits' noise, so that 3 × 0.1 and 0.3 are one time. */
export function tidy(time: number): number {
  return Number.isInteger(time) ? time : Number(time.toPrecision(15));
}

/** Where a solver in continuous time can stop, once it has made an event at this time. */
export function justAfter(time: number): number {
  return tidy(time * (1 + 1e-12));
}

/** The times at which a run can stop: whole steps, or any time if there is no step. */
export class Clock {
  constructor(readonly step?: number) {}

  nearest(time: number): number {
    return tidy(this.step ? Math.round(time / this.step) * this.step : time);
  }

  /** The time so many steps later. */
  shift(time: number, steps: number): number {
    return this.nearest(time + steps * (this.step ?? 0));
  }

  /** A time that the user gave, which must be on the clock. */
  exact(time: number): number {
    const nearest = this.nearest(time);
    const { step } = this;
    if (!step) return nearest;
    if (time / step > Number.MAX_SAFE_INTEGER)
      throw new InputError(`${time} is more steps than can be counted. Use fewer than 9e15.`);
    if (Math.abs(nearest - time) <= 1e-12 * time) return nearest;
    throw new InputError(`${time} is not a whole number of steps of ${step}. Use ${nearest || step}.`);
  }
}

/** The first of origin + k × interval, for k ≥ 0, that is later than `time`. */
export function nextMultiple(time: number, origin: number, interval: number): number {
  let count = Math.max(0, Math.floor((time - origin) / interval));
  while (tidy(origin + count * interval) <= time) count++;
  return tidy(origin + count * interval);
}

/** The last of them that is at or before `time`, or strictly before it. The origin, if there is none. */
export function lastMultiple(time: number, origin: number, interval: number, strictly: boolean): number {
  const last = tidy(origin + (Math.round((nextMultiple(time, origin, interval) - origin) / interval) - 1) * interval);
  return Math.max(origin, strictly && last === time ? tidy(last - interval) : last);
}
