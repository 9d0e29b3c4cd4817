import type { GridModel } from './grid.js';

/** −∫Σ u ln u, in k_B. */
export function mixingEntropy({ volumes, fractions }: GridModel): number {
  return fractions.reduce(
    (sum, fraction) =>
      sum - volumes.integral((cell) => (fraction[cell] > 0 ? fraction[cell] * Math.log(fraction[cell]) : 0)),
    0,
  );
}
