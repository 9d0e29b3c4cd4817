import { expect, test } from 'vitest';
import { Streams } from '../../../engine/random/streams.js';
import { pearson } from '../../../tools/validate/histogram.js';
import { expectChiSquared, expectMean } from '../../support/statistics.js';

const draws = (random, count) => Array.from({ length: count }, () => random.uniform());

function expectDistribution(indices, probabilities) {
  const visits = new Map();
  for (const index of indices) visits.set(index, (visits.get(index) ?? 0) + 1);
  expectChiSquared(pearson(visits, new Map(probabilities.entries())));
}

test('neighbouring seeds, purposes, labels and descendants share no values', () => {
  const descendant = new Streams(1);
  descendant.descendFrom('a state');
  const all = [...[0, 1, 2, 11, 111, '1 ', 'one', 1.5].map((seed) => new Streams(seed)), descendant].flatMap(
    (streams) =>
      ['initial', 'dynamics', 'observer'].flatMap((purpose) =>
        ['a', 'b'].flatMap((label) => draws(streams.open(purpose, label), 1000)),
      ),
  );
  expect(new Set(all).size).toBe(all.length);
});

test('a seed means the same as a number and as text', () => {
  expect(draws(new Streams(7).open('initial', 'a'), 5)).toEqual(draws(new Streams('7').open('initial', 'a'), 5));
});

test('the first draws of consecutive seeds are uniform and independent', () => {
  const first = Array.from({ length: 8000 }, (_, seed) => new Streams(seed).open('dynamics', 'a').below(8));
  expectDistribution(
    first.flatMap((value, seed) => (seed % 2 ? [8 * value + first[seed - 1]] : [])),
    Array(64).fill(1 / 64),
  );
});

test('weighted and exponential draws have their distributions', () => {
  const random = new Streams(1).open('dynamics', 'a');
  const weights = Array.from({ length: 21 }, (_, index) => index % 5);
  const chosen = Array.from({ length: 20_000 }, () => random.weighted(weights));
  expect(chosen.some((index) => weights[index] === 0)).toBe(false);
  expectDistribution(
    chosen,
    weights.map((weight) => weight / 40),
  );
  expectMean(
    chosen.map(() => random.exponential() ** 2),
    2,
  );
});
