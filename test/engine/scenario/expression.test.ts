import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../../engine/errors.js';
import { Scope } from '../../../engine/scenario/parameters.js';

const scope = new Scope({ x: 3, half: 'x/6', kind: 'rejection-free', β: 2, ramp: '2 * t' }, 5);

test.each([
  ['1 + 2 * 3 - 4 / 8', 6.5],
  ['-x^2', -9],
  ['(-x)^2', 9],
  ['2 ** 3 ** 2', 512],
  ['2^-x^2 * 512', 1],
  ['1e-4 * 1E4 + .5', 1.5],
  ['max(half, 0, -1) + min(x, β)', 2.5],
  ['sqrt(abs(-16)) + floor(2.7) + exp(0) + log(1)', 7],
  ["kind == 'rejection-free' ? ramp : 0", 10],
  ['t > 4 && !(x >= 4)', true],
  ['(t > 4) * 7 % 4', 3],
])('%s is %s', (text, value) => {
  expect(scope.evaluate(text)).toBe(value);
});

test.each(['cos', 'sin', 'tanh', 'log10'])('%s() is what its name says', (name) => {
  expect(scope.evaluate(`${name}(0.7)`)).toBeCloseTo(Math[name](0.7), 14);
});

test.each([
  ['process.exit(1)', /no function/],
  ['x.constructor', /may hold only/],
  ["constructor('return 1')", /no function "constructor"/],
  ['__proto__', /no parameter/],
  ['this', /may hold only/],
  ['x = 4', /not a number or an expression/],
  ['1 / (x - 3)', /Infinity/],
  ['1,5', /decimals with a point/],
  ['1 − x', /holds the character "−"/],
  ['2 x', /operators/],
  ['kind + 1', /where a number is needed/],
  ['halve', /Did you mean "half"/],
  ['sqrt(1, 2)', /one argument/],
  ['x | 1', /no operator/],
  ['('.repeat(1500), /not a number or an expression/],
])('%s is refused', (text, message) => {
  expect(() => scope.evaluate(text)).toThrow(message);
});

test('any text gives a value or an InputError', () => {
  const token = fc.constantFrom(...'x t ( ) [ ] , . + - * ^ ! ? : == 1 2.5 e min sqrt " null ;'.split(' '), ' ');
  const property = fc.property(fc.array(token, { maxLength: 8 }), (tokens) => {
    try {
      return scope.evaluate(tokens.join('')) !== undefined;
    } catch (error) {
      return error instanceof InputError;
    }
  });
  fc.assert(property, { seed: 1, numRuns: 20_000 });
});
