import { InputError, under } from '../../engine/errors.js';
import { directionsOf, isExchange, type Reaction } from '../reactions/reaction.js';
import type { Channel } from './channels.js';
import type { LatticeModel } from './model.js';
import { tabulatePrefactor } from './prefactor.js';
import { rateRange } from './rate-range.js';
import type { ReactionRule } from './rules.js';

const LARGEST_RATE = 1e200;

/** A reaction on this lattice, under its present energies. */
export function reactionRule(reaction: Reaction, pathway: number, model: LatticeModel): ReactionRule {
  const { name, conversions, drive, oneWay } = reaction;
  if (conversions.some(({ before, after }) => before.length !== after.length || before.length > 2)) {
    throw new InputError(
      'Each side must name one site, or each two. Name an empty site by its species, as in "A + B <-> C + empty".',
      ['rule'],
    );
  }
  const isPair = conversions.some(({ before }) => before.length === 2);
  const mirrored = !oneWay && conversions.some(isExchange);
  const prefactor = under(['prefactor'], () => tabulatePrefactor(reaction.prefactor, isPair, mirrored, model));

  const channels = conversions.flatMap((conversion): Channel[] => {
    const [before, after] = [conversion.before, conversion.after].map((names) =>
      names.map((each) => model.species.indexOf(each)),
    );
    // The rate is for each pair, and two like sites match in both orders.
    const rate = before[0] === before[1] ? reaction.rate / 2 : reaction.rate;
    return directionsOf(reaction, pathway, rate, { before, after }).map((direction) => ({ ...direction, prefactor }));
  });

  const bound = reaction.rate && Math.max(0, ...channels.map((channel) => rateRange(channel, model)[1]));
  if (!(bound < LARGEST_RATE)) {
    throw new InputError(
      'In some neighbourhoods its rate overflows. Use the form metropolis or glauber, or smaller energies.',
      ['rate'],
    );
  }
  const rate = bound * (isPair ? model.geometry.steps.length : 1);
  return { kind: 'reaction', name, pathway, rate, drive, channels, bound };
}
