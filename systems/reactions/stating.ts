// What the reaction rules of every space have in common.
import { z } from 'zod';
import { InputError, under } from '../../engine/errors.js';
import { formula } from '../../engine/scenario/options.js';
import { identifier } from '../../engine/scenario/parameters.js';
import type { System, SystemDefinition } from '../../engine/schedule/system.js';
import type { Journal, Pathway } from './journal.js';
import { checkBalance, FORMS, isExchange, parseEquation, type Reaction } from './reaction.js';

export const form = z
  .enum(Object.keys(FORMS) as (keyof typeof FORMS)[])
  .describe('How the rate depends on the energies.');

export function pathwayOptions(name: string): {
  name: z.ZodDefault<z.ZodString>;
  rate: z.ZodNumber;
  prefactor: z.ZodDefault<typeof formula>;
} {
  return {
    name: identifier.default(name).describe('The pathway, in the accounts. Rules of one name are added up.'),
    rate: z.number().nonnegative().describe('For each site, particle or pair that matches.'),
    prefactor: formula.default(1).describe('A factor on both directions. It may use count(species).'),
  };
}

export const reactionOptions = z.object({
  rule: z.string().describe('Such as "A <-> B" or "A + B <-> C + D", or with -> for a rule that has no reverse.'),
  ...pathwayOptions('reaction'),
  form: form
    .optional()
    .describe('How the rate depends on the energies. By default forward, or metropolis for an exchange.'),
  drive: z.number().default(0).describe('Δμ, in the unit of the energies, in the direction as written.'),
});

export function reactionOf({
  rule,
  form: chosen,
  name,
  rate,
  prefactor,
  drive,
}: z.output<typeof reactionOptions>): Reaction {
  const { oneWay, ...conversion } = under(['rule'], () => parseEquation(rule));
  const byDefault = isExchange(conversion) && !oneWay ? 'metropolis' : 'forward';
  return { name, rate, prefactor, drive, conversions: [conversion], form: FORMS[chosen ?? byDefault], oneWay };
}

export function titled(byDefault: string): SystemDefinition['titleOf'] {
  return ({ name = byDefault }) => `Rule "${name}"`;
}

/**
 * The system that states a reaction, as it stands under the present options, to the space's solver.
 * @param ruleOf Puts it in that solver's terms.
 */
export function stating(
  journal: Journal,
  describe: () => Reaction,
  ruleOf: (reaction: Reaction, pathway: number) => unknown,
): System {
  const kindOf = ({ oneWay, conversions }: Reaction): Pathway['kind'] =>
    oneWay ? 'one-way' : conversions.some(isExchange) ? 'undirected' : 'directed';
  const first = describe();
  const pathway = journal.declare(first.name, kindOf(first));
  return {
    rule() {
      const reaction = describe();
      if (kindOf(reaction) !== kindOf(first))
        throw new InputError('It cannot change its kind during a run. List two rules.', ['rule']);
      checkBalance(reaction);
      return ruleOf(reaction, pathway);
    },
  };
}
