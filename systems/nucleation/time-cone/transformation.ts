import { InputError } from '../../../engine/errors.js';
import { meanOf } from '../../../engine/numerics/average.js';
import {
  addToHistogram,
  BINS_PER_DECADE,
  distributionOf,
  type Histogram,
} from '../../../engine/numerics/log-histogram.js';
import { defineSystem, type Outputs, type Sample } from '../../../engine/schedule/system.js';
import type { Grid } from '../../../engine/space/grid.js';
import { grid } from '../../fields/grid.js';
import { Grains } from './grains.js';
import { TimeCone } from './time-cone.js';

/** A transformation has no steady state to average over. */
const SO_FAR = { cumulative: true };

const THEORY = {
  transformedFraction: { ...SO_FAR, description: 'The mean probability of being transformed' },
  extendedFraction: { ...SO_FAR, description: 'The mean of u: the fraction if grains could overlap' },
};

const TWIN = {
  simulatedFraction: {
    ...SO_FAR,
    description: 'The share of the cells that are in a grain',
    beside: 'transformedFraction',
  },
  grainCount: { ...SO_FAR, description: 'Number of grains' },
  meanGrainSize: { ...SO_FAR, description: 'Mean volume of a grain', unit: 'volume' },
};

const GRAIN_SIZES = {
  size: { description: 'Mean volume in the bin', unit: 'volume', log: true, binsPerDecade: BINS_PER_DECADE },
  grains: { description: 'Grains in the bin', whenEmpty: 0 },
  distribution: { description: 'Probability density of a volume', unit: '1/volume', log: true, whenEmpty: 0 },
};

function outputsOf(theory?: TimeCone, twin?: Grains): Outputs {
  const growthDistance = { ...SO_FAR, description: 'How far a front has moved since the start', unit: 'length' };
  const profile = {
    x: { description: 'Position', unit: 'length' },
    ...(twin && {
      simulated: { description: 'The share of the cells at this x that are in a grain', beside: 'transformed' },
    }),
    ...(theory && {
      transformed: { description: 'The mean probability at this x' },
      extended: { description: 'u, on the x axis' },
    }),
  };
  return {
    values: { ...(theory && THEORY), ...(twin && TWIN), growthDistance },
    tables: { 'transformation-profile': profile, ...(twin && { 'grain-sizes': GRAIN_SIZES }) },
  };
}

/** The mean over the other axes, at each x. */
function profileOf({ counts: [length], cells }: Grid, valueAt: (cell: number) => number): Float64Array {
  const sums = new Float64Array(length);
  for (let cell = 0; cell < cells; cell++) sums[cell % length] += valueAt(cell);
  return sums.map((sum) => (sum * length) / cells);
}

function recordGrains({ grains }: Grains, sample: Sample): void {
  const sizes = grains.entities().map((grain) => grains.component.size[grain]);
  const histogram: Histogram = {};
  for (const size of sizes.filter(Boolean)) addToHistogram(histogram, size);
  for (const row of distributionOf(histogram)) sample.addRow('grain-sizes', row);
  sample.record({ grainCount: sizes.length, meanGrainSize: meanOf(sizes) });
}

export const transformation = defineSystem({
  name: 'transformation',
  role: 'observer',
  description: 'How much is transformed, and where, by the time cone and among the grains.',
  create(context) {
    const { geometry } = context.model(grid);
    const [theory, twin] = [context.find(TimeCone), context.find(Grains)];
    const clock = (theory ?? twin)?.clock;
    if (!clock) throw new InputError('It needs "time-cone" or "grains" among the systems.');
    let growthDistance = 0;
    return {
      outputs: outputsOf(theory, twin),
      observe(sample) {
        const simulated = twin && profileOf(geometry, (cell) => Number(twin.owner.grain[cell] > 0));
        const transformed = theory && profileOf(geometry, (cell) => theory.cone.transformed[cell]);
        const columns = [simulated, transformed, theory?.cone.extended].filter((column) => column !== undefined);
        for (let cell = 0; cell < geometry.counts[0]; cell++)
          sample.addRow('transformation-profile', [
            geometry.positionOf(cell)[0],
            ...columns.map((column) => column[cell]),
          ]);
        if (transformed)
          sample.record({ transformedFraction: meanOf(transformed), extendedFraction: meanOf(theory.cone.extended) });
        if (simulated) sample.record({ simulatedFraction: meanOf(simulated) });
        if (twin) recordGrains(twin, sample);
        growthDistance = clock.distanceAt(sample.time);
        sample.record({ growthDistance });
      },
      warnings: () =>
        theory && twin && 2 * growthDistance > Math.min(...geometry.size)
          ? [
              'A grain could now span the box, so the theory, which is for an endless medium, no longer describes the grains.',
            ]
          : [],
    };
  },
});
