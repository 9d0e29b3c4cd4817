import { z } from 'zod';
import { InputError } from '../engine/errors.js';
import { sumOf } from '../engine/numerics/vectors.js';
import type { SpeciesList } from './species.js';

export const EVAPORATION = {
  name: 'evaporation',
  role: 'dynamics',
  description: 'A species is replaced by others at a fixed rate, everywhere and irreversibly.',
} as const;

export const evaporationOptions = z.object({
  species: z.string().describe('The species that leaves.'),
  rate: z.number().nonnegative().describe('Its amount decays as exp(−rate × t).'),
  into: z.record(z.string(), z.number().nonnegative()).describe('The species that take its place, with their weights.'),
});

export function readEvaporation(
  list: SpeciesList,
  { species: name, rate, into }: z.output<typeof evaporationOptions>,
): { rate: number; species: number; shares: number[] } {
  const species = list.indexOf(name, 'species');
  const weights = list.spread(into, 'into');
  const total = sumOf(weights);
  if (weights[species] > 0) throw new InputError('A species cannot replace itself. Remove it.', ['into', name]);
  if (total === 0 && rate > 0) throw new InputError('Give at least one species a weight above 0.', ['into']);
  return { rate, species, shares: weights.map((weight) => weight / total) };
}
