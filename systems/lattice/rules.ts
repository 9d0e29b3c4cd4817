import type { Channel } from './channels.js';

/** What may happen on a lattice. Every method carries out the same rules. A rate is in attempts per site and sweep. */
export type Rule = SwapRule | FlipRule | EvaporationRule | ReactionRule;

interface Pathway {
  /** Its number in the journal. */
  readonly pathway: number;
  readonly rate: number;
}

/** A site and a neighbour exchange species, with probability min(1, e^(−βΔH)). */
export interface SwapRule extends Pathway {
  readonly kind: 'swap';
}

/** A site of one of these species becomes another of them, chosen evenly, with probability min(1, e^(−βΔH)). */
export interface FlipRule extends Pathway {
  readonly kind: 'flip';
  readonly species: readonly number[];
}

/** A site of this species is replaced, whatever the energies. There is no reverse. */
export interface EvaporationRule extends Pathway {
  readonly kind: 'evaporation';
  readonly species: number;
  /** For each species, the probability that it is the replacement. */
  readonly shares: readonly number[];
}

/** Any `Reaction`. Its `rate` is that of the attempts which it takes to carry its fastest move. */
export interface ReactionRule extends Pathway {
  readonly kind: 'reaction';
  readonly name: string;
  readonly drive: number;
  /** All on one site, or all on a pair. At most one matches any site or ordered pair. */
  readonly channels: readonly Channel[];
  /** The largest rate of any one move. */
  readonly bound: number;
}

/** The species that a flip proposes: the nth of the rule's species other than the present one; −1 if it does not apply. */
export function flipTarget({ species }: FlipRule, present: number, nth: number): number {
  const place = species.indexOf(present);
  return place < 0 ? -1 : species[nth < place ? nth : nth + 1];
}

/** How many of `perSweep` things, which need not be whole, fall to this sweep. Over many sweeps none is lost. */
export function shareOfSweep(perSweep: number, sweep: number): number {
  const whole = Math.floor(perSweep);
  const fraction = perSweep - whole;
  return whole + Math.floor((sweep + 1) * fraction) - Math.floor(sweep * fraction);
}
