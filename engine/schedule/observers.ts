import { InputError } from '../errors.js';
import { type Average, RunningAverage, type SavedAverage } from '../numerics/average.js';
import { mapValues } from '../storage/packing.js';
import type { Clock } from './clock.js';
import type { Scheduled } from './scheduled.js';
import type { Settings } from './settings.js';
import type { Outputs, Quantity, Sample } from './system.js';

/** Where observations go. */
export interface Sink {
  /** One row of `observables.csv`. It holds the values sampled at this time, with null for an undefined one. */
  values(time: number, values: ReadonlyMap<string, number | null>): void;
  row(table: string, time: number, row: readonly (number | string)[]): void;
  file(folder: string, time: number, extension: string, bytes: Uint8Array): void;
  frame(): void;
}

export interface SavedMeasurements {
  readonly values: Record<string, number | null>;
  readonly averages: Record<string, SavedAverage>;
}

const FILE_NAME = /^[A-Za-z\d][\w-]*$/;
const RESERVED_NAMES = ['observables', 'files', 'checkpoints', 'replays'];

/** The observers, with each value's last sample and its running average. */
export class Observers {
  readonly outputs: Required<Outputs>;
  /** The last sample of each value. */
  values: Record<string, number | null> = {};
  private readonly averages = new Map<string, RunningAverage>();

  /** @param relax Averages cover the samples after this time. */
  constructor(
    readonly systems: readonly Scheduled[],
    private readonly relax = Number.NEGATIVE_INFINITY,
    private readonly takesAverages = true,
  ) {
    this.outputs = {
      values: collect(systems, ({ values = {} }, prefix) =>
        mapValues(values, (quantity) => withPrefix(quantity, prefix)),
      ),
      tables: collect(systems, (outputs) => outputs.tables),
    };
    const recorded: string[] = [];
    for (const { system, entry } of systems) {
      const missing = system.inputs?.find((name) => !recorded.includes(name));
      if (missing)
        throw new InputError(`It reads "${missing}". List an observer that records that before it.`, entry.key);
      recorded.push(...Object.keys(system.outputs?.values ?? {}).map((name) => entry.prefix + name));
      Object.keys(system.outputs?.tables ?? {}).forEach(checkFileName);
    }
  }

  configure(settings: Settings, clock: Clock): void {
    for (const scheduled of this.systems) {
      scheduled.apply(settings, clock);
      if (scheduled.on) scheduled.call(() => scheduled.system.configure?.());
    }
  }

  nextTime(after: number): number {
    return Math.min(...this.systems.map(({ trigger }) => trigger?.after(after) ?? Number.POSITIVE_INFINITY));
  }

  /** Runs the observers that are due. At the end of a run so do all with a cadence, but they add to no average. */
  observe(time: number, sink: Sink, isEnd: boolean): void {
    const row = new Map<string, number | null>();
    for (const scheduled of this.systems) {
      const { trigger, follows, system } = scheduled;
      if (!trigger?.covers(time)) continue;
      const due = follows ? row.size > 0 : trigger.firesAt(time);
      if (!due && !(isEnd && trigger.closes)) continue;
      const earlier = row.size;
      const next = trigger.after(time);
      const moment = {
        time,
        relaxed: time > this.relax,
        isLast: isEnd || (!follows && (next === Number.POSITIVE_INFINITY || next > scheduled.onUntil)),
      };
      scheduled.call(() => system.observe?.(makeSample(scheduled, moment, row, sink)));
      if (this.takesAverages && due && moment.relaxed && (follows || trigger.closes))
        this.average(time, [...row].slice(earlier));
    }
    if (row.size > 0) sink.values(time, row);
    for (const [name, value] of row) this.values[name] = value;
  }

