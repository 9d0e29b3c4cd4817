import { exp } from '../../engine/numerics/elementary.js';
import { Form, logRateFactor, rateFactor } from '../reactions/rate-law.js';
import type { LatticeModel } from './model.js';
import { constantPrefactor, type Prefactor } from './prefactor.js';
import type { Rule } from './rules.js';

/** One direction of one conversion: on a site, or on a site and one of its neighbours in that order. */
export interface Channel {
  readonly before: readonly number[];
  readonly after: readonly number[];
  readonly rate: number;
  readonly form: Form;
  /** In this direction. */
  readonly drive: number;
  readonly prefactor: Prefactor;
  /** 2 × the pathway, plus 1 if this is its reverse. */
  readonly way: number;
}

/**
 * The rate of a move, without its prefactor.
 * @param change ΔE.
 * @param held The energy that the changing sites have before the move.
 */
export function bareRate({ rate, form, drive, way }: Channel, beta: number, change: number, held: number): number {
  return (
    rate * rateFactor(form, exp(logRateFactor(form, way % 2 === 1, beta * (change - drive), beta * (held + drive / 2))))
  );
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
