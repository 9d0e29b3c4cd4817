import { expect, test } from 'vitest';
import { hermiteCurve } from '../../../engine/numerics/hermite.js';

const grid = (points) => Array.from({ length: points }, (_, point) => (point / (points - 1)) ** 1.2);

test('without slopes it is of third order, and with them of fourth', () => {
  const errorOf = (points, withSlopes) => {
    const xs = grid(points);
    const curve = hermiteCurve(xs, xs.map(Math.exp), withSlopes ? xs.map(Math.exp) : undefined);
    return Math.max(...grid(1999).map((x) => Math.abs(curve.value(x) - Math.exp(x))));
  };
  expect(Math.log2(errorOf(41, false) / errorOf(81, false))).toBeCloseTo(3, 0);
  expect(Math.log2(errorOf(41, true) / errorOf(81, true))).toBeCloseTo(4, 0);
});

test('a steep step does not make it overshoot', () => {
  const curve = hermiteCurve([0, 0.3, 0.35, 0.4, 1], [100, 99, 1, 0.5, 0]);
  expect(grid(500).filter((x) => curve.slope(x) > 0 || curve.value(x) < -1e-12)).toEqual([]);
});
