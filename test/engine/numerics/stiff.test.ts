import { expect, test } from 'vitest';
import { momentAt, ordinary, StepFailure, StiffStepper, startHistory } from '../../../engine/numerics/stiff.js';

function solve(equations, start, end, tolerance) {
  let history = startHistory(equations, 0, Float64Array.from(start), 1e-10);
  const stepper = new StiffStepper(equations, tolerance);
  while (history.points[0].elapsed < end) history = stepper.step(history, Infinity);
  return { values: momentAt(history, end).values, steps: history.steps };
}

test("Robertson's reactions reach Hairer and Wanner's values, and keep their sum", () => {
  const equations = ordinary([1e-6, 1e-10, 1e-6], (_, [a, b, c]) => [
    1e4 * b * c - 0.04 * a,
    0.04 * a - 1e4 * b * c - 3e7 * b * b,
    3e7 * b * b,
  ]);
  const { values, steps } = solve(equations, [1, 0, 0], 40, 1e-8);
  for (const [nth, expected] of [0.7158270687, 9.185534765e-6, 0.2841637457].entries())
    expect(values[nth] / expected).toBeCloseTo(1, 5);
  expect(values[0] + values[1] + values[2]).toBeCloseTo(1, 13);
  expect(steps).toBeLessThan(1000);
});

test('the error follows the tolerance, and the steps grow as they do at fifth order', () => {
  const equations = ordinary([1, 1], (_, [x, v]) => [v, -x]);
  const [loose, tight] = [1e-5, 1e-11].map((tolerance) => solve(equations, [1, 0], 100, tolerance));
  expect(Math.abs(tight.values[0] - Math.cos(100))).toBeLessThan(1e-6);
  expect(Math.abs(loose.values[0] - Math.cos(100))).toBeGreaterThan(1e-5);
  expect(Math.log10(tight.steps / loose.steps)).toBeCloseTo(1, 0);
});

test('an algebraic unknown jumps into line at the start', () => {
  const equations = {
    unknowns: [{ scale: 1 }, { scale: 1, kind: 'algebraic' }],
    stored: (_, [x]) => Float64Array.of(x),
    residual: (_, [x, y], [rate]) => Float64Array.of(rate + y, y ** 3 - x ** 3),
  };
  expect(solve(equations, [1, 5], 2, 1e-9).values[1]).toBeCloseTo(Math.exp(-2), 6);
});

test('a solution that blows up ends in a failure', () => {
  expect(() =>
    solve(
      ordinary([1], (_, [y]) => [y * y]),
      [1],
      2,
      1e-6,
    ),
  ).toThrow(StepFailure);
});
