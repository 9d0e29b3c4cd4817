import { z } from 'zod';
import { InputError } from '../../../engine/errors.js';
import { defineSystem } from '../../../engine/schedule/system.js';
import { apportion, deal } from '../../placement.js';
import { lattice } from '../lattice.js';
import { SITE } from '../model.js';

const fraction = z.number().min(0).max(1);
const count = z.int().nonnegative();

export const randomMixture = defineSystem({
  name: 'random',
  role: 'initial',
  description: 'Shuffles exact numbers of each species over the whole lattice.',
  options: z.object({
    fractions: z.record(z.string(), fraction).optional().describe('By species. They must add up to 1.'),
    counts: z.record(z.string(), count).optional().describe('By species. They must add up to the number of sites.'),
  }),
  writes: [SITE],
  create(context) {
    const { species, geometry, site } = context.model(lattice);
    const { fractions, counts } = context.options;
    if (!fractions === !counts) throw new InputError('Give it one of "fractions" and "counts".');
    const [key, whole] = fractions ? ['fractions', 1] : ['counts', geometry.sites];
    const amounts = species.spread(fractions ?? counts ?? {}, key);
    const sum = amounts.reduce((all, amount) => all + amount);
    if (Math.abs(sum - whole) > 1e-9) {
      throw new InputError(`They add up to ${Number(sum.toPrecision(12))}. Make them add up to ${whole}.`, [key]);
    }
    return { act: () => deal(site.species, fractions ? apportion(amounts, geometry.sites) : amounts, context.random) };
  },
});

export const scatter = defineSystem({
  name: 'scatter',
  role: 'initial',
  description: 'Puts an exact number of one species on random sites of another.',
  options: z.object({
    species: z.string(),
    count: count.optional(),
    fraction: fraction.optional().describe('Of all the sites of the lattice.'),
    over: z.string().optional().describe('The species that it replaces. By default, the first.'),
  }),
  writes: [SITE],
  create(context) {
    const model = context.model(lattice);
    const { options } = context;
    const guest = model.species.indexOf(options.species, 'species');
    const host = options.over === undefined ? 0 : model.species.indexOf(options.over, 'over');
    if (guest === host) throw new InputError('It would replace itself. Name another species as "over".', ['species']);
    if ((options.count === undefined) === (options.fraction === undefined)) {
      throw new InputError('Give it one of "count" and "fraction".');
    }
    const wanted = options.count ?? Math.round((options.fraction ?? 0) * model.geometry.sites);
    return {
      act() {
        const free = model.census().sites[host];
        if (wanted > free) {
          const key = options.count === undefined ? 'fraction' : 'count';
          throw new InputError(
            `That is ${wanted} sites, but only ${free} hold ${model.species.names[host]}. Ask for fewer.`,
            [key],
          );
        }
        const counts = model.species.names.map((_, species) =>
          species === guest ? wanted : species === host ? free - wanted : 0,
        );
        deal(model.site.species, counts, context.random, host);
      },
    };
  },
});
