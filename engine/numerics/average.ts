import { addPoint, emptyFit, slopeOf } from './line-fit.js';

/** The mean of a series, with an error bar that accounts for its autocorrelation. */
export interface Average {
  readonly mean: number;
  /** One standard error of the mean; null for a single sample. */
  readonly error: number | null;
  readonly samples: number;
  /** How many independent samples would give the same error. */
  readonly effectiveSamples: number;
  /** Why the error bar is not to be trusted, if it is not. */
  readonly warning?: 'uneven' | 'drifting' | 'short';
}

/** What to tell the user. Uneven sampling is their own choice. */
export const AVERAGE_WARNINGS = {
  drifting: 'Still drifting, so relax for longer',
  short: 'Too short a series for a reliable error bar',
} as const;

export interface SavedAverage {
  /** The first sample. Sums are taken about it, so that a small spread survives beside a large mean. */
  origin: number;
  samples: number;
  sum: number;
  sumOfSquares: number;
  /** The sums of consecutive groups of `binSize` samples. The last may be incomplete. */
  bins: number[];
  binSize: number;
  lastTime: number;
  interval: number;
  even: boolean;
}

/** At this many bins, neighbours are merged. So memory is bounded however long the series. */
const MOST_BINS = 1024;
const FEWEST_EFFECTIVE_SAMPLES = 30;
/** The first third of a series may differ from its last half by this many standard errors. */
const DRIFT_LIMIT = 4;

export class RunningAverage {
  constructor(
    private readonly state: SavedAverage = {
      origin: 0,
      samples: 0,
      sum: 0,
      sumOfSquares: 0,
      bins: [],
      binSize: 1,
      lastTime: 0,
      interval: 0,
      even: true,
    },
  ) {}

  add(time: number, value: number): void {
    const { state } = this;
    if (state.samples === 0) state.origin = value;
    if (state.samples === 1) state.interval = time - state.lastTime;
    if (state.samples > 1 && Math.abs(time - state.lastTime - state.interval) > 1e-6 * state.interval)
      state.even = false;
    state.lastTime = time;
    if (state.samples === MOST_BINS * state.binSize) {
      const { bins } = state;
      state.bins = Array.from({ length: MOST_BINS / 2 }, (_, index) => bins[2 * index] + bins[2 * index + 1]);
      state.binSize *= 2;
    }
    const deviation = value - state.origin;
    if (state.samples % state.binSize === 0) state.bins.push(0);
    state.bins[state.bins.length - 1] += deviation;
    state.samples++;
    state.sum += deviation;
    state.sumOfSquares += deviation * deviation;
  }

  estimate(): Average {
    const { origin, samples, sum, sumOfSquares, bins, binSize, even } = this.state;
    const mean = origin + sum / samples;
    if (samples < 2) return { mean, error: null, samples, effectiveSamples: samples, warning: 'short' };
    const binMeans = bins.slice(0, Math.floor(samples / binSize)).map((total) => total / binSize);
    const squaredError = (longRunVariance(binMeans) * binSize) / samples;
    const variance = (sumOfSquares - (sum * sum) / samples) / (samples - 1);
    const effectiveSamples = squaredError > 0 ? variance / squaredError : samples;
    const average = { mean, error: Math.sqrt(squaredError), samples, effectiveSamples };
    if (!even) return { ...average, warning: 'uneven' };
    if (drifts(binMeans)) return { ...average, warning: 'drifting' };
    return effectiveSamples < FEWEST_EFFECTIVE_SAMPLES ? { ...average, warning: 'short' } : average;
  }

  save(): SavedAverage {
    return this.state;
  }
}

export function meanOf(series: ArrayLike<number>): number {
  let sum = 0;
  for (let index = 0; index < series.length; index++) sum += series[index];
  return sum / series.length;
}

/** Of independent values. Taken about the first, so that equal ones have that mean exactly, and no error. */
export function meanAndError(values: readonly number[]): [mean: number, standardError: number] {
  const deviations = values.map((value) => value - values[0]);
  const shift = meanOf(deviations);
  const variance = meanOf(deviations.map((deviation) => (deviation - shift) ** 2));
  return [values[0] + shift, Math.sqrt(variance / (values.length - 1))];
}

/**
 * The length of a series times the variance of its mean: the autocovariance summed over all lags. The sum stops where
 * a pair of neighbouring lags is no longer positive (Geyer's initial positive sequence), and is never taken to be
 * less than for independent samples.
 */
function longRunVariance(series: readonly number[]): number {
  const { length } = series;
  const mean = meanOf(series);
  const autocovariance = (lag: number): number => {
    let sum = 0;
    for (let index = lag; index < length; index++) sum += (series[index] - mean) * (series[index - lag] - mean);
    return sum / (length - 1);
  };
  const variance = autocovariance(0);
  let total = -variance;
  for (let lag = 0; lag + 1 < length; lag += 2) {
    const pair = autocovariance(lag) + autocovariance(lag + 1);
    if (pair <= 0) break;
    total += 2 * pair;
  }
  return Math.max(total, variance);
}

/** Whether the start differs from the end by more than the fluctuations at the end can explain. */
function drifts(series: readonly number[]): boolean {
  if (series.length < 20) return false;
  const early = series.slice(0, Math.floor(series.length / 3));
  const late = series.slice(Math.floor(series.length / 2));
  // A trend would pass for a slow fluctuation, so it is taken out first.
  const trend = emptyFit();
  for (const [index, value] of late.entries()) addPoint(trend, index, value);
  const fluctuations = late.map((value, index) => value - slopeOf(trend) * index);
  const squaredError = longRunVariance(fluctuations) * (1 / early.length + 1 / late.length);
  return Math.abs(meanOf(early) - meanOf(late)) > DRIFT_LIMIT * Math.sqrt(squaredError);
}

export function sumOfBlocks(blocks: readonly Float64Array[]): Float64Array {
  return blocks.reduce((sum, block) => sum.map((count, at) => count + block[at]));
}

/** Estimates from the sum of independent blocks of counts, with errors from leaving out each block in turn. */
export function jackknife(
  blocks: readonly Float64Array[],
  estimate: (sum: Float64Array) => readonly number[],
): [estimate: number, standardError: number][] {
  const total = sumOfBlocks(blocks);
  const partial = blocks.map((block) => estimate(total.map((count, at) => count - block[at])));
  return estimate(total).map((value, nth) => [
    value,
    (blocks.length - 1) * meanAndError(partial.map((values) => values[nth]))[1],
  ]);
}
