import { InputError } from '../../engine/errors.js';
import { exp } from '../../engine/numerics/elementary.js';
import { Form, logRateFactor, rateFactor } from './rate-law.js';

export const FORMS = {
  forward: Form.Forward,
  symmetric: Form.Symmetric,
  metropolis: Form.Metropolis,
  glauber: Form.Glauber,
  arrhenius: Form.Arrhenius,
} as const;

/** Up to two species, and what they become. */
export interface Conversion {
  readonly before: readonly string[];
  readonly after: readonly string[];
}

/** One pathway, as any space can carry it out. Its reverse follows from local detailed balance. */
export interface Reaction {
  readonly name: string;
  readonly conversions: readonly Conversion[];
  readonly rate: number;
  readonly form: Form;
  /** Δμ: the chemical work that one conversion takes in, in the direction as written. */
  readonly drive: number;
  /** A factor on both directions: a number, or a formula in the neighbourhood. */
  readonly prefactor: number | string;
  readonly oneWay: boolean;
}

/** One direction of a pathway. */
export interface Direction {
  readonly rate: number;
  readonly form: Form;
  /** In this direction. */
  readonly drive: number;
  /** 2 × the pathway, plus 1 if this is its reverse. */
  readonly way: number;
}

/**
 * The rate of a move, without its prefactor.
 * @param change ΔE.
 * @param held The energy that what changes has before the move.
 */
export function bareRate({ rate, form, drive, way }: Direction, beta: number, change: number, held: number): number {
  return (
    rate * rateFactor(form, exp(logRateFactor(form, way % 2 === 1, beta * (change - drive), beta * (held + drive / 2))))
  );
}

/** A conversion as written, and its reverse unless it has none or is its own. */
export function directionsOf<Species>(
  { form, drive, oneWay }: Reaction,
  pathway: number,
  rate: number,
  { before, after }: Record<keyof Conversion, readonly Species[]>,
): (Direction & Record<keyof Conversion, readonly Species[]>)[] {
  const forward = { before, after, rate, form, drive, way: 2 * pathway };
  const reverse = { ...forward, before: after, after: before, drive: 0 - drive, way: 2 * pathway + 1 };
  return oneWay || isExchange(forward) ? [forward] : [forward, reverse];
}

/** Reads `A <-> B`, `A + B <-> C + D`, or with `->` a conversion that has no reverse. */
export function parseEquation(text: string): Conversion & { oneWay: boolean } {
  const [left, arrow, right, ...rest] = text.split(/(<->|<=>|⇌|↔|->|→)/);
  const [before, after] = [left, right ?? ''].map((side) => side.split('+').map((name) => name.trim()));
  if (!arrow || rest.length > 0 || [...before, ...after].includes('')) {
    throw new InputError('Write it as "A <-> B" or "A + B <-> C + D", or with -> if it has no reverse.');
  }
  if (String(before) === String(after)) throw new InputError('It changes nothing.');
  return { before, after, oneWay: arrow === '->' || arrow === '→' };
}

/** Whether two species only change places. The reverse of such a move is the same rule, from the other end. */
export function isExchange<Species>({ before, after }: Record<keyof Conversion, readonly Species[]>): boolean {
  return before.length === 2 && after.length === 2 && before[0] === after[1] && before[1] === after[0];
}

/** Refuses what no choice of reverse rate could bring into balance. */
export function checkBalance({ conversions, oneWay, drive, form }: Reaction): void {
  if (oneWay || !conversions.some(isExchange)) return;
  if (drive !== 0)
    throw new InputError('An exchange is its own reverse, so it cannot be driven. Remove the drive.', ['drive']);
  if (form === Form.Forward) {
    throw new InputError('An exchange is its own reverse, so it cannot have the form forward. Choose another form.', [
      'form',
    ]);
  }
}
