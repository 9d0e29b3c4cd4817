import type { Effort } from '../../../engine/schedule/system.js';
import type { Rule } from '../rules.js';

/** A way to carry out the rules. Its random numbers come from the solver's stream. */
export interface Method {
  /** Takes up these rules, all of positive rate, and the model's present energies. */
  configure(rules: readonly Rule[]): void;
  /** As `System.advance`, in whole sweeps. */
  advance(from: number, to: number, deadline: number): number;
  effort(): Effort;
  close?(): void;
}
