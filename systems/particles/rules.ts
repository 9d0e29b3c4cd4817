import type { ReactionRule } from './reacting/channels.js';

/** What may happen to particles. */
export type Rule = BrownianRule | MetropolisRule | ReactionRule;

/** r += DβF δt + √(2D δt) ξ, with ξ standard normal. */
export interface BrownianRule {
  readonly kind: 'brownian';
  readonly pathway: number;
  readonly skin?: number;
}

/** Each particle in turn tries a uniform move, and makes it with probability min(1, e^(−βΔE)). */
export interface MetropolisRule {
  readonly kind: 'metropolis';
  readonly pathway: number;
  readonly maxMove?: number;
}

export interface Mover {
  /** Takes the steps from one towards another, and returns the step reached. That is less once the deadline has passed. */
  advance(from: number, to: number, deadline: number): number;
  /** How it does its work. */
  readonly path: string;
}
