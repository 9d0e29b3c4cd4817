import { z } from 'zod';
import { InputError } from '../engine/errors.js';
import { defineSystem, type Outputs, type Quantity, type Sample, type System } from '../engine/schedule/system.js';

export type Values = Readonly<Record<string, number>>;
export type Rows = Iterable<readonly (number | string)[]>;

/** A model that knows best what there is to measure of it. Reading it must not change it. */
export interface Readable extends System {
  readonly readings: Outputs;
  readValues(sample: Pick<Sample, 'time'>): Values;
  readTable?(name: string, sample: Pick<Sample, 'time' | 'isLast'>): Rows;
}

export function quantity(description: string, unit?: string, more?: Partial<Quantity>): Quantity {
  return { description, ...(unit && { unit }), ...more };
}

/** A result of the run so far, such as the time of an event. */
export function outcome(description: string, unit?: string): Quantity {
  return quantity(description, unit, { cumulative: true });
}

function isReadable(system: System): system is Readable {
  return 'readings' in system && 'readValues' in system;
}

function renamed<Item>(items: Readonly<Record<string, Item>> = {}, prefix: string): [string, Item][] {
  return Object.entries(items).map(([name, item]) => [prefix + name, item]);
}

/** A model may ask to be drawn beside the same value of a model that has no prefix. */
function notBesideItself([name, { beside, ...rest }]: [string, Quantity]): [string, Quantity] {
  return [name, beside && beside !== name ? { ...rest, beside } : rest];
}

export const readings = defineSystem({
  name: 'readings',
  role: 'observer',
  description: 'Records what the continuum models among the systems measure of themselves.',
  options: z.object({
    values: z.boolean().default(true).describe('Whether to record their values.'),
    tables: z.boolean().default(true).describe('Whether to write their tables.'),
  }),
  create(context) {
    const { values, tables } = context.options;
    const models = context.others.flatMap(({ system, entry: { prefix } }) =>
      isReadable(system) ? [{ system, prefix, tablePrefix: prefix.replace('.', '-') }] : [],
    );
    if (models.length === 0) throw new InputError('None of the systems has readings. Remove it.');
    const declared = {
      values: values
        ? models.flatMap(({ system, prefix }) => renamed(system.readings.values, prefix).map(notBesideItself))
        : [],
      tables: tables ? models.flatMap(({ system, tablePrefix }) => renamed(system.readings.tables, tablePrefix)) : [],
    };
    const twice = [declared.values, declared.tables].flatMap((items) =>
      items.map(([name]) => name).filter((name, nth, all) => all.indexOf(name) < nth),
    );
    if (twice.length > 0) throw new InputError(`Two systems measure "${twice[0]}". Give one a prefix with "as: name".`);
    return {
      outputs: { values: Object.fromEntries(declared.values), tables: Object.fromEntries(declared.tables) },
      observe(sample) {
        for (const { system, prefix, tablePrefix } of models) {
          if (values) sample.record(Object.fromEntries(renamed(system.readValues(sample), prefix)));
          for (const name of tables ? Object.keys(system.readings.tables ?? {}) : []) {
            for (const row of system.readTable?.(name, sample) ?? []) sample.addRow(tablePrefix + name, row);
          }
        }
      },
    };
  },
});
