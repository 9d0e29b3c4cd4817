/** What may happen on a lattice. Every method carries out the same rules. A rate is in attempts per site and sweep. */
export type Rule = SwapRule | FlipRule | EvaporationRule;

/** A site and a neighbour exchange species, with probability min(1, e^(−βΔH)). */
export interface SwapRule {
  readonly kind: 'swap';
  readonly rate: number;
}

/** A site of one of these species becomes another of them, chosen evenly, with probability min(1, e^(−βΔH)). */
export interface FlipRule {
  readonly kind: 'flip';
  readonly rate: number;
  readonly species: readonly number[];
}

/** A site of this species is replaced, whatever the energies. There is no reverse. */
export interface EvaporationRule {
  readonly kind: 'evaporation';
  readonly rate: number;
  readonly species: number;
  /** For each species, the probability that it is the replacement. */
  readonly shares: readonly number[];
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
