import { InputError, under } from '../../../engine/errors.js';
import { bareRate, type Direction, directionsOf, type Reaction } from '../../reactions/reaction.js';
import { checkRange } from '../interactions.js';
import { NOTHING, type ParticleModel } from '../model.js';
import { Prefactor } from './prefactor.js';

/** One direction of a rule. Its rate is for one particle, for one ordered pair, or, with no reactant, for the whole box. */
export interface Channel extends Direction {
  readonly name: string;
  readonly before: readonly number[];
  readonly after: readonly number[];
  readonly oneWay: boolean;
  readonly prefactor: Prefactor;
  /** Within which a pair reacts, products are placed, or the prefactor counts. */
  readonly radius: number;
  /** Δw: the change in the species' own energies. */
  readonly internalChange: number;
  /**
   * For all but a conversion of one particle: the rate at which it is attempted, without the prefactor. The form sees only
   * Δw there, because the rest of ΔE depends on where the products land. That rest is left to a Metropolis test.
   */
  readonly attempts: number;
}

export interface ReactionRule {
  readonly kind: 'reaction';
  readonly pathway: number;
  readonly drive: number;
  readonly channels: readonly Channel[];
}

/** Whether one particle only changes its species. */
export function isConversion({ before, after }: Pick<Channel, 'before' | 'after'>): boolean {
  return before.length === 1 && after.length === 1;
}

export function reactionRule(
  reaction: Reaction,
  pathway: number,
  radius: number | undefined,
  model: ParticleModel,
): ReactionRule {
  const { name, oneWay, drive, conversions } = reaction;
  const { box, interactions } = model;
  const [before, after] = [conversions[0].before, conversions[0].after].map((names) => speciesOf(names, model));
  if (before.length + after.length === 0) throw new InputError('It changes nothing.', ['rule']);
  const prefactor = under(['prefactor'], () => new Prefactor(reaction.prefactor, model.species, name));
  const counts = prefactor.masks.length > 0;
  if (counts && !isConversion({ before, after }) && !(oneWay && before.length === 1)) {
    throw new InputError(
      'count() is for a rule that converts one particle, or a rule with -> that starts from one. Use a plain number.',
      ['prefactor'],
    );
  }
  const needsRadius = counts || before.length === 2 || after.length === 2;
  if (needsRadius && !radius)
    throw new InputError(
      `This key is missing. Say within what distance ${counts ? 'count() counts' : 'the pair reacts'}.`,
      ['radius'],
    );
  checkRange(box, radius ?? 0, 'The radius', 'radius');

  // Both directions share one rate density. Whatever a direction places at random, its attempts cover that volume.
  const ball = box.ballVolume(radius ?? 0);
  const spread = (from: readonly number[], to: readonly number[]): number =>
    to.length === 2 && from.length < 2 ? ball : 1;
  const orders = before.length === 2 && before[0] === before[1] ? 2 : 1;
  const density = reaction.rate / orders / spread(before, after);
  const ownEnergy = (side: readonly number[]): number =>
    side.reduce((sum, each) => sum + interactions.internal[each], 0);

  const channels = directionsOf(reaction, pathway, density, { before, after }).map((direction): Channel => {
    const { before: from, after: to } = direction;
    const internalChange = ownEnergy(to) - ownEnergy(from);
    const volume = spread(from, to) * (from.length === 0 ? box.volume : 1);
    const attempts = volume * bareRate(direction, interactions.beta, internalChange, ownEnergy(from));
    if (!Number.isFinite(attempts)) throw overflowError('Its rate', 'rate');
    return { ...direction, name, oneWay, prefactor, radius: radius ?? 0, internalChange, attempts };
  });
  return { kind: 'reaction', pathway, drive, channels: density > 0 ? channels : [] };
}

export function overflowError(title: string, key: string): InputError {
  return new InputError(`${title} overflows. Use the form metropolis or glauber, or smaller energies.`, [key]);
}

function speciesOf(names: readonly string[], { species }: ParticleModel): number[] {
  const present = names.filter((name) => !NOTHING.includes(name));
  if (present.length > 2)
    throw new InputError('Each side may have at most two particles. Go through an intermediate.', ['rule']);
  return present.map((name) => species.indexOf(name, 'rule'));
}
