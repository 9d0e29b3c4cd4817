import { z } from 'zod';
import { InputError } from '../../engine/errors.js';
import { defineSystem } from '../../engine/schedule/system.js';
import { deal } from '../placement.js';
import { particles } from './particles.js';
import type { BrownianRule, MetropolisRule } from './rules.js';

/** In the accounts, both movers are this pathway. */
export const MOTION = 'diffusion';

export const brownian = defineSystem({
  name: 'brownian',
  role: 'dynamics',
  description: 'Overdamped Langevin dynamics, by Euler steps with Gaussian noise.',
  options: z.object({
    skin: z
      .number()
      .nonnegative()
      .optional()
      .describe('How far neighbour lists reach beyond the cutoff. It changes only the speed.'),
  }),
  create(context) {
    const pathway = context.model(particles).journal.declare(MOTION, 'undirected');
    return { rule: (): BrownianRule => ({ kind: 'brownian', pathway, ...context.options }) };
  },
});

export const metropolis = defineSystem({
  name: 'metropolis',
  role: 'dynamics',
  description: 'Displacement Monte Carlo, with one attempt for each particle in each step. It has no time-step error.',
  options: z.object({
    maxMove: z
      .number()
      .positive()
      .optional()
      .describe('Along each axis. By default √(6D δt), so that a lone particle diffuses with D.'),
  }),
  create(context) {
    const pathway = context.model(particles).journal.declare(MOTION, 'undirected');
    return { rule: (): MetropolisRule => ({ kind: 'metropolis', pathway, ...context.options }) };
  },
});

export const convert = defineSystem({
  name: 'convert',
  role: 'dynamics',
  description: 'Changes the species of a number of particles, chosen at random, whatever the energies.',
  options: z.object({ species: z.string(), into: z.string(), count: z.int().nonnegative() }),
  trigger: { at: 0 },
  create(context) {
    const model = context.model(particles);
    const indexOf = (key: 'species' | 'into'): number => model.species.indexOf(context.options[key], key);
    return {
      configure: () => void [indexOf('species'), indexOf('into')],
      act() {
        const { species } = model.particle;
        const [host, guest, { count }] = [indexOf('species'), indexOf('into'), context.options];
        const hosts = species.filter((each) => each === host).length;
        if (count > hosts)
          throw new InputError(`There are only ${hosts} of ${context.options.species}. Ask for fewer.`, ['count']);
        const counts = model.species.names.map(
          (_, each) => (each === guest ? count : 0) + (each === host ? hosts - count : 0),
        );
        model.intervene(() => deal(species, counts, context.random, host));
      },
    };
  },
});
