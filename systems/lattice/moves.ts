import { z } from 'zod';
import { InputError } from '../../engine/errors.js';
import { defineSystem } from '../../engine/schedule/system.js';
import { EVAPORATION, evaporationOptions, readEvaporation } from '../evaporation.js';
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
  ...EVAPORATION,
  options: evaporationOptions,
  create(context) {
    const model = context.model(lattice);
    const pathway = model.journal.declare('evaporation', 'one-way');
    return {
      rule: (): EvaporationRule => ({
        kind: 'evaporation',
        pathway,
        ...readEvaporation(model.species, context.options),
      }),
    };
  },
});
