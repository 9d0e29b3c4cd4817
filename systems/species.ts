import { z } from 'zod';
import { InputError, type KeyPath, suggest } from '../engine/errors.js';

/** An option that names one species, or several. */
export const speciesOption = z.union([z.string(), z.array(z.string()).min(1)]);

/** The species of a model. A site or a particle stores its species' place in this list. */
export class SpeciesList {
  constructor(readonly names: readonly string[]) {}

  get count(): number {
    return this.names.length;
  }

  /** @param key The option that names it, for the message if there is no such species. */
  indexOf(name: string, ...key: KeyPath): number {
    const index = this.names.indexOf(name);
    if (index < 0) throw new InputError(`There is no species "${name}". ${suggest(name, this.names)}`, key);
    return index;
  }

  /** For each species, 1 if it is among those named, or else 0. */
  select(names: string | readonly string[], ...key: KeyPath): Uint8Array {
    const chosen = [names].flat().map((name) => this.indexOf(name, ...key));
    return Uint8Array.from(this.names, (_, index) => Number(chosen.includes(index)));
  }

  /** A word with the bit of each of those named set; by default, of all. It is for a list of at most 32. */
  maskOf(names: string | readonly string[] | undefined, ...key: KeyPath): number {
    return this.select(names ?? this.names, ...key).reduce((mask, chosen, index) => mask | (chosen << index), 0);
  }

  /** The two species of a name such as `A-B`. */
  pairOf(name: string, ...key: KeyPath): [number, number] {
    const parts = name.split('-');
    if (parts.length !== 2) throw new InputError('Name a pair by two species and a hyphen, as in A-B.', key);
    return [this.indexOf(parts[0].trim(), ...key), this.indexOf(parts[1].trim(), ...key)];
  }

  /** A number for each species, from a mapping that names some of them. The others get 0. */
  spread(byName: Readonly<Record<string, number>>, ...key: KeyPath): number[] {
    const numbers = this.names.map(() => 0);
    for (const [name, value] of Object.entries(byName)) numbers[this.indexOf(name, ...key, name)] = value;
    return numbers;
  }
}

/** What a species may have in any space. */
export const speciesProperties = {
  energy: z.number().optional().describe('The energy of one site or particle of it.'),
  color: z
    .string()
    .regex(/^#[\da-fA-F]{6}$/, 'Write a colour in quotes, as "#rrggbb"')
    .optional(),
};

export const spinProperty = {
  spin: z.number().optional().describe('Its weight in the magnetisation and the structure factor.'),
};
