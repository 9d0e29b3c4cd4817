import { z } from 'zod';
import { InputError, type KeyPath, suggest, under } from '../errors.js';
import type { Role, SystemDefinition } from '../schedule/system.js';
import { triggerSchema } from '../schedule/trigger.js';
import { isMapping } from './forms.js';
import { identifier } from './parameters.js';

/** The scenario key that lists the systems of each role. */
export const LISTS = { initial: 'initial', dynamics: 'systems', observer: 'observe' } as const;

const condition = z.object({ when: z.boolean().default(true).describe('It is switched on only while this holds.') });

/** The keys that any system takes beside its own options. */
export const schedulingSchema = condition.extend({
  ...triggerSchema.shape,
  during: z
    .union([z.string(), z.array(z.string())])
    .optional()
    .describe('The stages in which it is switched on.'),
  as: identifier.optional().describe('A prefix for its outputs, so that it can be listed twice.'),
});

export type Scheduling = z.output<typeof schedulingSchema>;

export function schedulingOf(role: Role): z.ZodObject {
  return role === 'initial' ? condition : schedulingSchema;
}

/** One item of a scenario's lists. */
export interface Entry {
  readonly definition: SystemDefinition;
  /** Unique among the entries of its role. It keys the entry's random stream and its saved state. */
  readonly label: string;
  readonly key: KeyPath;
  readonly prefix: string;
  readonly writtenOptions: Record<string, unknown>;
  readonly writtenScheduling: Record<string, unknown>;
}

/** Splits `name` or `{ name: options }`. */
export function nameAndOptions(item: unknown): [string, Record<string, unknown>] {
  if (typeof item === 'string') return [item, {}];
  const pairs = isMapping(item) ? Object.entries(item) : [];
  if (pairs.length !== 1) throw new InputError('Write each item as "- name" or as "- name: { option: value }".');
  const [[name, options]] = pairs;
  if (options === null || isMapping(options)) return [name, options ?? {}];
  throw new InputError(`Write its options as a mapping: "${name}: { option: value }".`, [name]);
}

export function makeEntry(
  definition: SystemDefinition,
  written: Record<string, unknown>,
  key: KeyPath,
  label: string,
): Entry {
  const scheduling = Object.keys(schedulingOf(definition.role).shape);
  const known = [...Object.keys(definition.options.shape), ...scheduling];
  const unknown = Object.keys(written).find((name) => !known.includes(name));
  if (unknown) throw new InputError(`There is no such key. ${suggest(unknown, known)}`, [...key, unknown]);
  const pick = (scheduled: boolean): Record<string, unknown> =>
    Object.fromEntries(Object.entries(written).filter(([name]) => scheduling.includes(name) === scheduled));
  const prefix = written.as === undefined ? '' : `${written.as}.`;
  return { definition, label: prefix + label, key, prefix, writtenOptions: pick(false), writtenScheduling: pick(true) };
}

/** Runs `work`, and places any complaint it has at the entry. */
export function within<Result>({ definition, key, writtenOptions }: Entry, work: () => Result): Result {
  try {
    return under(key, work);
  } catch (error) {
    if (!(error instanceof InputError) || !definition.titleOf) throw error;
    throw new InputError(`${definition.titleOf(writtenOptions)}: ${error.message}`, error.key);
  }
}

export function readEntries(
  role: Role,
  items: readonly unknown[],
  definitions: readonly SystemDefinition[],
  space?: string,
): Entry[] {
  const seen = new Map<string, number>();
  return items.map((item, index) => {
    const key = [LISTS[role], index];
    const [name, written] = under(key, () => nameAndOptions(item));
    const definition = under(key, () => findSystem(name, role, definitions, space));
    const count = (seen.get(`${written.as}.${name}`) ?? 0) + 1;
    seen.set(`${written.as}.${name}`, count);
    return makeEntry(definition, written, [...key, name], count === 1 ? name : `${name}#${count}`);
  });
}

export function findSystem(
  name: string,
  role: Role,
  definitions: readonly SystemDefinition[],
  space?: string,
): SystemDefinition {
  const fits = (definition: SystemDefinition): boolean => !space || (definition.space ?? space) === space;
  const named = definitions.filter((definition) => definition.name === name);
  const found = named.find((definition) => definition.role === role && fits(definition));
  if (found) return found;
  const names = definitions
    .filter((definition) => definition.role === role && fits(definition))
    .map((definition) => definition.name);
  const elsewhere = named.find((definition) => definition.role === role);
  if (elsewhere)
    throw new InputError(
      `"${name}" is for a ${elsewhere.space}, and this space is a ${space}. Choose from: ${names.join(', ')}.`,
    );
  if (named.length > 0) throw new InputError(`"${name}" belongs under "${LISTS[named[0].role]}".`);
  throw new InputError(
    `There is no ${role === 'observer' ? role : 'system'} "${name}". ${suggest(name, [...new Set(names)])}`,
  );
}
