import { bisect } from './roots.js';

/** Its coefficients, lowest first. */
export type Polynomial = readonly number[];

export function valueAt(polynomial: Polynomial, x: number): number {
  let value = 0;
  for (let power = polynomial.length - 1; power >= 0; power--) value = value * x + polynomial[power];
  return value;
}

export function derivativeOf(polynomial: Polynomial): number[] {
  return polynomial.slice(1).map((coefficient, power) => (power + 1) * coefficient);
}

/** The same curve, in powers of x − origin. */
export function expandedAbout(polynomial: Polynomial, origin: number): number[] {
  const shifted = [...polynomial];
  for (let done = 0; done < shifted.length; done++) {
    for (let power = shifted.length - 2; power >= done; power--) shifted[power] += origin * shifted[power + 1];
  }
  return shifted;
}

/** Where it changes sign, in rising order. There is at most one between two of its derivative's. */
export function realRoots(given: Polynomial): number[] {
  const polynomial = given.slice(0, given.findLastIndex(Boolean) + 1);
  if (polynomial.length < 2) return [];
  const bound = 1 + Math.max(...polynomial.map(Math.abs)) / Math.abs(polynomial[polynomial.length - 1]);
  const ends = [-bound, ...realRoots(derivativeOf(polynomial)), bound];
  const of = (x: number): number => valueAt(polynomial, x);
  return ends
    .slice(1)
    .flatMap((end, place) => (of(ends[place]) * of(end) < 0 ? (bisect(of, ends[place], end) as number) : []));
}
