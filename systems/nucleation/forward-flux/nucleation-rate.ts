import { z } from 'zod';
import { InputError } from '../../../engine/errors.js';
import { meanAndError, meanOf } from '../../../engine/numerics/average.js';
import { defineSystem, type Outputs, type Sample } from '../../../engine/schedule/system.js';
import { volumeOf } from '../../../engine/space/view.js';
import { ForwardFlux } from './forward-flux.js';
import type { Tally } from './passes.js';

const RATE = { unit: '1/(volume time)', cumulative: true };

/** If the committor is ½ only so far along the way from the basin, the target is hardly past a barrier. */
const NEARLY_THERE = 2 / 3;

const OUTPUTS: Outputs = {
  values: {
    nucleationRate: { ...RATE, log: true, description: 'Events per volume, or per site, and per time of the dynamics' },
    nucleationRateError: { ...RATE, description: 'Its standard error', errorOf: 'nucleationRate' },
    basinFlux: { ...RATE, description: 'Crossings of the first interface from the basin' },
    criticalNucleus: { description: 'The observable where the committor is ½', cumulative: true },
    criticalNucleusError: { description: 'Its standard error', errorOf: 'criticalNucleus', cumulative: true },
    interfaces: { description: 'Interfaces placed, the target among them', cumulative: true },
  },
  tables: {
    committor: {
      level: { description: 'The mean of the observable among the arrivals at an interface' },
      committor: { description: 'The probability of reaching the target before the basin', log: true },
      error: { description: 'Its standard error', errorOf: 'committor' },
      probability: { description: 'The probability of reaching the next interface before the basin' },
      interface: { description: 'Where the interface is' },
    },
  },
};

interface Estimates {
  readonly flux: number;
  readonly rate: number;
  /** Of the rate, over its square, if all trials were independent. */
  readonly variance: number;
  readonly probabilities: readonly number[];
  readonly committors: readonly number[];
  readonly heights: readonly number[];
}

/** Trials go on until so many have arrived, so the estimate without bias leaves out the last of each. */
function estimatesOf({ crossings, time, trials, heights }: Tally, arrivals: number): Estimates {
  const probabilities = trials.map((count) => (arrivals - 1) / (count - 1));
  const committors = probabilities.map((_, first) =>
    probabilities.slice(first).reduce((product, each) => product * each),
  );
  const variance = probabilities.reduce((sum, each) => sum + (1 - each) / arrivals, 1 / crossings);
  return {
    flux: crossings / time,
    rate: (crossings / time) * (committors[0] ?? 0),
    variance,
    probabilities,
    committors,
    heights,
  };
}

function halfway(heights: readonly number[], committors: readonly number[], target: number): number {
  const [levels, shares] = [
    [...heights, target],
    [...committors, 1],
  ];
  const above = shares.findIndex((share) => share >= 0.5);
  return (
    levels[above] - ((levels[above] - levels[above - 1]) * (shares[above] - 0.5)) / (shares[above] - shares[above - 1])
  );
}

/** Returns how far the committor's ½ lies along the way from the basin to the target. */
function report({ progress, options }: ForwardFlux, volume: number, sample: Sample): number {
  const { sign, levels, basin } = progress;
  const target = sign * options.target;
  const passes = progress.tallies.map((tally) => estimatesOf(tally, options.arrivals));
  const climbed = passes.filter(({ heights }) => heights.length > 0);
  const curve = (climbed[0]?.heights ?? []).map((_, place) => ({
    height: meanOf(climbed.map(({ heights }) => heights[place])),
    committor: meanAndError(climbed.map(({ committors }) => committors[place])),
    probability: meanOf(climbed.map(({ probabilities }) => probabilities[place])),
  }));
  for (const [place, { height, committor, probability }] of curve.entries())
    sample.addRow('committor', [sign * height, ...committor, probability, sign * levels[place]]);

  const [rate, scatter] = meanAndError(passes.map((pass) => pass.rate));
  // A few passes may agree by chance, so the error is never less than counting alone gives.
  const counting = rate * Math.sqrt(meanOf(climbed.map(({ variance }) => variance)) / passes.length);
  const [heights, committors] = [curve.map(({ height }) => height), curve.map(({ committor }) => committor[0])];
  const critical = halfway(heights, committors, target);
  sample.record({
    nucleationRate: rate / volume,
    nucleationRateError: Math.max(scatter || 0, counting) / volume,
    basinFlux: meanOf(passes.map(({ flux }) => flux)) / volume,
    criticalNucleus: sign * critical,
    criticalNucleusError: meanAndError(climbed.map((pass) => halfway(pass.heights, pass.committors, target)))[1],
    interfaces: levels.length,
  });
  return (critical - basin) / (target - basin);
}

export const nucleationRate = defineSystem({
  name: 'nucleation-rate',
  role: 'observer',
  description: 'The rate, the committor and the critical size, from the passes of forward flux sampling so far.',
  options: z.object({
    volume: z
      .number()
      .positive()
      .optional()
      .describe('What the rate is divided by. By default, the sites or the volume of the space.'),
  }),
  trigger: { every: 1, from: 1 },
  create(context) {
    const sampler = context.find(ForwardFlux);
    if (!sampler) throw new InputError('It needs "forward-flux" among the systems.');
    const { model } = context.scenario;
    let share = 0;
    return {
      outputs: OUTPUTS,
      observe(sample) {
        share = report(sampler, context.options.volume ?? (model ? volumeOf(context.model(model).view()) : 1), sample);
      },
      warnings: () =>
        share > NEARLY_THERE
          ? ['Paths still fall back from near the target. The rate is that of reaching it, and not of staying.']
          : [],
    };
  },
});
