import { z } from 'zod';
import { InputError, under } from '../errors.js';
import { log, pow } from '../numerics/elementary.js';
import { type Clock, nextMultiple } from './clock.js';

const time = z.number().nonnegative();

export const triggerSchema = z.object({
  every: z.number().positive().optional().describe('At this interval, counted from "from".'),
  perDecade: z.number().positive().max(1e4).optional().describe('So many times in each factor of ten in time.'),
  at: z
    .union([time, z.array(time)])
    .optional()
    .describe('At these times only.'),
  from: time.optional().describe('Not before this time.'),
  to: time.optional().describe('Not after this time.'),
});

export type TriggerOptions = z.output<typeof triggerSchema>;

const CADENCES = ['every', 'perDecade', 'at'] as const;
const NEVER = Number.POSITIVE_INFINITY;

export function hasCadence(options: TriggerOptions): boolean {
  return CADENCES.some((key) => options[key] !== undefined);
}

/** The times at which a system fires. They follow from the options alone, so there is nothing to save. */
export class Trigger {
  readonly every?: number;
  private readonly perDecade?: number;
  private readonly times?: number[];
  private readonly from: number;
  private readonly to: number;

  constructor(
    options: TriggerOptions,
    private readonly clock: Clock,
  ) {
    const [first, second] = CADENCES.filter((key) => options[key] !== undefined);
    if (second) throw new InputError(`Use either "${first}" or "${second}".`, [second]);
    const exact = (key: string, value: number): number => under([key], () => clock.exact(value));
    this.every = options.every && exact('every', options.every);
    this.perDecade = options.perDecade;
    if (options.at !== undefined)
      this.times = [options.at]
        .flat()
        .map((at) => exact('at', at))
        .sort((a, b) => a - b);
    this.from = exact('from', options.from ?? 0);
    this.to = options.to ?? NEVER;
    if (this.to < this.from) throw new InputError(`It must not be before "from", which is ${this.from}.`, ['to']);
  }

  covers(time: number): boolean {
    return time >= this.from && time <= this.to;
  }

  /** Whether it samples the end of a run as well as its own times. */
  get closes(): boolean {
    return this.every !== undefined || this.perDecade !== undefined;
  }

  /** Whether it names this very time, as opposed to reaching it by a cadence. */
  names(time: number): boolean {
    return this.covers(time) && this.firstListed((at) => at >= time) === time;
  }

  firesAt(time: number): boolean {
    if (!this.covers(time)) return false;
    if (time === this.from && this.closes) return true;
    const justBefore = this.clock.step ? this.clock.shift(time, -1) : time * (1 - 4e-15) - Number.MIN_VALUE;
    return this.after(justBefore) === time;
  }

  /** Its first time later than this one; infinity if there is none. */
  after(time: number): number {
    const next = this.closes && time < this.from ? this.from : this.nextInCadence(time);
    return next <= this.to ? next : NEVER;
  }

  /** The first of the listed times that is late enough, by bisection. */
  private firstListed(isLate: (at: number) => boolean): number {
    const { times = [] } = this;
    let low = 0;
    for (let high = times.length; low < high; ) {
      const middle = (low + high) >> 1;
      if (isLate(times[middle])) high = middle;
      else low = middle + 1;
    }
    return times[low] ?? NEVER;
  }

  private nextInCadence(time: number): number {
    if (this.every) return nextMultiple(time, this.from, this.every);
    if (!this.perDecade) return this.firstListed((at) => at > time && at >= this.from);
    const earliest = this.from || (this.clock.step ?? 1);
    for (let index = Math.floor((this.perDecade * log(Math.max(time, earliest))) / Math.LN10) - 1; ; index++) {
      const next = this.clock.nearest(pow(10, index / this.perDecade));
      if (next > time && next >= earliest) return next;
    }
  }
}
