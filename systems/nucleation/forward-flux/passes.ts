// The order of the work. A pass measures the flux out of the basin, and then climbs from each interface to the next, starting
// from the arrivals there. Pass 0 also places the interfaces, by a survey of the basin and by scouts. Passes share nothing but
// the interfaces, so their scatter is an honest error.
import { InputError } from '../../../engine/errors.js';
import type { Batch } from '../../../engine/parallel/task-pool.js';
import { Streams } from '../../../engine/random/streams.js';
import { tidy } from '../../../engine/schedule/clock.js';
import type { Snapshot } from '../../../engine/schedule/forks.js';
import { firstInterface, nextInterface } from './placement.js';
import type { Arrival, Landscape, Outcome, Trial } from './trials.js';

/** Lengths are in intervals. A survey that is too short is followed by one four times as long. */
const SURVEYS = { first: 2000, longest: 1e6, most: 40 };
const BASIN_RUNS = 8;
const SCOUTS = { least: 50, most: 5000 };
const PILOT_ARRIVALS = 30;
const MOST_INTERFACES = 500;
/** Pass 0 is shown as half done after so many steps. */
const HALF_OF_PLACEMENT = 1000;

/** What one pass has counted. */
export interface Tally {
  readonly crossings: number;
  readonly time: number;
  /** For each interface left behind: the trials that it took, and the mean level of the arrivals that they started from. */
  readonly trials: readonly number[];
  readonly heights: readonly number[];
}

export interface Progress extends Landscape {
  /** The run's time: the passes done, and the share of this one. */
  readonly time: number;
  readonly seed: string;
  readonly origin: Snapshot;
  /** The interfaces placed so far. The last of all is the target. */
  readonly levels: readonly number[];
  readonly intervalsPerCrossing: number;
  readonly surveyLength: number;
  readonly tallies: readonly Tally[];

  readonly pass: number;
  readonly steps: number;
  readonly tally: Tally;
  readonly task: 'survey' | 'basin' | 'scout' | 'climb';
  /** The trials of this task so far. */
  readonly tried: number;
  readonly starts: readonly Arrival[];
  readonly arrivals: readonly Arrival[];
  readonly peaks: readonly number[];
  readonly latest: Snapshot;
}

const NEW_PASS = {
  steps: 0,
  tally: { crossings: 0, time: 0, trials: [], heights: [] },
  tried: 0,
  starts: [],
  arrivals: [],
  peaks: [],
};

export function firstProgress(seed: string, origin: Snapshot): Progress {
  const unknown = { sign: 1, basin: 0, levels: [], intervalsPerCrossing: 0, surveyLength: SURVEYS.first };
  return { ...NEW_PASS, ...unknown, time: 0, seed, origin, tallies: [], pass: 0, task: 'survey', latest: origin };
}

/** The rules that take one `Progress` to the next. */
export class Passes {
  /** @param arrivals To collect at each interface. */
  constructor(
    private readonly target: number,
    private readonly arrivals: number,
  ) {}

  batchOf(now: Progress): Batch<Trial> {
    const { sign, basin, origin, levels, starts, task } = now;
    const interfacesBehind = now.tally.trials.length;
    const name = `${now.seed} ${now.pass} ${interfacesBehind} ${task}`;
    const weights = starts.map(({ weight }) => weight);
    const trial = (index: number): Trial | undefined => {
      const seed = `${name} ${index}`;
      if (task === 'survey')
        return index === now.tried ? { kind: task, seed, origin, intervals: now.surveyLength } : undefined;
      if (task === 'basin') {
        const kept = Math.ceil(this.wanted(now) / BASIN_RUNS);
        const intervals = Math.ceil(kept * now.intervalsPerCrossing);
        return index < BASIN_RUNS
          ? { kind: task, seed, sign, basin, goal: levels[0], origin, intervals, kept }
          : undefined;
      }
      const start = starts[new Streams(seed).open('initial', 'start').weighted(weights)];
      const goal = task === 'scout' ? sign * this.target : levels[interfacesBehind + 1];
      return { kind: 'climb', seed, sign, basin, goal, start };
    };
    return { name, task: trial };
  }

  /** A climb that falls back is not a step: it is counted with the next that arrives. */
  isStep({ task }: Progress, { arrivals }: Outcome): boolean {
    return task !== 'climb' || arrivals.length > 0;
  }

