import { z } from 'zod';
import { InputError, under } from '../../../engine/errors.js';
import { jackknife, meanOf, sumOfBlocks } from '../../../engine/numerics/average.js';
import { addPoint, emptyFit, slopeOf } from '../../../engine/numerics/line-fit.js';
import { tidy } from '../../../engine/schedule/clock.js';
import { defineSystem, type Outputs, type Quantity } from '../../../engine/schedule/system.js';
import { FieldEnsemble } from './field-ensemble.js';
import { RATE } from './langer-rate.js';
import { Tally } from './layout.js';

/** With fewer, the chains' scatter says little about the error. */
const FEWEST_ESCAPES = 30;
const LOWEST_ACCEPTANCE = 0.3;

const options = z.object({
  fitTime: z.number().positive().default(3).describe('A line through Γ(t) up to this time gives its limit at 0.'),
  earlyTime: z.number().positive().default(2).describe('The early rate is the mean of Γ(t) up to this time.'),
  binWidth: z.number().positive().default(0.5).describe('Of the table.'),
});

function withError(name: string, quantity: Quantity): Record<string, Quantity> {
  return {
    [name]: quantity,
    [`${name}Error`]: { description: 'Its standard error', unit: quantity.unit, cumulative: true, errorOf: name },
  };
}

const OUTPUTS: Outputs = {
  values: {
    ...withError('nucleationRate', {
      ...RATE,
      description: 'Γ(t), extrapolated to t = 0',
      beside: 'latticeLangerRate',
    }),
    ...withError('earlyRate', { ...RATE, description: 'The mean of Γ(t) at early times', beside: 'latticeLangerRate' }),
    ...withError('meanSquareField', {
      description: '⟨φ²⟩ of the samples, about the metastable minimum',
      cumulative: true,
    }),
    samples: { description: 'Samples followed', cumulative: true },
    escapes: { description: 'Those that ended outside the phase', cumulative: true },
    acceptance: { description: 'The share of the moves, or of the Gaussian fields, that were kept', cumulative: true },
  },
  tables: {
    'escape-rates': {
      elapsed: { description: 'The middle of the bin, in the time of a sample', unit: 'time' },
      rate: { description: 'Γ(t): the rate of leaving the phase for good', unit: RATE.unit, beside: 'langerRate' },
      error: { description: 'Its standard error', errorOf: 'rate' },
      langerRate: { description: "Langer's rate on this grid", unit: RATE.unit },
      escapes: { description: 'In the bin' },
    },
  },
};

/** Γ = −(1/L) d ln P/dt in each step, where P is the share that has not yet left for good. */
function ratesOf(tally: Float64Array, lengthTimesStep: number): Float64Array {
  let left = tally[Tally.Samples];
  return tally.subarray(Tally.Escapes).map((escapes) => {
    const rate = -Math.log1p(-escapes / left) / lengthTimesStep;
    left -= escapes;
    return rate;
  });
}

function intercept(rates: Float64Array): number {
  const fit = emptyFit();
  for (const [step, rate] of rates.entries()) addPoint(fit, step + 0.5, rate);
  return fit.meanY - slopeOf(fit) * fit.meanX;
}

function sumOf(counts: Float64Array): number {
  return counts.reduce((sum, count) => sum + count, 0);
}

export const escapeRate = defineSystem({
  name: 'escape-rate',
  role: 'observer',
  description:
    'The rate at which the samples of a field leave its metastable phase for good, with errors across the chains.',
  options,
  create(context) {
    const ensemble = context.find(FieldEnsemble);
    if (!ensemble) throw new InputError('It needs "field-ensemble" among the systems.');
    const { timeStep, duration, chains, burnIn } = ensemble.options;
    const stepsIn = (key: keyof z.output<typeof options>): number =>
      under([key], () => {
        if (context.options[key] > duration + timeStep)
          throw new InputError(`Samples are followed only for ${duration}. Use no more.`);
        return Math.max(1, Math.round(context.options[key] / timeStep));
      });
    let seen = { escapes: Number.NaN, acceptance: Number.NaN };
    return {
      outputs: OUTPUTS,
      configure: () => void [stepsIn('fitTime'), stepsIn('earlyTime'), stepsIn('binWidth')],
      observe(sample) {
        if (sample.time <= burnIn) return;
        const { tallies, ring } = ensemble;
        const total = sumOfBlocks(tallies);
        const [escapes, width] = [total.subarray(Tally.Escapes), stepsIn('binWidth')];
        const bins = Array.from({ length: Math.ceil(escapes.length / width) }, (_, bin) => [
          bin * width,
          Math.min(escapes.length, (bin + 1) * width),
        ]);
        const [limit, early, square, ...binned] = jackknife(tallies, (tally) => {
          const rates = ratesOf(tally, ring.sites * ring.spacing * timeStep);
          const means = [[0, stepsIn('earlyTime')], ...bins].map(([first, end]) => meanOf(rates.subarray(first, end)));
          return [
            intercept(rates.subarray(0, stepsIn('fitTime'))),
            means[0],
            tally[Tally.Squares] / tally[Tally.Samples],
            ...means.slice(1),
          ];
        });
        for (const [name, [value, error]] of Object.entries({
          nucleationRate: limit,
          earlyRate: early,
          meanSquareField: square,
        }))
          sample.record({ [name]: value, [`${name}Error`]: error });
        seen = { escapes: sumOf(escapes), acceptance: total[Tally.Accepted] / (chains * (sample.time - burnIn)) };
        sample.record({ ...seen, samples: total[Tally.Samples] });
        const theory = sample.measured('latticeLangerRate') ?? Number.NaN;
        for (const [bin, [first, end]] of bins.entries())
          sample.addRow('escape-rates', [
            tidy(((first + end) / 2) * timeStep),
            ...binned[bin],
            theory,
            sumOf(escapes.subarray(first, end)),
          ]);
      },
      warnings: () => [
        ...(seen.escapes < FEWEST_ESCAPES
          ? [`Only ${seen.escapes} samples have escaped, too few for a rate or its error.`]
          : []),
        ...(seen.acceptance < LOWEST_ACCEPTANCE
          ? [
              `Only ${seen.acceptance.toPrecision(2)} of the fields are kept. Shorten "timeStep", or lower the temperature.`,
            ]
          : []),
      ],
    };
  },
});
