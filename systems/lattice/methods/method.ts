import { InputError } from '../../../engine/errors.js';
import type { Effort } from '../../../engine/schedule/system.js';
import type { Rule } from '../rules.js';

/** A way to carry out the rules. Its random numbers come from the solver's stream. */
export interface Method {
  /** Takes up these rules, all of positive rate, and the model's present energies. */
  configure(rules: readonly Rule[]): void;
  /** As `System.advance`. */
  advance(from: number, to: number, deadline: number): number;
  effort(): Effort;
  /** What it carries from one batch to the next. */
  save?(): unknown;
  /** With null, it forgets that, because another method has been at work. */
  restore?(state: unknown): void;
  idleSince?(): number | undefined;
  close?(): void;
}

/** The first time on the run's clock that is later than this one. */
export type NextStop = (time: number) => number;

/** Runs a method of whole sweeps on any clock: a sweep is done when its end has been reached. */
export function inWholeSweeps(from: number, to: number, advance: (from: number, to: number) => number): number {
  const [first, end] = [Math.floor(from), Math.floor(to)];
  const reached = first < end ? advance(first, end) : end;
  return reached < end ? reached : to;
}

const MOST_ATTEMPTS = 1e4;

/** A method of attempts must make enough for the fastest move that a rule could ever have. */
export function requireAffordable(rules: readonly Rule[]): void {
  for (const rule of rules) {
    if (rule.kind !== 'reaction' || rule.rate <= MOST_ATTEMPTS) continue;
    const cost = `The rule "${rule.name}" would need ${rule.rate.toPrecision(3)} attempts a site in each sweep`;
    throw new InputError(`${cost}. Use the method kinetic, or give the rule the form metropolis.`, ['method']);
  }
}
