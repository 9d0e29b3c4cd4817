import { InputError, isMistake, under } from '../errors.js';
import { Streams } from '../random/streams.js';
import type { Scenario, Stage } from '../scenario/scenario.js';
import { locating } from '../scenario/source.js';
import { hashOf } from '../storage/packing.js';
import type { ShapedArray } from '../world/arrays.js';
import { World } from '../world/world.js';
import { type Clock, lastMultiple, nextMultiple } from './clock.js';
import { Dynamics } from './dynamics.js';
import { Observers, type SavedMeasurements, type Sink } from './observers.js';
import { type SavedSystem, Scheduled, type Surroundings } from './scheduled.js';
import { Settings } from './settings.js';
import { type SavedStopwatch, Stopwatch } from './stopwatch.js';
import type { Role } from './system.js';

/** All that is needed, beside its scenario, to take a simulation up again. */
export interface SavedSimulation<Column = ShapedArray> {
  readonly time: number;
  readonly systems: Record<string, SavedSystem>;
  /** Without these, the observers start afresh. */
  readonly measurements?: SavedMeasurements;
  readonly stopwatch?: SavedStopwatch;
  readonly columns: Readonly<Record<string, Column>>;
}

/** Taking it up needs no shapes. */
type Restorable = SavedSimulation<Pick<ShapedArray, 'data'>>;

/** A scenario in motion: its world, its systems and its time. It knows nothing of files. */
export class Simulation {
  readonly world = new World();
  readonly surroundings: Surroundings;
  readonly dynamics: Dynamics;
  readonly observers: Observers;
  readonly stopwatch: Stopwatch;
  settings: Settings;
  time: number;
  /** False while a batch or its observers are at work, and so after either has failed. */
  betweenSteps = true;

  private constructor(
    readonly scenario: Scenario,
    private readonly created: Scheduled[],
    threads?: number,
    saved?: Restorable,
  ) {
    this.time = saved?.time ?? 0;
    this.stopwatch = new Stopwatch(saved?.stopwatch);
    const stages = scenario.stages.map((stage) => new Settings(scenario, stage, stage.start));
    this.settings = stages[0];
    const model = scenario.model?.create(this.settings.sections, this.world);
    const streams = new Streams(scenario.document.seed);
    this.surroundings = { scenario, world: this.world, streams, model, threads, created };

    const initial = this.create('initial', saved ? [] : [this.settings]);
    this.dynamics = new Dynamics(this.create('dynamics', stages), this.surroundings);
    created.push(...this.dynamics.systems.filter((scheduled) => !created.includes(scheduled)));
    this.observers = new Observers(this.create('observer', stages), scenario.relax, scenario.document.averages);
    this.checkTimes(stages);
    // Every stage is tried now, so that a fault in the last one does not wait days to show.
    for (const settings of stages) this.configure(settings);
    this.configure(this.settingsAt(this.time, true));

    for (const scheduled of initial) scheduled.call(() => scheduled.system.act?.(0), true);
    if (saved) this.takeUp(saved);
    else this.dynamics.begin(0);
  }

  /** Builds the first state, or takes up a saved one. */
  static create(scenario: Scenario, threads?: number, saved?: Restorable): Simulation {
    const created: Scheduled[] = [];
    try {
      return locating(scenario.source, () => new Simulation(scenario, created, threads, saved));
    } catch (error) {
      for (const { system } of created) system.close?.();
      throw error;
    }
  }

  /** The time from which nothing can happen for the rest of the run, if there is one. */
  get idleSince(): number | undefined {
    const { stage, varies } = this.settings;
    return varies || stage.end < Number.POSITIVE_INFINITY ? undefined : this.dynamics.idleSince(this.time);
  }

  /** Where the run ends: where the scenario says, unless an event has ended it. */
  get until(): number {
    return this.dynamics.ending?.time ?? this.scenario.until;
  }

  get timeUnit(): string | undefined {
    return (
      this.dynamics.systems.find(({ system }) => system.timeUnit)?.system.timeUnit ?? this.surroundings.model?.timeUnit
    );
  }

  get clock(): Clock {
    return this.dynamics.clock;
  }

