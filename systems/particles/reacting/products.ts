import type { Random } from '../../../engine/random/random.js';
import type { Box } from '../../../engine/space/box.js';
import { byAxis, lengthOf, type Triple } from '../../../engine/space/geometry.js';
import type { ParticleModel } from '../model.js';
import type { Channel } from './channels.js';

export interface Product {
  readonly species: number;
  readonly place: Triple;
  /** The reactant that it is, if it stays where that was. */
  readonly was?: number;
}

/**
 * Where an event's products would be. A pair and the single particle that it binds into are related by a map that keeps
 * volumes, so a separation drawn evenly from the ball of the radius undoes a binding exactly.
 */
export function productsOf(
  channel: Channel,
  reactants: readonly number[],
  model: ParticleModel,
  random: Random,
): Product[] {
  const { before, after, radius } = channel;
  const { box } = model;
  const places = reactants.map((reactant) => model.positionOf(reactant));
  if (before.length === after.length)
    return after.map((species, nth) => ({ species, place: places[nth], was: reactants[nth] }));
  if (after.length === 0) return [];
  const anchor = places[0] ?? byAxis((axis) => box.size[axis] * random.uniform());
  if (after.length === 1 && before.length === 0) return [{ species: after[0], place: anchor }];

  const [pair, [single]] = after.length === 2 ? [after, before] : [before, after];
  const kept = pair.indexOf(single);
  const share = kept >= 0 ? kept : shareOf(pair, model.diffusion);
  if (after.length === 1) {
    const place = kept >= 0 ? places[kept] : along(anchor, box.separation(anchor, places[1]), share);
    return [{ species: single, place, was: reactants[kept] }];
  }
  const separation = pointInBall(box, radius, random);
  return pair.map((species, nth) => ({
    species,
    place: along(anchor, separation, nth - share),
    was: nth === kept ? reactants[0] : undefined,
  }));
}

/** How far from the first of a pair to the second their joint centre lies. It is nearer to the slower. */
function shareOf([first, second]: readonly number[], diffusion: readonly number[]): number {
  const sum = diffusion[first] + diffusion[second];
  return sum > 0 ? diffusion[first] / sum : 0.5;
}

function along(start: Triple, vector: Triple, fraction: number): Triple {
  return byAxis((axis) => start[axis] + fraction * vector[axis]);
}

function pointInBall({ dimensions }: Box, radius: number, random: Random): Triple {
  for (;;) {
    const point = byAxis((axis) => (axis < dimensions ? radius * (2 * random.uniform() - 1) : 0));
    if (lengthOf(point) < radius) return point;
  }
}
