import fc from 'fast-check';
import { expect, test } from 'vitest';
import { exp, log, pow, sin } from '../../../engine/numerics/elementary.js';

const holds = (range, property) =>
  fc.assert(fc.property(fc.double({ ...range, noNaN: true }), property), { seed: 1, numRuns: 5000 });
const close = (value, reference) => Math.abs(value - reference) <= 2 * Number.EPSILON * Math.abs(reference);

test("exp, log and sin agree with the platform's to rounding", () => {
  holds({ min: -700, max: 709 }, (x) => close(exp(x), Math.exp(x)));
  holds({ min: Number.MIN_VALUE, max: Number.MAX_VALUE }, (x) => close(log(x), Math.log(x)));
  for (let x = 0.001; x < 30; x += 0.001) {
    expect(close(exp(-x), Math.exp(-x)) && close(log(x), Math.log(x))).toBe(true);
    expect(Math.abs(sin(x) - Math.sin(x))).toBeLessThan(2e-16 * (4 + x));
  }
});

test('the ends of their ranges', () => {
  expect([exp(0), exp(-800), exp(800), exp(NaN)]).toEqual([1, 0, Infinity, NaN]);
  expect([log(1), log(0), log(-1), log(Infinity)]).toEqual([0, -Infinity, NaN, Infinity]);
  expect([pow(10, 15), pow(-2, 3), pow(2, -2), pow(0, 0.5), pow(-8, 0.5)]).toEqual([1e15, -8, 0.25, 0, NaN]);
});