  /**
   * Observes the present time, if there is a sink, then moves on by one batch: to the next trigger, change of settings
   * or `until`, or less far if the deadline passes. So between two steps, the time reached is yet to be observed.
   * If a system is still working ahead at the deadline, it does neither.
   */
  step(until: number, deadline: number, sink?: Sink): void {
    locating(this.scenario.source, () => {
      const { time: from, dynamics, observers } = this;
      if (!this.stopwatch.count(() => dynamics.prepare(deadline))) return;
      const settings = this.settingsAt(from, false);
      this.betweenSteps = false;
      // Once nothing more can happen, there is nothing more to see before the end.
      const watched = from > (this.idleSince ?? from) ? undefined : sink;
      if (watched) observers.observe(from, watched, false);
      if (settings !== this.settings) this.configure(settings);
      const nextChange = settings.varies ? nextMultiple(from, settings.stage.start, this.parameterStep) : until;
      const limit = Math.min(until, settings.stage.end, nextChange, watched ? observers.nextTime(from) : until);
      this.time = this.stopwatch.time(dynamics, from, () => dynamics.advance(from, limit, deadline));
      this.betweenSteps = true;
    });
  }

  /** Observes the present time as the end of a run. Save the simulation before this, not after. */
  observeEnd(sink: Sink): void {
    locating(this.scenario.source, () => this.observers.observe(this.time, sink, true));
  }

  /** SHA-256 of the time, the physical columns and the saved state of the dynamics. */
  stateHash(): string {
    const states = this.dynamics.systems.map(({ system }) => system.save?.() ?? null).filter((state) => state !== null);
    return hashOf([this.time, this.world.columns('physical'), states]);
  }

  /** The columns are not copied: store the result before the next step. */
  save(): SavedSimulation {
    return {
      time: this.time,
      systems: Object.fromEntries(this.running.map((scheduled) => [scheduled.id, scheduled.save()])),
      measurements: this.observers.save(),
      stopwatch: this.stopwatch.save(),
      columns: this.world.columns('all'),
    };
  }

  warnings(): string[] {
    return this.running.flatMap(({ system }) => system.warnings?.() ?? []);
  }

  /** Ends its worker threads. */
  close(): void {
    for (const { system } of this.created) system.close?.();
  }

  private get running(): Scheduled[] {
    return [...this.dynamics.systems, ...this.observers.systems];
  }

  private get parameterStep(): number {
    const step = this.scenario.parameterStep ?? this.clock.step;
    if (step) return step;
    throw new InputError('Time is continuous and a parameter varies with it. Say how long each value holds.', [
      'parameterStep',
    ]);
  }

  /** Creates the systems of a role that some stage may switch on. */
  private create(role: Role, stages: readonly Settings[]): Scheduled[] {
    return this.scenario.entries.flatMap((entry) => {
      const first = stages.find((settings) => settings.of(entry).options || settings.mayWake(entry));
      if (entry.definition.role !== role || !first || (role === 'initial' && !first.of(entry).options)) return [];
      const scheduled = new Scheduled(entry, first.optionsOf(entry), this.surroundings);
      this.created.push(scheduled);
      return [scheduled];
    });
  }

  private checkTimes(stages: readonly Settings[]): void {
    const { until } = this.scenario;
    const parameterStep = stages.some(({ varies }) => varies) ? this.parameterStep : 0;
    under(['until'], () => this.clock.exact(until));
    under(['parameterStep'], () => this.clock.exact(parameterStep));
    for (const { stage } of stages) under(['stages', stage.index - 1], () => this.clock.exact(stage.start));
  }

  /** The settings of the step that starts at this time, or of the one that arrived at it. */
  private settingsAt(time: number, arriving: boolean): Settings {
    const { scenario, settings: current } = this;
    const stage = scenario.stages.find(({ end }) => (arriving ? time <= end : time < end)) as Stage;
    const inStage = stage === current.stage ? current : new Settings(scenario, stage, stage.start);
    const held = inStage.varies ? lastMultiple(time, stage.start, this.parameterStep, arriving) : inStage.time;
    return held === inStage.time ? inStage : new Settings(scenario, stage, held, inStage);
  }

  private configure(settings: Settings): void {
    if (settings.sections !== this.settings.sections) this.surroundings.model?.configure(settings.sections);
    this.settings = settings;
    this.dynamics.configure(settings);
    this.observers.configure(settings, this.clock);
  }

  private takeUp(saved: Restorable): void {
    try {
      this.restore(saved);
      // What does not fit should show now, before any file is cut back.
      this.save();
      this.warnings();
      this.observers.estimates();
    } catch (error) {
      throw isMistake(error)
        ? new InputError(`The stored state at ${saved.time} does not fit its scenario: ${error.message}.`)
        : error;
    }
  }

  private restore({ columns, systems, measurements }: Restorable): void {
    this.world.restore(columns, measurements ? 'all' : 'physical');
    for (const scheduled of measurements ? this.running : this.dynamics.systems) {
      if (systems[scheduled.id]) scheduled.restore(systems[scheduled.id]);
    }
    if (measurements) this.observers.restore(measurements);
  }
}
