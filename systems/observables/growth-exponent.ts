import { z } from 'zod';
import { log } from '../../engine/numerics/elementary.js';
import { addPoint, emptyFit, type LineFit, slopeOf } from '../../engine/numerics/line-fit.js';
import { defineSystem } from '../../engine/schedule/system.js';

export const growthExponent = defineSystem({
  name: 'growth-exponent',
  role: 'observer',
  description: 'The least-squares slope of ln(value) against ln(t), over the samples so far between "from" and "to".',
  options: z.object({ of: z.string().default('domainSize').describe('A value that an earlier observer records.') }),
  trigger: 'samples',
  create(context) {
    let fit = emptyFit();
    return {
      outputs: {
        values: {
          growthExponent: {
            description: `Exponent of the power law fitted to ${context.options.of}`,
            cumulative: true,
          },
        },
      },
      inputs: [context.options.of],
      observe(sample) {
        const value = sample.measured(context.options.of);
        if (value === undefined || value <= 0 || sample.time === 0) return;
        addPoint(fit, log(sample.time), log(value));
        sample.record({ growthExponent: slopeOf(fit) });
      },
      save: () => fit,
      restore(state) {
        fit = state as LineFit;
      },
    };
  },
});
