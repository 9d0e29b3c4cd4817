import { z } from 'zod';
import { InputError } from '../engine/errors.js';
import { inUnit } from '../engine/scenario/options.js';

/** One number, or a list of them. */
export function listOption(item: z.ZodNumber, unit?: string): z.ZodType<number | number[]> {
  const own = unit ? inUnit(unit, item) : item;
  return z.union([own, z.array(own).min(1)]);
}

/** A number stands for all. */
export function toList(given: number | readonly number[], count: number, key: string, each: string): number[] {
  if (typeof given === 'number') return Array<number>(count).fill(given);
  if (given.length === count) return [...given];
  throw new InputError(
    `Found ${given.length} number${given.length === 1 ? '' : 's'}. Give ${count}: one for each ${each}.`,
    [key],
  );
}
