import { z } from 'zod';
import type { Random } from '../random/random.js';
import type { Purpose } from '../random/streams.js';
import type { Scenario } from '../scenario/scenario.js';
import type { Component, Fields, Population } from '../world/population.js';
import type { World } from '../world/world.js';
import type { Model, ModelDefinition } from './model.js';
import type { Scheduled } from './scheduled.js';
import { type TriggerOptions, triggerSchema } from './trigger.js';

/** An `initial` system builds the first state, a `dynamics` system changes the world, an `observer` only looks. */
export type Role = Purpose;

/** A kind of system, which scenarios list by its name. */
export interface SystemDefinition<Options extends z.ZodObject = z.ZodObject> {
  readonly name: string;
  readonly role: Role;
  readonly description: string;
  /** Its options. A scenario may give an expression for any number among them. */
  readonly options: Options;
  /** The names of the components it reads. */
  readonly reads?: readonly string[];
  /** The names of the components it changes; by default, any. Data derived from those is renewed after it has run. */
  readonly writes?: readonly string[];
  /** Raised whenever a change to the code changes trajectories. The default is 1. */
  readonly revision?: number;
  /** When it acts or observes if the scenario does not say. `'samples'` is whenever an earlier observer measures. */
  readonly trigger?: TriggerOptions | 'samples';
  /** @internal The one kind of space that it is for. Another space may have a system of the same name. */
  readonly space?: string;
  /** @internal The scenario's other dynamics are not scheduled, because this system runs copies of them. */
  readonly takesOver?: boolean;
  /** How to speak of one entry in a message, given its options as written. */
  titleOf?(written: Readonly<Record<string, unknown>>): string;
  create(context: SystemContext<z.output<Options>>): System;
}

export interface SystemContext<Options = Record<string, unknown>> {
  /** The options now. They change with the stage and with parameters that vary in time, so do not keep a copy. */
  readonly options: Options;
  readonly world: World;
  /** The system's own stream. Checkpoints store it. */
  readonly random: Random;
  /** The threads that the user asked for, if any. */
  readonly threads?: number;
  /** For a model's solver: the rules that are switched on now, in the scenario's order. */
  readonly rules: readonly unknown[];
  /** The scenario's model, which must be of this kind. */
  model<Built extends Model>(kind: ModelDefinition<z.ZodObject, Built>): Built;
  /** Gives every site or particle a new component. Its name gets the prefix of `as`. */
  addComponent<Schema extends Fields>(name: string, fields: Schema): Component<Schema>;
  /** Makes a new kind of entity, which the system then spawns and removes. Its name gets the prefix of `as`. */
  addPopulation<Schema extends Fields>(name: string, fields: Schema): Population<Schema>;
  /** A path written in the scenario, made absolute. */
  path(written: string): string;
  /** Called in `create` by an initial system that loads another run's state, it keeps this run from repeating that run's noise. */
  descendFrom(stateHash: string): void;
  /** @internal */
  readonly scenario: Scenario;
  /** @internal The systems created so far: the dynamics come before the observers, and all before any `configure`. */
  readonly others: readonly Scheduled[];
  /** @internal The first of those that is of this class. */
  find<Found extends System>(kind: abstract new (...parts: never[]) => Found): Found | undefined;
}

/**
 * A system at work. An initial system has `act`. A dynamics system has one of `advance`, `act` and `rule`. An
 * observer has `observe`. Anything it remembers outside the world's components must pass through `save` and `restore`.
 */
export interface System {
  /**
   * Moves the world on from one time towards another, and returns the time reached. That is `to`, or, once
   * `performance.now()` has passed the deadline, any step after `from`. Where calls begin and end must not change the
   * trajectory: a continuous-time solver keeps its pending event, an adaptive one its unfinished step.
   */
  advance?(from: number, to: number, deadline: number): number;
  /** The fixed step of `advance`. Without one, time is continuous. */
  readonly step?: number;
  /** @internal No other dynamics touches what `advance` does, and it has no step. It is brought to each time that the others reach. */
  readonly independent?: boolean;
  /** @internal What its time counts, if that is not the model's time. */
  readonly timeUnit?: string;
  /** @internal Works ahead, without changing the state, until the deadline. Returns whether `advance` could now go on at once. */
  prepare?(deadline: number): boolean;
  /** @internal Called once, when the first state is built. */
  onFirstState?(): void;
  /** @internal What has happened up to now. After an event that `ends` it, it stands still; once all stand still, the run is over. */
  namedEvents?(): readonly NamedEvent[];
  /** Changes the world at an instant. */
  act?(time: number): void;
  /** A kind of move for the model's solver to carry out. */
  rule?(): unknown;
  observe?(sample: Sample): void;
  /** What `observe` records. */
  readonly outputs?: Outputs;
  /** The values of earlier observers that `observe` reads. */
  readonly inputs?: readonly string[];
  /** Called before the first use, and whenever options or the model may have changed. It must not change the state. */
  configure?(): void;
  /** Numbers, text, typed arrays, and lists and plain objects of those. */
  save?(): unknown;
  restore?(state: unknown): void;
  /** @internal In place of `restore` in a fork: it needs only the world, and drops all that it drew from its old stream. */
  fork?(): void;
  /** The time from which `advance` can change nothing more under its present settings, once it knows one. */
  idleSince?(): number | undefined;
  /** How `advance` is doing its work. */
  effort?(): Effort;
  /** What the user should know about its results so far. The summary shows it. */
  warnings?(): string[];
  close?(): void;
}

