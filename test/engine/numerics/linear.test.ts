import { Matrix, solve } from 'ml-matrix';
import { expect, test } from 'vitest';
import { Banded } from '../../../engine/numerics/banded.js';
import { jacobianSolver } from '../../../engine/numerics/bordered.js';
import { matrixOf } from '../../../engine/numerics/dense.js';
import { gmres } from '../../../engine/numerics/krylov.js';
import { leastSquares } from '../../../engine/numerics/least-squares.js';
import { SparseSymmetric } from '../../../engine/numerics/sparse.js';
import { dot } from '../../../engine/numerics/vectors.js';
import { Random } from '../../../engine/random/random.js';
import { largestGap } from '../../support/fields.js';

const random = new Random('matrices');
const draw = () => 2 * random.uniform() - 1;
const vectorOf = (size) => new Float64Array(size).map(draw);
const solved = (rows, side) => solve(new Matrix(rows), Matrix.columnVector([...side])).to1DArray();
const times = (rows) => (vector) => Float64Array.from(rows, (row) => dot(row, vector));

test.each([
  [1, 0],
  [9, 1],
  [20, 3],
  [6, 6],
])('a band of %d rows and reach %d is solved, with a zero on its diagonal', (size, reach) => {
  const rows = matrixOf(size, (row, column) =>
    Math.abs(row - column) > reach || (size > 1 && row + column === 0) ? 0 : draw(),
  );
  const [band, side] = [new Banded(size, reach), vectorOf(size)];
  for (const [row, entries] of rows.entries())
    for (const [column, entry] of entries.entries()) if (entry) band.add(row, column, entry);
  expect(largestGap(band.factor().solve(side.slice()), solved(rows, side))).toBeLessThan(1e-9);
});

test('a band with a border is found and solved', () => {
  const pattern = { banded: 12, reach: 2, watched: [0, 7] };
  const isEntry = (row, column) =>
    column >= 12 || (row < 12 ? Math.abs(row - column) <= 2 : pattern.watched.includes(column));
  const rows = matrixOf(15, (row, column) => (isEntry(row, column) ? draw() : 0));
  const [at, side] = [vectorOf(15), vectorOf(15)];
  const solver = jacobianSolver(
    times(rows),
    at,
    times(rows)(at),
    at.map(() => 1e-3),
    pattern,
  );
  expect(largestGap(solver(side.slice()), solved(rows, side))).toBeLessThan(1e-7);
});

test('a sparse matrix in several pieces is solved', () => {
  const size = 150;
  const [matrix, rows, side] = [new SparseSymmetric(size), matrixOf(size, () => 0), vectorOf(size)];
  const add = (row, column, value) => {
    matrix.add(row, column, value);
    rows[row][column] += value;
  };
  for (let node = 0; node < size; node++) {
    add(node, node, 0.1);
    for (const other of [node + 1, node + 10].filter((own) => own < size && own < 100 === node < 100)) {
      const weight = random.uniform();
      for (const [row, column] of [
        [node, node],
        [other, other],
        [node, other],
        [other, node],
      ])
        add(row, column, row === column ? weight : -weight);
    }
  }
  expect(largestGap(matrix.solver()(side), solved(rows, side))).toBeLessThan(1e-10);
});

test('GMRES solves a matrix that is not symmetric', () => {
  const [rows, side] = [matrixOf(25, (row, column) => draw() + 3 * Number(row === column)), vectorOf(25)];
  expect(
    largestGap(
      gmres(times(rows), (vector) => vector.map((part, at) => part / (at + 1)), side, 1e-13),
      solved(rows, side),
    ),
  ).toBeLessThan(1e-9);
});

test('least squares agree with the package, and refuse a column that repeats', () => {
  const columns = [0, 1, 2, 3].map(() => vectorOf(9));
  const expected = solved(
    new Matrix(columns.slice(0, 3).map((column) => [...column])).transpose().to2DArray(),
    columns[3],
  );
  expect(
    largestGap(
      leastSquares(
        columns.map((column) => column.slice()),
        3,
      )[0],
      expected,
    ),
  ).toBeLessThan(1e-12);
  expect(leastSquares([columns[0], columns[0].map((value) => 2 * value), columns[3]], 2)).toBeUndefined();
});
