import { bisect } from '../../engine/numerics/roots.js';

/** The trapezoid rule in ln(s − 1) converges so fast that this step gives eleven digits. */
const STEP = 0.2;

/** How a shape's field falls off with the distance s from its centre, where s = 1 is its surface. */
export type Falloff = (distance: number) => number;

export function falloffOf(power: number): Falloff {
  return (distance) => distance ** -power;
}

/** Along the longest axis of an ellipsoid with these eccentricities. */
export function ellipsoidFalloff([first, second]: readonly number[]): Falloff {
  const flattening = Math.sqrt((1 - first * first) * (1 - second * second));
  return (distance) =>
    flattening / Math.sqrt((distance * distance - first * first) * (distance * distance - second * second));
}

/**
 * The supersaturation at which a particle grows from nothing as 2λ√(Dt), by Zener, Frank and Ham:
 * S = 2λ² ∫₁^∞ exp[−λ²(s² − 1)] falloff(s) ds. Also λ dS/dλ.
 */
export function supersaturationFor(rate: number, falloff: Falloff): { value: number; slope: number } {
  const square = rate * rate;
  let [sum, moment] = [0, 0];
  for (
    let gap = 1e-13 / (1 + square), factor = Math.exp(STEP), exponent = 0;
    exponent < 40 && gap < 1e60;
    gap *= factor
  ) {
    exponent = square * gap * (2 + gap);
    const term = gap * Math.exp(-exponent) * falloff(1 + gap);
    sum += term;
    moment += term * exponent;
  }
  return { value: 2 * square * STEP * sum, slope: 4 * square * STEP * (sum - moment) };
}

/** λ, for a supersaturation between 0 and 1. */
export function growthConstant(supersaturation: number, falloff: Falloff): number {
  return Math.exp(
    bisect((logarithm) => supersaturationFor(Math.exp(logarithm), falloff).value - supersaturation, -40, 12) ??
      Number.NaN,
  );
}
