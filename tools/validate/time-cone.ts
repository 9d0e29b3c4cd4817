import { GrowthClock } from '../../systems/nucleation/time-cone/process.js';
import { between, type Check, type Comparison, type Laboratory, meanAcross, replicas, within } from './check.js';

type Parameters = Record<string, number | string>;

/** u at these shares of the x axis, at the end. */
async function extendedAt(laboratory: Laboratory, set: Parameters, shares: readonly number[]): Promise<number[]> {
  const { series } = await laboratory.run('time-cone', {
    set: { growthSpeed: 1, grains: false, interval: 'duration', ...set },
  });
  const rows = series.lastRows('transformation-profile');
  return shares.map((share) => rows[share * rows.length].extended);
}

/** By dimension: u at x = 0 and ½ for α = 1 + cos 2πx and ρ = 1, at t = 0.6. */
const RIPPLED = [
  [0.4516459, 0.2683541],
  [0.2928773, 0.159512],
  [0.1827551, 0.0886785],
];

/** The paper's example in one dimension, and u at π/2, π/4 and 0 by direct quadrature. */
const EXAMPLE = {
  dimensions: 1,
  size: Math.PI,
  nucleationRate: 'exp(-(x - pi/2)^2 / 2) * (1 - cos(10 * x)) * exp(1 - t / 10)',
  growthSpeed: '1 / (2 * sqrt(t + 1))',
  method: 'wave',
};
const EXAMPLE_VALUES = [1.227961, 0.795926, 0.329574];

const inEachDimension = (checkOf: (dimensions: number) => Check): Check[] => [1, 2, 3].map(checkOf);

export const timeConeChecks: readonly Check[] = [
  ...inEachDimension((dimensions) => ({
    title: `closed forms, d = ${dimensions}`,
    scale: 'quick',
    async measure(laboratory) {
      const comparisons: Comparison[] = [];
      for (const method of ['fourier', 'wave']) {
        const set = { dimensions, method, cells: 32, duration: 0.6, growthStep: 0.01 };
        const [uniform] = await extendedAt(laboratory, { ...set, nucleationRate: 1 }, [0]);
        const reference = [1, Math.PI / 3, Math.PI / 3][dimensions - 1] * 0.6 ** (dimensions + 1);
        comparisons.push({
          check: `uniform u, d = ${dimensions}, ${method}`,
          provenance: 'paper',
          measured: uniform,
          ...within(0.005, reference),
        });
        const rippled = await extendedAt(laboratory, { ...set, nucleationRate: '1 + cos(2 * pi * x)' }, [0, 0.5]);
        for (const [half, exact] of RIPPLED[dimensions - 1].entries()) {
          const tolerance = method === 'wave' ? 0.003 * exact : 1e-6;
          comparisons.push({
            check: `rippled u(${half / 2}), d = ${dimensions}, ${method}`,
            provenance: 'exact',
            measured: rippled[half],
            reference: exact,
            tolerance,
          });
        }
      }
      return comparisons;
    },
  })),
  {
    title: 'the sampled clock',
    scale: 'quick',
    async measure() {
      const clock = new GrowthClock({ growthSpeed: '1 / (50 * sqrt(t + 1))', clockStep: 0.5 });
      const reach = clock.distanceAt(50);
      const times = Object.entries({ 2: 0.2707, 52: 16.5661, 79: 33.2307, 100: 50 }).map(
        ([step, reference]): Comparison => ({
          check: `time of step ${step}`,
          provenance: 'paper',
          measured: clock.timeAt((reach * Number(step)) / 100),
          reference,
          tolerance: 1e-4,
        }),
      );
      return [
        ...times,
        { check: 'R(50)', provenance: 'prototype', measured: reach, reference: 0.245862, tolerance: 1e-6 },
      ];
    },
  },
  {
    title: "the paper's example in one dimension",
    scale: 'quick',
    async measure(laboratory) {
      const errorWith = async (fineness: number): Promise<number> => {
        const set = { ...EXAMPLE, cells: 256 * fineness, growthStep: (Math.SQRT2 - 1) / (100 * fineness) };
        const values = await extendedAt(laboratory, set, [0.5, 0.25, 0]);
        return Math.max(...values.map((value, place) => Math.abs(value / EXAMPLE_VALUES[place] - 1)));
      };
      const [coarse, fine] = [await errorWith(1), await errorWith(2)];
      return [
        {
          check: 'largest relative error of u',
          provenance: 'prototype',
          measured: coarse,
          reference: 0,
          tolerance: 0.001,
        },
        {
          check: 'its fall when both steps are halved',
          provenance: 'exact',
          measured: coarse / fine,
          ...between(3.5, 4.5),
        },
      ];
    },
  },
  {
    title: 'a speed that swings',
    scale: 'quick',
    async measure(laboratory) {
      const [measured] = await extendedAt(
        laboratory,
        { cells: 2, nucleationRate: 1, growthSpeed: '1 + 0.9 * cos(t)', duration: '6 * pi' },
        [0],
      );
      return [{ check: 'u at t = 6π', provenance: 'exact', measured, ...within(1e-4, 6930.846) }];
    },
  },
  ...inEachDimension((dimensions) => ({
    title: `grains beside the theory, d = ${dimensions}`,
    scale: 'quick',
    async measure(laboratory) {
      const nucleationRate = '16^dimensions * t * (1 + 0.9 * cos(2 * pi * x))';
      const set = {
        dimensions,
        cells: [512, 24, 8][dimensions - 1],
        size: [16, 1, 1][dimensions - 1],
        nucleationRate,
        growthSpeed: '0.3 / (1 + t)',
        timeStep: 0.5,
        interval: 0.5,
      };
      const runs = await replicas(laboratory, 40, 'time-cone', { set });
      return [0.5, 1].map((time) => ({
        check: `the grains' mean fraction at t = ${time}, d = ${dimensions}`,
        provenance: 'twin',
        reference: runs[0].series.at('transformedFraction', time),
        ...meanAcross(runs.map(({ series }) => series.at('simulatedFraction', time))),
      }));
    },
  })),
];
