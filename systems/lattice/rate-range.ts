import { NO_NEIGHBOUR } from '../../engine/space/lattice.js';
import { bareRate, isExchange } from '../reactions/reaction.js';
import type { Channel } from './channels.js';
import { CONTACT_CODES, FIRST_WALL_CODE } from './limits.js';
import type { LatticeModel } from './model.js';

export type Range = readonly [low: number, high: number];

/** So many neighbours, each with one of these contact codes. */
export interface Neighbours {
  readonly codes: readonly number[];
  readonly count: number;
}

/** Whether a periodic axis is so short that two sites can share several bonds. */
export function hasDoubleBonds({ geometry }: LatticeModel): boolean {
  return geometry.size.slice(0, geometry.dimensions).some((length, axis) => length < 3 && !geometry.walled[axis]);
}

/** All that a site of this lattice can touch. */
export function possibleCodes(model: LatticeModel): number[] {
  const walls = [0, 1, 2, 3, 4, 5].filter((wall) => model.geometry.walled[wall >> 1]);
  const missing = hasDoubleBonds(model) ? [~NO_NEIGHBOUR] : [];
  return [...model.species.names.keys(), ...[...walls, ...missing].map((wall) => FIRST_WALL_CODE + wall)];
}

/**
 * The least and the greatest rate that a move of this channel can have.
 * @param known The first site's neighbours, apart from a pair's second site, if anything is known of them.
 */
export function rateRange(channel: Channel, model: LatticeModel, known?: readonly Neighbours[]): Range {
  const { before, after, prefactor } = channel;
  const { beta, contact, site } = model.energies;
  const isPair = before.length === 2;
  const anything = [{ codes: possibleCodes(model), count: model.geometry.steps.length - Number(isPair) }];
  const doubled = isPair && hasDoubleBonds(model);
  const sides = before.map((_, side) => (side === 0 && known && !doubled ? known : anything));

  /** The range of the changing sites' energy, with these species on them and less those. */
  const energyOf = (species: readonly number[], less?: readonly number[]): Range => {
    const term = (of: (held: readonly number[]) => number): number => of(species) - (less ? of(less) : 0);
    const mutual = isPair ? term(([a, b]) => contact[a * CONTACT_CODES + b]) : 0;
    const own = isExchange(channel) ? 0 : term((held) => held.reduce((sum, each) => sum + site[each], 0));
    let [low, high] = [mutual + own, mutual + own];
    for (const [side, groups] of sides.entries()) {
      for (const { codes, count } of groups) {
        const energies = codes.map((code) => term((held) => contact[held[side] * CONTACT_CODES + code]));
        // A further bond between the two takes a neighbour's place at each end.
        if (doubled) energies.push(mutual / 2);
        low += count * Math.min(...energies);
        high += count * Math.max(...energies);
      }
    }
    return [low, high];
  };
  const [change, held] = [energyOf(after, before), energyOf(before)];

  const firstSums = sumOf(sides[0], prefactor.first) ?? prefactor.firstSums;
  let [least, greatest] = [Number.POSITIVE_INFINITY, 0];
  for (const first of firstSums) {
    for (const second of prefactor.secondSums) {
      least = Math.min(least, prefactor.values[first + second]);
      greatest = Math.max(greatest, prefactor.values[first + second]);
    }
  }
  // Every form falls with the change in energy, or rises with the energy held.
  return [
    least * bareRate(channel, beta, change[1], held[0]),
    greatest && greatest * bareRate(channel, beta, change[0], held[1]),
  ];
}

/** What these neighbours add to a prefactor's index, if that is certain. */
function sumOf(groups: readonly Neighbours[], weights: Int32Array): [number] | undefined {
  const certain = groups.every(
    ({ codes, count }) => count === 0 || codes.every((code) => weights[code] === weights[codes[0]]),
  );
  return certain ? [groups.reduce((sum, { codes, count }) => sum + count * weights[codes[0]], 0)] : undefined;
}
