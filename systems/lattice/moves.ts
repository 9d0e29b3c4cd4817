import { z } from 'zod';
import { InputError } from '../../engine/errors.js';
import { defineSystem } from '../../engine/schedule/system.js';
import { lattice } from './lattice.js';
import type { EvaporationRule, FlipRule, SwapRule } from './rules.js';

const rate = z.number().nonnegative().max(1000);
const attemptRate = rate.default(1).describe('Attempts per site and sweep.');

export const kawasaki = defineSystem({
  name: 'kawasaki',
  role: 'dynamics',
  description: 'Neighbours exchange species with probability min(1, exp(−βΔH)).',
  options: z.object({ rate: attemptRate }),
  create(context) {
    const pathway = context.model(lattice).journal.declare('kawasaki', 'undirected');
    return { rule: (): SwapRule => ({ kind: 'swap', pathway, rate: context.options.rate }) };
  },
});

export const flip = defineSystem({
  name: 'flip',
  role: 'dynamics',
  description: 'A site changes to another species, chosen evenly, with probability min(1, exp(−βΔH)).',
  options: z.object({
    rate: attemptRate,
    species: z.array(z.string()).optional().describe('The species that turn into each other. By default, all.'),
  }),
  create(context) {
    const model = context.model(lattice);
    const pathway = model.journal.declare('flip', 'undirected');
    return {
      rule(): FlipRule {
        const { rate, species: names = model.species.names } = context.options;
        const species = [...new Set(names.map((name, place) => model.species.indexOf(name, 'species', place)))];
        if (species.length < 2) throw new InputError('A flip needs at least two different species.', ['species']);
        return { kind: 'flip', pathway, rate, species };
      },
    };
  },
});

export const evaporation = defineSystem({
  name: 'evaporation',
  role: 'dynamics',
  description: 'A species is replaced by others at a fixed rate, everywhere and irreversibly.',
  options: z.object({
    species: z.string().describe('The species that leaves.'),
    rate: rate.describe('Per site and sweep, so that its amount decays as exp(−rate × t).'),
    into: z
      .record(z.string(), z.number().nonnegative())
      .describe('The species that take its place, with their weights.'),
  }),
  create(context) {
    const model = context.model(lattice);
    const pathway = model.journal.declare('evaporation', 'one-way');
    return {
      rule(): EvaporationRule {
        const { options } = context;
        const species = model.species.indexOf(options.species, 'species');
        const weights = model.species.spread(options.into, 'into');
        const total = weights.reduce((sum, weight) => sum + weight);
        if (weights[species] > 0)
          throw new InputError('A species cannot replace itself. Remove it.', ['into', options.species]);
        if (total === 0 && options.rate > 0)
          throw new InputError('Give at least one species a weight above 0.', ['into']);
        return {
          kind: 'evaporation',
          pathway,
          rate: options.rate,
          species,
          shares: weights.map((weight) => weight / total),
        };
      },
    };
  },
});
