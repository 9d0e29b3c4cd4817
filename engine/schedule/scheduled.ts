import type { z } from 'zod';
import { InputError, under } from '../errors.js';
import type { Random, RandomState } from '../random/random.js';
import type { Streams } from '../random/streams.js';
import { type Entry, within } from '../scenario/entries.js';
import type { Scenario } from '../scenario/scenario.js';
import type { Component, Fields, Population } from '../world/population.js';
import type { World } from '../world/world.js';
import type { Clock } from './clock.js';
import type { Model, ModelDefinition } from './model.js';
import type { Settings } from './settings.js';
import type { System, SystemContext, SystemDefinition } from './system.js';
import { hasCadence, Trigger, type TriggerOptions, triggerSchema } from './trigger.js';

/** What all the systems of a simulation are given. */
export interface Surroundings {
  readonly scenario: Scenario;
  readonly world: World;
  readonly streams: Streams;
  readonly model?: Model;
  readonly threads?: number;
  readonly created: readonly Scheduled[];
}

export interface SavedSystem {
  readonly revision: number;
  readonly random: RandomState;
  readonly state?: unknown;
}

const METHODS = { initial: ['act'], dynamics: ['advance', 'act', 'rule'], observer: ['observe'] } as const;

/** A system in its place in the schedule. It is also the context that the system sees. */
export class Scheduled implements SystemContext {
  readonly definition: SystemDefinition;
  readonly world: World;
  readonly random: Random;
  readonly threads?: number;
  readonly system: System;
  rules: readonly unknown[] = [];
  /** Present while it is switched on, if it acts or observes at instants. */
  trigger?: Trigger;
  /** Whether it observes whenever an earlier observer does. */
  follows = false;
  on = true;
  /** The time after which a stage may switch it off. */
  onUntil = Number.POSITIVE_INFINITY;

  constructor(
    readonly entry: Entry,
    public options: Record<string, unknown>,
    private readonly surroundings: Surroundings,
  ) {
    const { definition, label } = entry;
    this.definition = definition;
    this.world = surroundings.world;
    this.threads = surroundings.threads;
    this.random = surroundings.streams.open(definition.role, label);
    this.system = within(entry, () => definition.create(this));
    this.checkShape();
  }

  /** Its name in a checkpoint. */
  get id(): string {
    return `${this.definition.role}/${this.entry.label}`;
  }

  get revision(): number {
    return this.definition.revision ?? 1;
  }

  get scenario(): Scenario {
    return this.surroundings.scenario;
  }

  get others(): readonly Scheduled[] {
    return this.surroundings.created;
  }

  find<Found extends System>(kind: abstract new (...parts: never[]) => Found): Found | undefined {
    return this.others.map(({ system }) => system).find((system): system is Found => system instanceof kind);
  }

  model<Built extends Model>(kind: ModelDefinition<z.ZodObject, Built>): Built {
    if (this.surroundings.scenario.model?.name === kind.name) return this.surroundings.model as Built;
    throw new InputError(`It needs a ${kind.name}: give the scenario a "space" with the key "${kind.name}".`);
  }

  addComponent<Schema extends Fields>(name: string, fields: Schema): Component<Schema> {
    return this.world.addComponent(this.entry.prefix + name, fields, this.definition.role !== 'observer');
  }

  addPopulation<Schema extends Fields>(name: string, fields: Schema): Population<Schema> {
    return this.world.addPopulation(this.entry.prefix + name, fields, this.definition.role !== 'observer');
  }

  path(written: string): string {
    return this.surroundings.scenario.path(written);
  }

  descendFrom(stateHash: string): void {
    this.surroundings.streams.descendFrom(stateHash);
  }

  /** Takes up the options and the trigger that hold now. */
  apply(settings: Settings, clock: Clock): void {
    const { options, scheduling } = settings.of(this.entry);
    this.on = options !== undefined;
    this.options = options ?? this.options;
    if (scheduling.during !== undefined) this.onUntil = settings.stage.end;
    const atInstants = this.system.act || this.system.observe;
    this.trigger = this.on && atInstants ? this.makeTrigger(scheduling, settings.sample, clock) : undefined;
  }

  /** Runs a part of the system, so that its complaints name its place and its writes are noticed. */
  call<Result>(work: () => Result, writes = false): Result {
    const result = within(this.entry, work);
    if (writes) this.world.markWritten(this.definition.writes);
    return result;
  }

  save(): SavedSystem {
    return { revision: this.revision, random: this.random.save(), state: this.system.save?.() ?? null };
  }

  restore({ random, state }: SavedSystem): void {
    this.random.restore(random);
    this.system.restore?.(state);
  }

  private makeTrigger(own: TriggerOptions, sample: TriggerOptions, clock: Clock): Trigger {
    const { trigger, role } = this.definition;
    const make = (fallback: TriggerOptions): Trigger => new Trigger({ ...fallback, ...own }, clock);
    this.follows = trigger === 'samples' && !hasCadence(own);
    if (hasCadence(own) || trigger === 'samples') return this.call(() => make({}));
    if (trigger) return this.call(() => make(trigger));
    if (role !== 'observer') {
      if (clock.step) return this.call(() => make({ every: clock.step }));
      throw new InputError('Time is continuous here, so say when it acts: give it "every" or "at".', this.entry.key);
    }
    under(['sample'], () => new Trigger(sample, clock));
    return this.call(() => make(hasCadence(sample) ? sample : { perDecade: 10, ...sample }));
  }

  private checkShape(): void {
    const { definition, system, entry } = this;
    const allowed = METHODS[definition.role];
    if (allowed.filter((method) => system[method]).length !== 1) {
      throw new TypeError(
        `The ${definition.role} system "${definition.name}" needs exactly one of: ${allowed.join(', ')}.`,
      );
    }
    const missing = [...(definition.reads ?? []), ...(definition.writes ?? [])].find((name) => !this.world.has(name));
    if (missing)
      throw new InputError(`It needs the component "${missing}", which nothing before it provides.`, entry.key);
    const timing = Object.keys(triggerSchema.shape).find((key) => key in entry.writtenScheduling);
    if (timing && (system.advance || system.rule)) {
      throw new InputError('It runs all the time. Limit it with "during" or "when" instead.', [...entry.key, timing]);
    }
  }
}
