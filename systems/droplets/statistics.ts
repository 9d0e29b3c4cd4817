import { log, pow } from '../../engine/numerics/elementary.js';
import type { Outputs, Sample } from '../../engine/schedule/system.js';
import type { Update } from './tracker.js';

const BINS_PER_DECADE = 10;

/** By bin: how many values fell in it, their sum, and the sum and the sum of squares of a quantity that goes with them. */
type Histogram = Record<number, [count: number, sum: number, quantity: number, squares: number]>;

export interface DropletStatistics {
  frames: number;
  /** Those up to this id were there in the first frame. */
  lastPresent: number;
  sizes: Histogram;
  lifetimes: Histogram;
  growth: Histogram;
}

export const STATISTICS_TABLES: Outputs['tables'] = {
  'droplet-sizes': {
    size: { description: 'Mean size in the bin' },
    droplets: { description: 'Mean number of droplets in the bin' },
    distribution: { description: 'Mean number of droplets per unit of size' },
  },
  'droplet-lifetimes': {
    lifetime: { description: 'Mean lifetime in the bin', unit: 'time' },
    droplets: { description: 'Lives that ended in the bin' },
    distribution: { description: 'Probability density of a lifetime', unit: '1/time' },
  },
  'droplet-growth': {
    size: { description: 'Mean size in the bin, at the start of an interval' },
    growthRate: { description: 'Mean rate of change of size', unit: '1/time' },
    error: { description: 'Its standard error, taking intervals as independent', unit: '1/time' },
    intervals: { description: 'Intervals in the bin' },
  },
};

export function emptyStatistics(): DropletStatistics {
  return { frames: 0, lastPresent: 0, sizes: {}, lifetimes: {}, growth: {} };
}

function add(histogram: Histogram, value: number, quantity = 0): void {
  const bin = Math.floor((BINS_PER_DECADE * log(value)) / Math.LN10 + 1e-9);
  const [count, sum, total, squares] = histogram[bin] ?? [0, 0, 0, 0];
  histogram[bin] = [count + 1, sum + value, total + quantity, squares + quantity * quantity];
}

function binsOf(histogram: Histogram): { low: number; high: number; sums: Histogram[number] }[] {
  const edge = (bin: number): number => pow(10, bin / BINS_PER_DECADE);
  const bins = Object.keys(histogram)
    .map(Number)
    .sort((a, b) => a - b);
  return bins.map((bin) => ({ low: edge(bin), high: edge(bin + 1), sums: histogram[bin] }));
}

/** @param elapsed The time since the frame before. */
export function addFrame(
  statistics: DropletStatistics,
  { events, droplets, growths }: Update,
  elapsed: number,
  counts: boolean,
): void {
  for (const { event, droplet, age } of events) {
    if (event === 'present') statistics.lastPresent = droplet;
    const ended = event === 'death' || event === 'merger';
    if (counts && ended && droplet > statistics.lastPresent) add(statistics.lifetimes, age);
  }
  if (!counts) return;
  statistics.frames++;
  for (const { members } of droplets) add(statistics.sizes, members.length);
  for (const [before, after] of growths) add(statistics.growth, before, (after - before) / elapsed);
}

export function meanLifetime({ lifetimes }: DropletStatistics): number {
  return totalOf(lifetimes, 1) / totalOf(lifetimes, 0);
}

function totalOf(histogram: Histogram, which: 0 | 1): number {
  return binsOf(histogram).reduce((total, { sums }) => total + sums[which], 0);
}

export function reportStatistics({ frames, sizes, lifetimes, growth }: DropletStatistics, sample: Sample): void {
  for (const { low, high, sums } of binsOf(sizes)) {
    const [count, sum] = sums;
    const wholeSizes = Math.ceil(high - 1e-9 * high) - Math.ceil(low - 1e-9 * low);
    sample.addRow('droplet-sizes', [sum / count, count / frames, count / frames / wholeSizes]);
  }
  const lives = totalOf(lifetimes, 0);
  for (const { low, high, sums } of binsOf(lifetimes)) {
    const [count, sum] = sums;
    sample.addRow('droplet-lifetimes', [sum / count, count, count / lives / (high - low)]);
  }
  for (const { sums } of binsOf(growth)) {
    const [count, sum, rates, squares] = sums;
    const error = Math.sqrt(Math.max(0, squares / count - (rates / count) ** 2) / (count - 1));
    sample.addRow('droplet-growth', [sum / count, rates / count, error, count]);
  }
}
