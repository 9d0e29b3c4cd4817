/** Row i holds `lower[i]`, `diagonal[i]` and `upper[i]`. The first of `lower` and the last of `upper` are not used. */
export interface Tridiagonal {
  readonly lower: Float64Array;
  readonly diagonal: Float64Array;
  readonly upper: Float64Array;
}

/** @param fill The same numbers in each row. */
export function tridiagonal(size: number, ...fill: [lower?: number, diagonal?: number, upper?: number]): Tridiagonal {
  const [lower, diagonal, upper] = [0, 1, 2].map((band) => new Float64Array(size).fill(fill[band] ?? 0));
  return { lower, diagonal, upper };
}

/** Replaces the right-hand side by the solution, by elimination without pivoting. A singular matrix leaves numbers that are not finite. */
export function solveTridiagonal(
  { lower, diagonal, upper }: Tridiagonal,
  values: Float64Array,
  ratios: Float64Array = new Float64Array(values.length),
): Float64Array {
  ratios[0] = upper[0] / diagonal[0];
  values[0] /= diagonal[0];
  for (let row = 1; row < values.length; row++) {
    const inversePivot = 1 / (diagonal[row] - lower[row] * ratios[row - 1]);
    ratios[row] = upper[row] * inversePivot;
    values[row] = (values[row] - lower[row] * values[row - 1]) * inversePivot;
  }
  for (let row = values.length - 2; row >= 0; row--) values[row] -= ratios[row] * values[row + 1];
  return values;
}

/** The same on a ring of at least two, whose rows are all alike. The two corners are a correction of rank one (Sherman and Morrison). */
export function ringSolver(size: number, diagonal: number, beside: number): (values: Float64Array) => void {
  const open = tridiagonal(size, beside, diagonal, beside);
  const [response, ratios, last] = [new Float64Array(size), new Float64Array(size), size - 1];
  for (const end of [0, last]) [open.diagonal[end], response[end]] = [diagonal - beside, beside];
  solveTridiagonal(open, response);
  return (values) => {
    solveTridiagonal(open, values, ratios);
    const share = (values[0] + values[last]) / (1 + response[0] + response[last]);
    for (let row = 0; row < size; row++) values[row] -= share * response[row];
  };
}

/**
 * All of them, in rising order, of a matrix whose entries across the diagonal have one sign. Each is found by bisection: as
 * many lie below a shift as the shifted matrix has negative pivots (Sturm).
 */
export function eigenvaluesOf({ lower, diagonal, upper }: Tridiagonal): number[] {
  const products = lower.map((entry, row) => row && entry * upper[row - 1]);
  const bound = diagonal.reduce(
    (most, entry, row) => Math.max(most, Math.abs(entry) + Math.abs(lower[row]) + Math.abs(upper[row])),
    0,
  );
  const countBelow = (shift: number): number => {
    let count = 0;
    for (let row = 0, pivot = 1; row < diagonal.length; row++) {
      pivot = diagonal[row] - shift - products[row] / pivot || Number.MIN_VALUE;
      if (pivot < 0) count++;
    }
    return count;
  };
  const between = (low: number, high: number, first: number, end: number): number[] => {
    const middle = (low + high) / 2;
    if (first >= end || high - low <= 2 * Number.EPSILON * bound)
      return Array<number>(Math.max(0, end - first)).fill(middle);
    const split = Math.min(Math.max(countBelow(middle), first), end);
    return [...between(low, middle, first, split), ...between(middle, high, split, end)];
  };
  return between(-bound, bound, 0, diagonal.length);
}
