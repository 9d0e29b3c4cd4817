import { Form } from '../reactions/rate-law.js';
import type { Direction } from '../reactions/reaction.js';
import type { LatticeModel } from './model.js';
import { constantPrefactor, type Prefactor } from './prefactor.js';
import type { Rule } from './rules.js';

/** One direction of one conversion: on a site, or on a site and one of its neighbours in that order. */
export interface Channel extends Direction {
  readonly before: readonly number[];
  readonly after: readonly number[];
  readonly prefactor: Prefactor;
}

/** Any rule, as channels with the same rates. */
export function channelsOf(rule: Rule, { species, geometry }: LatticeModel): readonly Channel[] {
  if (rule.kind === 'reaction') return rule.channels;
  const common = { form: Form.Metropolis, drive: 0, prefactor: constantPrefactor(1), way: 2 * rule.pathway };
  const all = [...species.names.keys()];
  if (rule.kind === 'swap') {
    const rate = rule.rate / geometry.directions.length;
    return all.flatMap((a) => all.slice(0, a).map((b) => ({ ...common, rate, before: [a, b], after: [b, a] })));
  }
  if (rule.kind === 'flip') {
    const rate = rule.rate / (rule.species.length - 1);
    return rule.species.flatMap((a) =>
      rule.species.filter((b) => b !== a).map((b) => ({ ...common, rate, before: [a], after: [b] })),
    );
  }
  return all
    .filter((b) => rule.shares[b] > 0)
    .map((b) => ({
      ...common,
      form: Form.Forward,
      rate: rule.rate * rule.shares[b],
      before: [rule.species],
      after: [b],
    }));
}