  /** @param returns The climbs that fell back before this outcome. */
  after(now: Progress, returns: number, outcome: Outcome): Progress {
    const next = this[now.task](
      {
        ...now,
        steps: now.steps + 1,
        tried: now.tried + returns + 1,
        latest: outcome.arrivals.at(-1)?.snapshot ?? now.latest,
      },
      outcome,
    );
    const steps =
      next.pass === 0 ? next.steps + HALF_OF_PLACEMENT : BASIN_RUNS + this.arrivals * (next.levels.length - 1);
    return { ...next, time: tidy(next.pass + next.steps / steps) };
  }

  /** A survey that reaches the target has spent its later part on the way there, which says nothing of the basin. */
  private survey(now: Progress, { levels, sign }: Outcome): Progress {
    const hasArrived = levels[levels.length - 1] >= sign * this.target;
    const first = firstInterface(hasArrived ? levels.slice(0, levels.length >> 1) : levels);
    if (!first && now.tried >= SURVEYS.most) {
      throw new InputError(
        'It is reached with hardly a wait. Choose one further away or a shorter "interval", or run the dynamics directly.',
        ['target'],
      );
    }
    if (!first && !hasArrived && now.surveyLength > SURVEYS.longest)
      throw new InputError(`The observable hardly moves in ${levels.length} of these. Make it longer.`, ['interval']);
    if (!first) return { ...now, surveyLength: now.surveyLength * (hasArrived ? 1 : 4) };
    const { level, ...found } = first;
    return { ...now, ...found, sign, levels: [level], task: 'basin', tried: 0 };
  }

  private basin(now: Progress, { arrivals, time = 0 }: Outcome): Progress {
    const crossings = now.tally.crossings + Math.round(arrivals.reduce((sum, { weight }) => sum + weight, 0));
    const tally = { ...now.tally, crossings, time: now.tally.time + time };
    const next = { ...now, tally, arrivals: [...now.arrivals, ...arrivals] };
    if (now.tried < BASIN_RUNS) return next;
    if (crossings > 0) return this.moveUp(next);
    if (now.pass > 0 && tally.time > 0) return this.endPass(next);
    throw new InputError(
      'Eight runs gave no crossing of the first interface, so the basin is not steady after this time.',
      ['relaxation'],
    );
  }

  private scout(now: Progress, { levels: [peak] }: Outcome): Progress {
    const [peaks, current] = [[...now.peaks, peak], now.levels[now.levels.length - 1]];
    const level = peaks.length >= SCOUTS.least ? nextInterface(peaks, current, now.sign * this.target) : undefined;
    if (peaks.length > SCOUTS.most || now.levels.length > MOST_INTERFACES)
      throw new InputError(`Trials get no further than ${now.sign * current}. Choose a nearer one.`, ['target']);
    if (level === undefined) return { ...now, peaks };
    return { ...now, levels: [...now.levels, level], peaks: [], task: 'climb', tried: 0 };
  }

  private climb(now: Progress, { arrivals }: Outcome): Progress {
    const next = { ...now, arrivals: [...now.arrivals, ...arrivals] };
    if (next.arrivals.length < this.wanted(now)) return next;
    const { starts, tally } = now;
    const total = (of: (start: Arrival) => number): number =>
      starts.reduce((sum, start) => sum + start.weight * of(start), 0);
    const heights = [...tally.heights, total(({ level }) => level) / total(() => 1)];
    const counted = { ...next, tally: { ...tally, trials: [...tally.trials, now.tried], heights } };
    return now.levels[heights.length] >= now.sign * this.target ? this.endPass(counted) : this.moveUp(counted);
  }

  private moveUp(now: Progress): Progress {
    return { ...now, task: now.pass === 0 ? 'scout' : 'climb', tried: 0, starts: now.arrivals, arrivals: [] };
  }

  private endPass(now: Progress): Progress {
    const tallies = now.pass === 0 ? [] : [...now.tallies, now.tally];
    return { ...now, ...NEW_PASS, pass: now.pass + 1, task: 'basin', tallies };
  }

  private wanted({ pass }: Progress): number {
    return pass === 0 ? PILOT_ARRIVALS : this.arrivals;
  }
}
