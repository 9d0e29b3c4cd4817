import { expect, test } from 'vitest';
import { meanOf, RunningAverage } from '../../../engine/numerics/average.js';
import { Random } from '../../../engine/random/random.js';
import { expectMean } from '../../support/statistics.js';

/** A stationary AR(1) series of mean 0 and variance 1, plus a trend. */
function averageOf(correlation, length, seed, trend = () => 0) {
  const random = new Random(`series ${seed}`);
  const normal = () => Math.sqrt(2 * random.exponential()) * Math.cos(2 * Math.PI * random.uniform());
  const average = new RunningAverage();
  for (let time = 0, value = normal(); time < length; time++) {
    average.add(time, value + trend(time));
    value = correlation * value + Math.sqrt(1 - correlation ** 2) * normal();
  }
  return average;
}

const replicas = (count, ...series) =>
  Array.from({ length: count }, (_, seed) => averageOf(series[0], series[1], seed, series[2]).estimate());

test.each([
  [0, 1000],
  [0.5, 1000],
  [0.9, 20_000],
  [0.99, 50_000],
])('the error bar of AR(1) with correlation %f', (correlation, length) => {
  const estimates = replicas(100, correlation, length);
  const exactError = Math.sqrt((1 + correlation) / (1 - correlation) / length);
  // The estimator errs on the safe side by a few per cent; one that ignored correlation would be up to 14 times too small.
  const ratio = meanOf(estimates.map(({ error }) => error)) / exactError;
  expect(ratio).toBeGreaterThan(0.95);
  expect(ratio).toBeLessThan(1.1);
  expectMean(
    estimates.map(({ mean, error }) => (mean / error) ** 2),
    1,
  );
  expect(estimates.filter(({ warning }) => warning).length).toBeLessThanOrEqual(2);
});

test('a series of a few correlation times is flagged', () => {
  expect(replicas(50, 0.99, 500).every(({ warning }) => warning)).toBe(true);
  expect(averageOf(0, 10, 1).estimate().warning).toBe('short');
  expect(averageOf(0, 1, 1).estimate()).toMatchObject({ error: null, warning: 'short' });
});

test.each([
  ['a trend', (time) => time / 2000],
  ['a transient', (time) => 5 * Math.exp(-time / 400)],
])('%s is flagged as drift', (_, trend) => {
  expect(replicas(20, 0.5, 4000, trend).map(({ warning }) => warning)).toEqual(Array(20).fill('drifting'));
});

test('a smooth decay without noise is flagged as drift', () => {
  const average = new RunningAverage();
  for (let time = 1; time < 500; time++) average.add(time, time ** (-1 / 3));
  expect(average.estimate().warning).toBe('drifting');
});

test('a constant has no error, and uneven samples are flagged', () => {
  const [constant, uneven] = [new RunningAverage(), new RunningAverage()];
  for (let time = 0; time < 100; time++) {
    constant.add(time, 0.1);
    uneven.add(2 ** time, time % 2);
  }
  expect(constant.estimate()).toEqual({ mean: 0.1, error: 0, samples: 100, effectiveSamples: 100 });
  expect(uneven.estimate().warning).toBe('uneven');
});

test('a small spread survives beside a large mean, in bounded memory', () => {
  const shifted = averageOf(0.5, 100_000, 1, () => 1e9);
  expect(shifted.estimate().error).toBeCloseTo(averageOf(0.5, 100_000, 1).estimate().error, 7);
  expect(shifted.save().bins.length).toBeLessThanOrEqual(1024);
});