  /** Runs the observers, or those of one name, whatever their triggers say. Returns their values, and keeps nothing. */
  measure(time: number, name?: string): ReadonlyMap<string, number | null> {
    const row = new Map<string, number | null>();
    for (const scheduled of this.systems) {
      if (name !== undefined && scheduled.definition.name !== name) continue;
      scheduled.call(() =>
        scheduled.system.observe?.(makeSample(scheduled, { time, relaxed: false, isLast: false }, row)),
      );
    }
    return row;
  }

  /** The time averages; and the last sample of each value that comes with its own error. */
  estimates(): Record<string, Average> {
    const estimates = Object.fromEntries([...this.averages].map(([name, average]) => [name, average.estimate()]));
    for (const [name, { errorOf }] of Object.entries(this.outputs.values)) {
      const [mean, error] = [this.values[errorOf ?? ''], this.values[name]];
      if (errorOf && mean != null && error != null)
        estimates[errorOf] = { mean, error, samples: 1, effectiveSamples: 1 };
    }
    return estimates;
  }

  save(): SavedMeasurements {
    return {
      values: this.values,
      averages: Object.fromEntries([...this.averages].map(([name, average]) => [name, average.save()])),
    };
  }

  restore({ values, averages }: SavedMeasurements): void {
    this.values = { ...values };
    for (const [name, saved] of Object.entries(averages)) this.averages.set(name, new RunningAverage(saved));
  }

  private average(time: number, samples: readonly [string, number | null][]): void {
    for (const [name, value] of samples) {
      if (value === null || this.outputs.values[name].cumulative) continue;
      const average = this.averages.get(name) ?? new RunningAverage();
      this.averages.set(name, average);
      average.add(time, value);
    }
  }
}

/** Every observer's outputs of one kind, under their full names. */
function collect<Item extends Quantity | object>(
  systems: readonly Scheduled[],
  pick: (outputs: Outputs, prefix: string) => Readonly<Record<string, Item>> | undefined,
): Record<string, Item> {
  const all = new Map<string, Item>();
  for (const { system, entry } of systems) {
    for (const [name, item] of Object.entries(pick(system.outputs ?? {}, entry.prefix) ?? {})) {
      if (all.has(entry.prefix + name) || entry.prefix + name === 'time') {
        throw new InputError(
          `The output "${name}" exists already. Give this observer a prefix with "as: name".`,
          entry.key,
        );
      }
      all.set(entry.prefix + name, item);
    }
  }
  return Object.fromEntries(all);
}

function withPrefix(quantity: Quantity, prefix: string): Quantity {
  return quantity.errorOf ? { ...quantity, errorOf: prefix + quantity.errorOf } : quantity;
}

function checkFileName(name: string): string {
  if (FILE_NAME.test(name) && !RESERVED_NAMES.includes(name)) return name;
  throw new TypeError(
    `An output cannot be called "${name}". Use letters, digits and hyphens, and a name not yet taken.`,
  );
}

function makeSample(
  { system, entry }: Scheduled,
  { time, relaxed, isLast }: Pick<Sample, 'time' | 'relaxed' | 'isLast'>,
  row: Map<string, number | null>,
  sink?: Sink,
): Sample {
  const { prefix, label } = entry;
  return {
    time,
    relaxed,
    isLast,
    record(values) {
      for (const [name, value] of Object.entries(values)) {
        if (!system.outputs?.values?.[name])
          throw new TypeError(`"${label}" records "${name}", which is not among its outputs.`);
        row.set(prefix + name, Number.isFinite(value) ? value : null);
      }
    },
    addRow(table, cells) {
      if (cells.length !== Object.keys(system.outputs?.tables?.[table] ?? {}).length) {
        throw new TypeError(`"${label}" adds a row to "${table}" that does not match its outputs.`);
      }
      sink?.row(prefix + table, time, cells);
    },
    saveFile: (folder, extension, bytes) =>
      sink?.file(prefix + checkFileName(folder), time, checkFileName(extension), bytes),
    saveFrame: () => sink?.frame(),
    measured: (name) => row.get(name) ?? undefined,
  };
}
