import {
  addToHistogram,
  BINS_PER_DECADE,
  binsOf,
  distributionOf,
  type Histogram,
  totalOf,
} from '../../engine/numerics/log-histogram.js';
import type { Outputs, Sample } from '../../engine/schedule/system.js';
import type { Update } from './tracker.js';

/** A bin with fewer has no say in where the growth rate is zero. */
const FEWEST_INTERVALS = 30;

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
    size: { description: 'Mean size in the bin', log: true, binsPerDecade: BINS_PER_DECADE },
    droplets: { description: 'Mean number of droplets in the bin', whenEmpty: 0 },
    distribution: { description: 'Mean number of droplets per unit of size', log: true, whenEmpty: 0 },
  },
  'droplet-lifetimes': {
    lifetime: { description: 'Mean lifetime in the bin', log: true, binsPerDecade: BINS_PER_DECADE, unit: 'time' },
    droplets: { description: 'Lives that ended in the bin', whenEmpty: 0 },
    distribution: { description: 'Probability density of a lifetime', log: true, whenEmpty: 0, unit: '1/time' },
  },
  'droplet-growth': {
    size: {
      description: 'Mean size in the bin, at the start of an interval',
      log: true,
      binsPerDecade: BINS_PER_DECADE,
    },
    growthRate: { description: 'Mean rate of change of size', unit: '1/time' },
    error: {
      description: 'Its standard error, taking intervals as independent',
      errorOf: 'growthRate',
      unit: '1/time',
    },
    intervals: { description: 'Intervals in the bin', whenEmpty: 0 },
  },
};

export function emptyStatistics(): DropletStatistics {
  return { frames: 0, lastPresent: 0, sizes: {}, lifetimes: {}, growth: {} };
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
    if (counts && ended && droplet > statistics.lastPresent) addToHistogram(statistics.lifetimes, age);
  }
  if (!counts) return;
  statistics.frames++;
  for (const { members } of droplets) addToHistogram(statistics.sizes, members.length);
  for (const [before, after] of growths) addToHistogram(statistics.growth, before, (after - before) / elapsed);
}

export function meanLifetime({ lifetimes }: DropletStatistics): number {
  return totalOf(lifetimes, 1) / totalOf(lifetimes, 0);
}

/**
 * The zeros of the mean growth rate: the critical size, below which droplets shrink, and the selected size, which they
 * settle at. Noise makes more zeros, so these are taken at the ends of the greatest rise of the rate's integral.
 */
export function fixedPoints({ growth }: DropletStatistics): { criticalSize: number; selectedSize: number } {
  const points = binsOf(growth)
    .filter(({ sums }) => sums[0] >= FEWEST_INTERVALS)
    .map(({ low, high, sums: [count, sum, rates] }) => ({ size: sum / count, rate: rates / count, width: high - low }));
  let best = { rise: 0, first: 0, last: -1 };
  for (let [last, first, rise] = [0, 0, 0]; last < points.length; last++) {
    if (rise <= 0) [first, rise] = [last, 0];
    rise += points[last].rate * points[last].width;
    if (rise > best.rise) best = { rise, first, last };
  }
  const zeroAfter = (place: number): number => {
    const [below, above] = [points[place], points[place + 1]];
    return below && above
      ? below.size + ((above.size - below.size) * below.rate) / (below.rate - above.rate)
      : Number.NaN;
  };
  return { criticalSize: zeroAfter(best.first - 1), selectedSize: zeroAfter(best.last) };
}

export function reportStatistics({ frames, sizes, lifetimes, growth }: DropletStatistics, sample: Sample): void {
  for (const { low, high, sums } of binsOf(sizes)) {
    const [count, sum] = sums;
    const wholeSizes = Math.ceil(high - 1e-9 * high) - Math.ceil(low - 1e-9 * low);
    sample.addRow('droplet-sizes', [sum / count, count / frames, count / frames / wholeSizes]);
  }
  for (const row of distributionOf(lifetimes)) sample.addRow('droplet-lifetimes', row);
  for (const { sums } of binsOf(growth)) {
    const [count, sum, rates, squares] = sums;
    const error = Math.sqrt(Math.max(0, squares / count - (rates / count) ** 2) / (count - 1));
    sample.addRow('droplet-growth', [sum / count, rates / count, error, count]);
  }
}
