import type { z } from 'zod';
import { InputError, type KeyPath, suggest, under } from '../errors.js';
import { type Entry, type Scheduling, schedulingOf, within } from '../scenario/entries.js';
import type { Value } from '../scenario/expression.js';
import { resolve } from '../scenario/options.js';
import { Scope } from '../scenario/parameters.js';
import type { Scenario, Stage } from '../scenario/scenario.js';
import { type TriggerOptions, triggerSchema } from './trigger.js';

/** An entry's options and scheduling, evaluated. The options of one that is switched off are not read. */
export interface EntrySettings {
  readonly scheduling: Partial<Scheduling>;
  readonly options?: Record<string, unknown>;
}

/** The scenario, evaluated at one time of one stage. */
export class Settings {
  readonly parameters: Record<string, Value>;
  readonly sections: Record<string, unknown>;
  readonly sample: TriggerOptions;
  private readonly entries = new Map<Entry, EntrySettings>();
  private readonly scope: Scope;
  /** The parts that did not read the time. Later settings of the stage reuse them, as the very same objects. */
  private readonly constant: Map<object, unknown>;

  constructor(
    private readonly scenario: Scenario,
    readonly stage: Stage,
    readonly time: number,
    earlier?: Settings,
  ) {
    this.constant = earlier?.stage === stage ? earlier.constant : new Map();
    this.scope = new Scope(scenario.document.parameters, time, stage, scenario);
    this.parameters = this.scope.values();
    this.sections = scenario.model ? this.evaluate([], scenario.model.sections, scenario.sections) : {};
    this.sample = this.evaluate(['sample'], triggerSchema, scenario.document.sample ?? DEFAULT_SAMPLING);
    for (const entry of scenario.entries) this.entries.set(entry, this.evaluateEntry(entry));
  }

  /** Whether anything depends on the time. */
  get varies(): boolean {
    return this.scope.timeReads > 0;
  }

  of(entry: Entry): EntrySettings {
    return this.entries.get(entry) ?? ALWAYS_ON;
  }

  /** Whether the time may yet switch the entry on within this stage, as far as its `when` can tell. */
  mayWake(entry: Entry): boolean {
    return !this.constant.has(entry.writtenScheduling);
  }

  /** The entry's options, even if it is switched off. */
  optionsOf(entry: Entry): Record<string, unknown> {
    return within(entry, () => this.evaluate([], entry.definition.options, entry.writtenOptions));
  }

  private evaluateEntry(entry: Entry): EntrySettings {
    const scheduling: Partial<Scheduling> = this.evaluate(
      entry.key,
      schedulingOf(entry.definition.role),
      entry.writtenScheduling,
    );
    const stages = this.scenario.stages.map(({ name }) => name);
    const during = [scheduling.during ?? stages].flat();
    const unknown = during.find((name) => !stages.includes(name));
    if (unknown !== undefined) {
      throw new InputError(`There is no stage "${unknown}". ${suggest(unknown, stages)}`, [...entry.key, 'during']);
    }
    const on = scheduling.when && during.includes(this.stage.name);
    return { scheduling, options: on ? this.optionsOf(entry) : undefined };
  }

  private evaluate<Schema extends z.ZodType>(key: KeyPath, schema: Schema, written: object): z.output<Schema> {
    if (this.constant.has(written)) return this.constant.get(written) as z.output<Schema>;
    const readsBefore = this.scope.timeReads;
    const value = under(key, () => resolve(schema, written, this.scope));
    if (this.scope.timeReads === readsBefore) this.constant.set(written, value);
    return value;
  }
}

const DEFAULT_SAMPLING: TriggerOptions = { perDecade: 10 };
/** For the entry that the engine adds itself: the model's solver. */
const ALWAYS_ON: EntrySettings = { scheduling: {}, options: {} };
