import { Banded } from './banded.js';
import { largestMagnitude } from './vectors.js';

const MOST_ITERATIONS = 100;
const NUDGE = 1e-6;

/**
 * The root of a few equations near a guess, by Newton's method with central differences; nothing if it fails.
 * The unknowns should be of order one, as logarithms are. No step is longer than `longest` in any of them.
 */
export function solveSystem(
  residualOf: (unknowns: number[]) => number[],
  guess: readonly number[],
  longest = 0.5,
  tolerance = 1e-10,
): number[] | undefined {
  let unknowns = [...guess];
  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    const jacobian = new Banded(guess.length, guess.length);
    for (const [column, value] of unknowns.entries()) {
      const [above, below] = [NUDGE, -NUDGE].map((nudge) => residualOf(unknowns.with(column, value + nudge)));
      for (const row of above.keys()) jacobian.add(row, column, (above[row] - below[row]) / (2 * NUDGE));
    }
    const step = jacobian.factor().solve(Float64Array.from(residualOf(unknowns)));
    const length = largestMagnitude(step);
    if (!Number.isFinite(length)) break;
    unknowns = unknowns.map((value, nth) => value - step[nth] * Math.min(1, longest / length));
    if (length < tolerance) return unknowns;
  }
  return undefined;
}
