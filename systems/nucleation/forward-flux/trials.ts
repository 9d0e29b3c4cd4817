import { InputError, under } from '../../../engine/errors.js';
import { Streams } from '../../../engine/random/streams.js';
import type { Document } from '../../../engine/scenario/document.js';
import { Scenario } from '../../../engine/scenario/scenario.js';
import type { Source } from '../../../engine/scenario/source.js';
import { Forks, type Snapshot } from '../../../engine/schedule/forks.js';
import type { Catalog } from '../../../engine/schedule/model.js';
import { Simulation } from '../../../engine/schedule/simulation.js';

/** However long an interval is, a trial can be put aside after about so many milliseconds. */
const SLICE = 50;

/** What a thread needs to run trials. */
export interface Brief {
  /** The scenario with its plain dynamics, and with only the observers that the observable needs. */
  readonly document: Document;
  /** Any state of its world. */
  readonly columns: Snapshot['columns'];
  readonly observable: string;
  readonly target: number;
  readonly interval: number;
  /** In intervals. */
  readonly relaxation: number;
  readonly longestTrial: number;
}

/** The first state of a path at or beyond an interface. A level is the observable, with the sign that makes it rise towards the target. */
export interface Arrival {
  readonly snapshot: Snapshot;
  readonly level: number;
  /** How many arrivals it stands for. */
  readonly weight: number;
}

export interface Landscape {
  readonly sign: number;
  /** A path is in the basin at this level or below. */
  readonly basin: number;
}

export type Trial = { readonly seed: string } & (
  | { readonly kind: 'survey'; readonly origin: Snapshot; readonly intervals: number }
  | (Landscape & { readonly goal: number } & (
        | { readonly kind: 'basin'; readonly origin: Snapshot; readonly intervals: number; readonly kept: number }
        | { readonly kind: 'climb'; readonly start: Arrival }
      ))
);

export interface Outcome {
  /** In the dynamics' own unit, such as events. */
  readonly work: number;
  /** Of a survey: the level at each interval. Of a climb: the highest. */
  readonly levels: readonly number[];
  readonly arrivals: readonly Arrival[];
  /** Of a run in the basin: how long it was watched for. */
  readonly time?: number;
  readonly sign: number;
}

type Steps<Result> = Generator<void, Result>;

/** Runs short pieces of the scenario's own dynamics, and watches the observable. */
export class Trials {
  private readonly simulation: Simulation;
  private readonly forks: Forks;
  private sign = 1;

  constructor(
    private readonly brief: Brief,
    source: Source,
    catalog: Catalog,
  ) {
    const scenario = Scenario.from(brief.document, source, catalog);
    this.simulation = Simulation.create(scenario, 1, { time: 0, systems: {}, columns: brief.columns });
    this.forks = new Forks(this.simulation);
    under(['interval'], () => this.simulation.clock.exact(brief.interval));
    if (this.simulation.dynamics.systems.length === 0)
      throw new InputError('There is nothing to sample. List the moves and reactions beside it.');
  }

  /** What `run` counts as its work. */
  get unit(): string {
    return this.simulation.dynamics.effort()?.unit ?? 'steps';
  }

  *run(trial: Trial): Steps<Outcome> {
    const { stopwatch } = this.simulation;
    const before = stopwatch.save().work;
    this.forks.start(trial.kind === 'climb' ? trial.start.snapshot : trial.origin, trial.seed);
    this.sign = trial.kind === 'survey' ? Math.sign(this.brief.target - this.value()) : trial.sign;
    const steps =
      trial.kind === 'survey' ? this.survey(trial) : trial.kind === 'basin' ? this.watch(trial) : this.climb(trial);
    return { levels: [], arrivals: [], ...(yield* steps), sign: this.sign, work: stopwatch.save().work - before };
  }

  close(): void {
    this.simulation.close();
  }

  private *survey({ intervals }: Trial & { kind: 'survey' }): Steps<Partial<Outcome>> {
    const levels: number[] = [];
    for (let count = -this.brief.relaxation; count < intervals; count++) {
      const level = yield* this.next();
      if (count >= 0 || this.hasArrived(level)) levels.push(level);
      if (this.hasArrived(level)) break;
    }
    return { levels };
  }

  /** Counts the crossings of the first interface that come straight from the basin, and keeps an even sample of them. */
  private *watch({ intervals, basin, goal, kept, seed }: Trial & { kind: 'basin' }): Steps<Partial<Outcome>> {
    const random = new Streams(seed).open('observer', 'reservoir');
    const sample: Omit<Arrival, 'weight'>[] = [];
    let [count, crossings, fromBasin] = [-this.brief.relaxation, 0, false];
    while (count < intervals) {
      const level = yield* this.next();
      if (++count > 0 && fromBasin && level >= goal) {
        const place = crossings++ < kept ? sample.length : random.below(crossings);
        if (place < kept) sample[place] = { snapshot: this.forks.snapshot(), level };
      }
      fromBasin = level <= basin || (fromBasin && level < goal);
      if (this.hasArrived(level)) break;
    }
    const arrivals = sample.map((arrival) => ({ ...arrival, weight: crossings / sample.length }));
    return { arrivals, time: Math.max(0, count) * this.brief.interval };
  }

  /** From an interface, until the goal or the basin. */
  private *climb({ start, basin, goal }: Trial & { kind: 'climb' }): Steps<Partial<Outcome>> {
    const { longestTrial, observable } = this.brief;
    if (start.level >= goal) return { levels: [start.level], arrivals: [{ ...start, weight: 1 }] };
    let highest = start.level;
    for (let count = 0; count < longestTrial; count++) {
      const level = yield* this.next();
      highest = Math.max(highest, level);
      if (level >= goal) return { levels: [level], arrivals: [{ snapshot: this.forks.snapshot(), level, weight: 1 }] };
      if (level <= basin) return { levels: [highest] };
    }
    throw new InputError(
      `A trial is still at ${observable} = ${this.value()} after ${longestTrial} intervals, so there may be a lasting state there. Make that the target, or raise "longestTrial".`,
    );
  }

  private hasArrived(level: number): boolean {
    return level >= this.sign * this.brief.target;
  }

  /** The level one interval later. */
  private *next(): Steps<number> {
    const { simulation } = this;
    const end = simulation.clock.nearest(simulation.time + this.brief.interval);
    while (simulation.time < end) {
      simulation.step(end, performance.now() + SLICE);
      yield;
    }
    // Adding 0 turns −0 into 0, which is how a checkpoint would give it back.
    return this.sign * this.value() + 0;
  }

  private value(): number {
    const { observable } = this.brief;
    const value = this.simulation.observers.measure(this.simulation.time).get(observable);
    if (value == null)
      throw new InputError(`${observable} is undefined in a trial. Choose an observable that every state has.`);
    return value;
  }
}
