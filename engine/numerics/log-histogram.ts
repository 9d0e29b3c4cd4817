import { log, pow } from './elementary.js';

export const BINS_PER_DECADE = 10;

/** By bin: how many values fell in it, their sum, and the sum and the sum of squares of a quantity that goes with them. */
export type Histogram = Record<number, [count: number, sum: number, quantity: number, squares: number]>;

export function binOf(value: number, binsPerDecade = BINS_PER_DECADE): number {
  return Math.floor((binsPerDecade * log(value)) / Math.LN10 + 1e-9);
}

export function addToHistogram(histogram: Histogram, value: number, quantity = 0): void {
  const bin = binOf(value);
  const [count, sum, total, squares] = histogram[bin] ?? [0, 0, 0, 0];
  histogram[bin] = [count + 1, sum + value, total + quantity, squares + quantity * quantity];
}

/** Those that are not empty, in order. */
export function binsOf(histogram: Histogram): { low: number; high: number; sums: Histogram[number] }[] {
  const edge = (bin: number): number => pow(10, bin / BINS_PER_DECADE);
  const bins = Object.keys(histogram)
    .map(Number)
    .sort((a, b) => a - b);
  return bins.map((bin) => ({ low: edge(bin), high: edge(bin + 1), sums: histogram[bin] }));
}

/** Of the counts, or of the values. */
export function totalOf(histogram: Histogram, which: 0 | 1): number {
  return binsOf(histogram).reduce((total, { sums }) => total + sums[which], 0);
}

/** For each bin: the mean of its values, their number, and their probability density. */
export function distributionOf(histogram: Histogram): [mean: number, count: number, density: number][] {
  const total = totalOf(histogram, 0);
  return binsOf(histogram).map(({ low, high, sums: [count, sum] }) => [
    sum / count,
    count,
    count / total / (high - low),
  ]);
}
