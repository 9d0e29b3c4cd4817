import { exp, log } from '../../../engine/numerics/elementary.js';
import type { Random } from '../../../engine/random/random.js';
import type { Channel } from '../channels.js';
import type { LatticeModel } from '../model.js';
import {
  type EvaporationRule,
  type FlipRule,
  flipTarget,
  type ReactionRule,
  type Rule,
  type SwapRule,
} from '../rules.js';
import { ALONE, MoveCosts } from './move-costs.js';

const IMPOSSIBLE = Number.POSITIVE_INFINITY;

/**
 * A rule as the methods that take one move at a time see it: each site anchors a few choices of move. An attempt picks a
 * site and a choice evenly, and succeeds with probability min(1, e^(−cost)).
 */
export interface MoveSet {
  /** Attempts per site and sweep. */
  readonly rate: number;
  readonly choices: number;
  /** If so, a choice lies on the bond in the direction `choice` mod the number of directions. */
  readonly onBonds: boolean;
  cost(site: number, partner: number, choice: number): number;
  make(site: number, partner: number, choice: number, random: Random): void;
}

export function moveSetOf(rule: Rule, model: LatticeModel): MoveSet {
  const costs = new MoveCosts(model);
  if (rule.kind === 'swap') return swaps(rule, model, costs);
  if (rule.kind === 'flip') return flips(rule, model, costs);
  return rule.kind === 'evaporation' ? evaporations(rule, costs) : reactions(rule, model, costs);
}

/** Finds the other end of a move. */
export class Partners {
  private readonly neighbours: Int32Array;

  constructor(private readonly model: LatticeModel) {
    this.neighbours = new Int32Array(model.geometry.steps.length);
  }

  /** `ALONE` for a move on one site; nothing if the bond does not exist. */
  of({ onBonds }: MoveSet, site: number, choice: number): number | undefined {
    if (!onBonds) return ALONE;
    const { geometry } = this.model;
    const partner = geometry.neighbours(site, this.neighbours)[choice % geometry.directions.length];
    return partner >= 0 ? partner : undefined;
  }

  cost(moves: MoveSet, site: number, choice: number): number {
    const partner = this.of(moves, site, choice);
    return partner === undefined ? IMPOSSIBLE : moves.cost(site, partner, choice);
  }

  /** One attempt at a random site. */
  attempt(moves: MoveSet, random: Random): void {
    const site = random.below(this.model.geometry.sites);
    const choice = moves.choices > 1 ? random.below(moves.choices) : 0;
    const partner = this.of(moves, site, choice);
    if (partner === undefined) return;
    const cost = moves.cost(site, partner, choice);
    if (cost <= 0 || (cost < IMPOSSIBLE && random.uniform() < exp(-cost))) moves.make(site, partner, choice, random);
  }

  /** Whether any of these moves can happen anywhere. */
  anyPossible(sets: readonly MoveSet[]): boolean {
    for (let site = 0; site < this.model.geometry.sites; site++) {
      for (const moves of sets) {
        for (let choice = 0; choice < moves.choices; choice++) {
          if (exp(-this.cost(moves, site, choice)) > 0) return true;
        }
      }
    }
    return false;
  }
}

function swaps({ rate, pathway }: SwapRule, model: LatticeModel, costs: MoveCosts): MoveSet {
  const { species } = costs;
  return {
    rate,
    choices: model.geometry.directions.length,
    onBonds: true,
    cost: (site, partner) =>
      species[site] === species[partner]
        ? IMPOSSIBLE
        : model.energies.beta * costs.energyChange(site, species[partner], partner, species[site]),
    make: (site, partner) => costs.make(2 * pathway, site, species[partner], partner, species[site]),
  };
}

function flips(rule: FlipRule, model: LatticeModel, costs: MoveCosts): MoveSet {
  return {
    rate: rule.rate,
    choices: rule.species.length - 1,
    onBonds: false,
    cost(site, _, choice) {
      const target = flipTarget(rule, costs.species[site], choice);
      return target < 0 ? IMPOSSIBLE : model.energies.beta * costs.energyChange(site, target);
    },
    make: (site, _, choice) => costs.make(2 * rule.pathway, site, flipTarget(rule, costs.species[site], choice)),
  };
}

function evaporations({ rate, pathway, species, shares }: EvaporationRule, costs: MoveCosts): MoveSet {
  return {
    rate,
    choices: 1,
    onBonds: false,
    cost: (site) => (costs.species[site] === species ? 0 : IMPOSSIBLE),
    make: (site, _partner, _choice, random) => costs.make(2 * pathway, site, random.weighted(shares)),
  };
}

/** The later half of a pair's choices take the bond from its other end. */
function reactions(
  { rate, channels, bound }: ReactionRule,
  { geometry, species: { count } }: LatticeModel,
  costs: MoveCosts,
): MoveSet {
  const { species } = costs;
  const onBonds = channels[0].before.length === 2;
  const forward = geometry.directions.length;
  const byMatch = Array<Channel | undefined>(count * count).fill(undefined);
  for (const channel of channels) byMatch[channel.before[0] + count * (channel.before[1] ?? 0)] = channel;
  const matching = (first: number, second: number): Channel | undefined =>
    byMatch[species[first] + (onBonds ? count * species[second] : 0)];
  const costOf = (first: number, second: number): number => {
    const channel = matching(first, second);
    return channel ? -log(costs.rateOf(channel, first, second) / bound) : IMPOSSIBLE;
  };
  const make = (first: number, second: number): void => {
    const { way, after } = matching(first, second) as Channel;
    costs.make(way, first, after[0], second, after[1]);
  };
  return {
    rate,
    choices: onBonds ? 2 * forward : 1,
    onBonds,
    cost: (site, partner, choice) => (choice < forward ? costOf(site, partner) : costOf(partner, site)),
    make: (site, partner, choice) => (choice < forward ? make(site, partner) : make(partner, site)),
  };
}
