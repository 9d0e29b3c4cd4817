import { Banded } from './banded.js';
import { addScaled, upTo } from './vectors.js';

/** Which equations depend on which unknowns. The first ones form a band, and the others a border that anything may depend on. */
export interface Pattern {
  readonly banded: number;
  readonly reach: number;
  /** The banded unknowns that the border's equations depend on. */
  readonly watched: readonly number[];
}

/**
 * Finds the Jacobian of some equations by differences, and returns what solves it for a right-hand side, in place.
 * Banded unknowns that no equation shares are nudged together, and the border is solved by its Schur complement.
 */
export function jacobianSolver(
  equations: (unknowns: Float64Array) => Float64Array,
  unknowns: Float64Array,
  base: Float64Array,
  nudges: Float64Array,
  { banded, reach, watched }: Pattern,
): (values: Float64Array) => Float64Array {
  const changeBy = (columns: readonly number[]): Float64Array => {
    const nudged = unknowns.slice();
    for (const column of columns) nudged[column] += nudges[column];
    return addScaled(equations(nudged), -1, base);
  };
  // The nudge as it is after rounding.
  const nudgeOf = (column: number): number => unknowns[column] + nudges[column] - unknowns[column];
  const columnOf = (column: number): Float64Array => {
    const [change, nudge] = [changeBy([column]), nudgeOf(column)];
    for (let row = 0; row < change.length; row++) change[row] /= nudge;
    return change;
  };

  const band = new Banded(banded, reach);
  for (let first = 0; first < Math.min(banded, 2 * reach + 1); first++) {
    const columns = upTo(Math.ceil((banded - first) / (2 * reach + 1))).map((nth) => first + nth * (2 * reach + 1));
    const change = changeBy(columns);
    for (const column of columns) {
      for (let row = Math.max(0, column - reach); row < Math.min(banded, column + reach + 1); row++)
        band.add(row, column, change[row] / nudgeOf(column));
    }
  }
  band.factor();

  const border = unknowns.length - banded;
  const below = watched.map((column) => columnOf(column).subarray(banded));
  /** Solves the band, and takes what follows from that out of the border's rows. */
  const reduce = (values: Float64Array): Float64Array => {
    band.solve(values.subarray(0, banded));
    for (const [nth, column] of watched.entries()) addScaled(values.subarray(banded), -values[column], below[nth]);
    return values;
  };
  const beside = upTo(border).map((nth) => reduce(columnOf(banded + nth)));
  // Each column is scaled by its nudge, so that the unknowns' units do not choose the pivots.
  const complement = new Banded(border, border);
  for (const [column, values] of beside.entries())
    for (let row = 0; row < border; row++) complement.add(row, column, values[banded + row] * nudges[banded + column]);
  complement.factor();

  return (values) => {
    const outer = complement.solve(reduce(values).subarray(banded));
    for (const [nth, column] of beside.entries()) {
      outer[nth] *= nudges[banded + nth];
      addScaled(values.subarray(0, banded), -outer[nth], column);
    }
    return values;
  };
}
