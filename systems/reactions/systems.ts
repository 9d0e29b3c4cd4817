import { z } from 'zod';
import { InputError, under } from '../../engine/errors.js';
import { formula } from '../../engine/scenario/options.js';
import { identifier } from '../../engine/scenario/parameters.js';
import { defineSystem, type System, type SystemContext, type SystemDefinition } from '../../engine/schedule/system.js';
import type { Pathway } from '../lattice/journal.js';
import { lattice } from '../lattice/lattice.js';
import { reactionRule } from '../lattice/reaction-rule.js';
import { speciesOption } from '../lattice/species.js';
import { checkBalance, FORMS, isExchange, parseEquation, type Reaction } from './reaction.js';

const EMPTY = 'empty';

const form = z.enum(Object.keys(FORMS) as (keyof typeof FORMS)[]).describe('How the rate depends on the energies.');

function pathwayOptions(name: string): {
  name: z.ZodDefault<z.ZodString>;
  rate: z.ZodNumber;
  prefactor: z.ZodDefault<typeof formula>;
} {
  return {
    name: identifier.default(name).describe('The pathway, in the accounts. Rules of one name are added up.'),
    rate: z.number().nonnegative().describe('For each site, or each neighbouring pair, that matches.'),
    prefactor: formula.default(1).describe('A factor on both directions. It may use count(species).'),
  };
}

function titled(byDefault: string): SystemDefinition['titleOf'] {
  return ({ name = byDefault }) => `Rule "${name}"`;
}

/** The system that states a reaction, as it stands under the present options, to the space's solver. */
function stating(context: SystemContext<{ name: string }>, describe: () => Reaction): System {
  const model = context.model(lattice);
  const kindOf = ({ oneWay, conversions }: Reaction): Pathway['kind'] =>
    oneWay ? 'one-way' : conversions.some(isExchange) ? 'undirected' : 'directed';
  const kind = kindOf(describe());
  const pathway = model.journal.declare(context.options.name, kind);
  return {
    rule() {
      const reaction = describe();
      if (kindOf(reaction) !== kind)
        throw new InputError('It cannot change its kind during a run. List two rules.', ['rule']);
      checkBalance(reaction);
      return reactionRule(reaction, pathway, model);
    },
  };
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
  options: z.object({
    rule: z.string().describe('"A <-> B", "A + B <-> C + D", or with -> for a rule that has no reverse.'),
    ...pathwayOptions('reaction'),
    form: form
      .optional()
      .describe('How the rate depends on the energies. By default forward, or metropolis for an exchange.'),
    drive: z.number().default(0).describe('Δμ, in the unit of the energies, in the direction as written.'),
  }),
  create: (context) =>
    stating(context, () => {
      const { rule, form: chosen, ...options } = context.options;
      const { oneWay, ...conversion } = under(['rule'], () => parseEquation(rule));
      for (const name of [...conversion.before, ...conversion.after]) known(context, name, 'rule');
      const byDefault = isExchange(conversion) && !oneWay ? 'metropolis' : 'forward';
      return { ...options, conversions: [conversion], form: FORMS[chosen ?? byDefault], oneWay };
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
    stating(context, () => {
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
    stating(context, () => {
      const { species, onto, chemicalPotential: drive, form: chosen, ...options } = context.options;
      if (species === onto) throw new InputError(`${species} cannot adsorb onto itself.`, ['species']);
      const conversion = { before: [known(context, onto, 'onto')], after: [known(context, species, 'species')] };
      return { ...options, conversions: [conversion], form: FORMS[chosen], drive, oneWay: false };
    }),
});
