/** A column that the earlier ones explain but for this share of its length leaves the fit undetermined. */
const DEPENDENT = 1e-6;

/**
 * Least squares by Householder's reflections, in place, for fits too many and too small for a matrix package.
 * Returns the coefficients for each right-hand side; nothing if the rows do not determine them.
 * @param columns Those of the unknowns, and then the right-hand sides.
 */
export function leastSquares(columns: readonly Float64Array[], unknowns: number): number[][] | undefined {
  const rows = columns[0].length;
  const product = (first: Float64Array, second: Float64Array, from: number): number => {
    let sum = 0;
    for (let row = from; row < rows; row++) sum += first[row] * second[row];
    return sum;
  };
  const diagonal: number[] = [];
  for (let nth = 0; nth < unknowns; nth++) {
    const mirror = columns[nth];
    const left = Math.sqrt(product(mirror, mirror, nth));
    if (!(left > DEPENDENT * Math.sqrt(product(mirror, mirror, 0)))) return undefined;
    diagonal.push(mirror[nth] > 0 ? -left : left);
    mirror[nth] -= diagonal[nth];
    for (let later = nth + 1; later < columns.length; later++) {
      const column = columns[later];
      const share = product(mirror, column, nth) / (diagonal[nth] * mirror[nth]);
      for (let row = nth; row < rows; row++) column[row] += share * mirror[row];
    }
  }
  return columns.slice(unknowns).map((side) => {
    const solution = diagonal.slice();
    for (let nth = unknowns - 1; nth >= 0; nth--) {
      solution[nth] = side[nth] / diagonal[nth];
      for (let row = 0; row < nth; row++) side[row] -= solution[nth] * columns[nth][row];
    }
    return solution;
  });
}
