import { addScaled, dot } from './vectors.js';

export type LinearMap = (vector: Float64Array) => Float64Array;

/**
 * Solves A x = b by GMRES, until the residual has fallen by this factor or so many directions have been tried.
 * @param precondition An approximate inverse of A. Neither map may change its argument.
 */
export function gmres(
  apply: LinearMap,
  precondition: LinearMap,
  rightSide: Float64Array,
  reduction: number,
  mostDirections = 200,
): Float64Array {
  const first = Math.sqrt(dot(rightSide, rightSide));
  const solution = new Float64Array(rightSide.length);
  if (first === 0 || !Number.isFinite(first)) return solution.fill(first && Number.NaN);
  const basis: Float64Array[] = [rightSide.map((value) => value / first)];
  // Givens's rotations keep the projected matrix triangular, and leave the residual's length as the last of `projected`.
  const [directions, columns, rotations, projected]: [Float64Array[], number[][], number[][], number[]] = [
    [],
    [],
    [],
    [first],
  ];
  for (let nth = 0; nth < mostDirections && Math.abs(projected[nth]) > reduction * first; nth++) {
    directions.push(precondition(basis[nth]));
    const next = apply(directions[nth]);
    const column = basis.map((earlier) => {
      const overlap = dot(next, earlier);
      addScaled(next, -overlap, earlier);
      return overlap;
    });
    const length = Math.sqrt(dot(next, next));
    basis.push(next.map((value) => value / length));
    for (const [row, [cosine, sine]] of rotations.entries()) {
      [column[row], column[row + 1]] = [
        cosine * column[row] + sine * column[row + 1],
        cosine * column[row + 1] - sine * column[row],
      ];
    }
    const diagonal = Math.hypot(column[nth], length);
    const [cosine, sine] = [column[nth] / diagonal, length / diagonal];
    rotations.push([cosine, sine]);
    columns.push(column.with(nth, diagonal));
    projected.splice(nth, 1, cosine * projected[nth], -sine * projected[nth]);
  }
  for (let nth = columns.length - 1; nth >= 0; nth--) {
    const weight = projected[nth] / columns[nth][nth];
    for (let row = 0; row < nth; row++) projected[row] -= weight * columns[nth][row];
    addScaled(solution, weight, directions[nth]);
  }
  return solution;
}
