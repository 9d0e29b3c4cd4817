import { expect, test } from 'vitest';
import { jackknife, meanAndError } from '../../../engine/numerics/average.js';
import { besselJ } from '../../../engine/numerics/bessel.js';
import { expandedAbout, realRoots, valueAt } from '../../../engine/numerics/polynomial.js';
import { gaussRule } from '../../../engine/numerics/quadrature.js';
import { risingRoot } from '../../../engine/numerics/roots.js';
import { backwardWeights, interpolationWeights } from '../../../engine/numerics/stepping.js';
import { eigenvaluesOf, ringSolver, tridiagonal } from '../../../engine/numerics/tridiagonal.js';

const dot = (weights, values) => weights.reduce((sum, weight, at) => sum + weight * values[at], 0);

test.each([0, 0.3, 7, 24.99, 25, 80, 500])('J₀ and J₁ at %d are their integrals', (x) => {
  for (const order of [0, 1]) {
    const integral = gaussRule(0, Math.PI, 2000).reduce(
      (sum, [angle, weight]) => sum + weight * Math.cos(order * angle - x * Math.sin(angle)),
      0,
    );
    expect(besselJ(order, x)).toBeCloseTo(integral / Math.PI, 12);
  }
});

test('one panel integrates a polynomial of degree 11', () => {
  expect(gaussRule(1, 2).reduce((sum, [x, weight]) => sum + weight * x ** 11, 0)).toBeCloseTo(4095 / 12, 10);
});

test.each([2, 3, 17])('a ring of %d is solved', (size) => {
  const given = Float64Array.from({ length: size }, (_, row) => Math.sin(row * row + 1));
  const solved = given.slice();
  ringSolver(size, 5, -2)(solved);
  for (const [row, value] of solved.entries())
    expect(5 * value - 2 * (solved.at(row - 1) + solved[(row + 1) % size])).toBeCloseTo(given[row], 13);
});

test('the eigenvalues of a chain that is not symmetric', () => {
  const exact = Array.from({ length: 30 }, (_, mode) => 1 - 4 * Math.cos(((mode + 1) * Math.PI) / 31));
  expect(eigenvaluesOf(tridiagonal(30, -1, 1, -4))).toEqual(exact.map((value) => expect.closeTo(value, 12)));
});

test('a polynomial gives its real roots, and keeps its values when shifted', () => {
  // (x + 30)(x − 1)(x − 1.001)(x² + 1)
  const polynomial = [30.03, -59.029, 58.029, -58.029, 27.999, 1, 0];
  expect(realRoots(polynomial)).toEqual([-30, 1, 1.001].map((root) => expect.closeTo(root, 9)));
  expect(valueAt(expandedAbout(polynomial, 2), 0.5)).toBeCloseTo(valueAt(polynomial, 2.5), 9);
});

test('a rising root is found from a poor guess, and a jump across zero gives none', () => {
  expect(risingRoot((x) => Math.expm1(40 * (x - 0.3)), 0.99, [0, 1], 1e-12)).toBeCloseTo(0.3, 12);
  expect(risingRoot((x) => (x < 0.3 ? -1 : 1), 0.5, [0, 1], 1e-12)).toBeUndefined();
  expect(risingRoot(() => Number.NaN, 0.5, [0, 1], 1e-12)).toBeUndefined();
});

test('three uneven states give the value and the last slope of a parabola', () => {
  const times = [1, 1.5, 3.5];
  const squares = times.map((time) => time * time);
  expect([dot(interpolationWeights(times, 2), squares), dot(backwardWeights(times), squares)]).toEqual([
    expect.closeTo(4, 12),
    expect.closeTo(7, 12),
  ]);
});

test('the jackknife of a mean is its standard error', () => {
  const values = [3, 1, 4, 1, 5, 9];
  const blocks = values.map((value) => Float64Array.of(value, 1));
  expect(jackknife(blocks, ([sum, count]) => [sum / count])).toEqual([
    meanAndError(values).map((each) => expect.closeTo(each, 12)),
  ]);
});
