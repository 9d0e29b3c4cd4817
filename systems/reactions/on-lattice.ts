import { z } from 'zod';
import { InputError } from '../../engine/errors.js';
import { defineSystem, type System, type SystemContext } from '../../engine/schedule/system.js';
import { lattice } from '../lattice/lattice.js';
import { reactionRule } from '../lattice/reaction-rule.js';
import { speciesOption } from '../species.js';
import { FORMS, type Reaction } from './reaction.js';
import { form, pathwayOptions, reactionOf, reactionOptions, stating, titled } from './stating.js';

const EMPTY = 'empty';

function onSites(context: SystemContext, describe: () => Reaction): System {
  const model = context.model(lattice);
  return stating(model.journal, describe, (reaction, pathway) => reactionRule(reaction, pathway, model));
}

/** Refuses an unknown species at the key that names it. */
function known(context: SystemContext, name: string, key: string): string {
  context.model(lattice).species.indexOf(name, key);
  return name;
}

export const reaction = defineSystem({
  name: 'reaction',
  role: 'dynamics',
  titleOf: titled('reaction'),
  description: 'Converts one site or a neighbouring pair. The reverse rate follows from the energies and the drive.',
  options: reactionOptions,
  create: (context) =>
    onSites(context, () => {
      const described = reactionOf(context.options);
      const [{ before, after }] = described.conversions;
      for (const name of [...before, ...after]) known(context, name, 'rule');
      return described;
    }),
});

export const diffusion = defineSystem({
  name: 'diffusion',
  role: 'dynamics',
  titleOf: titled('diffusion'),
  description: 'Molecules hop to neighbouring empty sites.',
  options: z.object({
    species: speciesOption.optional().describe('Those that hop. By default, all.'),
    into: z.string().default(EMPTY).describe('The species of an empty site.'),
    ...pathwayOptions('diffusion'),
    form: form.default('arrhenius'),
  }),
  create: (context) =>
    onSites(context, () => {
      const { species, into, form: chosen, ...options } = context.options;
      const others = context.model(lattice).species.names.filter((name) => name !== known(context, into, 'into'));
      const movers = [...new Set([species ?? others].flat())].map((name) => known(context, name, 'species'));
      if (movers.includes(into)) throw new InputError(`${into} cannot hop into itself. Remove it.`, ['species']);
      const conversions = movers.map((name) => ({ before: [name, into], after: [into, name] }));
      return { ...options, conversions, form: FORMS[chosen], drive: 0, oneWay: false };
    }),
});

export const adsorption = defineSystem({
  name: 'adsorption',
  role: 'dynamics',
  titleOf: titled('adsorption'),
  description: 'A species adsorbs from a reservoir onto empty sites, and desorbs into it.',
  options: z.object({
    species: z.string(),
    onto: z.string().default(EMPTY).describe('The species of an empty site.'),
    chemicalPotential: z.number().describe("The reservoir's, in the unit of the energies."),
    ...pathwayOptions('adsorption'),
    form: form.default('forward'),
  }),
  create: (context) =>
    onSites(context, () => {
      const { species, onto, chemicalPotential: drive, form: chosen, ...options } = context.options;
      if (species === onto) throw new InputError(`${species} cannot adsorb onto itself.`, ['species']);
      const conversion = { before: [known(context, onto, 'onto')], after: [known(context, species, 'species')] };
      return { ...options, conversions: [conversion], form: FORMS[chosen], drive, oneWay: false };
    }),
});