export interface NamedEvent {
  readonly name: string;
  readonly time: number;
  readonly ends: boolean;
}

export interface Effort {
  /** What has been done since the system was created. */
  readonly work: number;
  /** What `work` counts, such as attempts or events. */
  readonly unit: string;
  /** The code path taken, and why if there is a faster one. */
  readonly path?: string;
  readonly threads?: number;
}

export interface Quantity {
  readonly description: string;
  readonly unit?: string;
  /** It sums up the run so far, as a fit or a running total does, so it gets no average. */
  readonly cumulative?: boolean;
  /** It is best drawn on a logarithmic axis. */
  readonly log?: boolean;
  /** The column, or the cumulative value, whose standard error it is. */
  readonly errorOf?: string;
  /** A value, or a column of its table, that it is to be compared with, as a simulation is with its theory. */
  readonly beside?: string;
  /** For the axis of a histogram that leaves out its empty bins: each value lies in one of so many bins a decade. */
  readonly binsPerDecade?: number;
  /** In such a histogram: its value in a bin that is left out, if it has one. */
  readonly whenEmpty?: number;
  /**
   * For a table whose rows are things, and not the points of a curve. `identity` names the thing. With an `event`, its first
   * row is its start and its second its end, and `relative` is another thing that it comes from or goes into.
   * Three `corner` columns are the fractions of a ternary diagram, on which each `identity` is a curve.
   */
  readonly role?: 'identity' | 'event' | 'relative' | 'corner';
}

export interface Outputs {
  /** One number a sample, each a column of `observables.csv`. */
  readonly values?: Readonly<Record<string, Quantity>>;
  /** Tables of their own, by name and column. The first column is the axis; the time is added before it. */
  readonly tables?: Readonly<Record<string, Readonly<Record<string, Quantity>>>>;
}

/** One observer's turn at one time. */
export interface Sample {
  readonly time: number;
  /** Whether the time is after `relax`, so that it counts towards averages. */
  readonly relaxed: boolean;
  /** Whether no sample follows: the run ends here, or the trigger does, or the stage that it is limited to. */
  readonly isLast: boolean;
  /** Records declared values. One that is not finite counts as undefined. */
  record(values: Readonly<Record<string, number>>): void;
  /** Adds a row to a declared table. */
  addRow(table: string, row: readonly (number | string)[]): void;
  /** Stores `folder/<time>.extension` in the run directory. */
  saveFile(folder: string, extension: string, bytes: Uint8Array): void;
  /** Adds the world to the trajectory. */
  saveFrame(): void;
  /** What an earlier observer recorded at this time, if anything. */
  measured(name: string): number | undefined;
}

const RESERVED_OPTIONS = [...Object.keys(triggerSchema.shape), 'when', 'during', 'as'];

/** Checks a system's definition, and infers the type of its options from their schema. */
export function defineSystem<Options extends z.ZodObject = z.ZodObject<Record<never, never>>>(
  definition: Omit<SystemDefinition<Options>, 'options'> & { readonly options?: Options },
): SystemDefinition<Options> {
  const { name, role, writes = [], options = z.object({}) as Options } = definition;
  if (!/^[A-Za-z][\w-]*$/.test(name))
    throw new TypeError(`A system's name holds letters, digits and hyphens: "${name}".`);
  if (!['initial', 'dynamics', 'observer'].includes(role)) {
    throw new TypeError(`The role of "${name}" must be initial, dynamics or observer.`);
  }
  if (role === 'observer' && writes.length > 0)
    throw new TypeError(`The observer "${name}" may not write to the world.`);
  const reserved = RESERVED_OPTIONS.find((key) => key in options.shape);
  if (reserved)
    throw new TypeError(`"${name}" may not have an option "${reserved}": every system takes that key already.`);
  return { ...definition, options };
}
