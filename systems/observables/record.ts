import { z } from 'zod';
import { identifier } from '../../engine/scenario/parameters.js';
import { defineSystem } from '../../engine/schedule/system.js';

export const record = defineSystem({
  name: 'record',
  role: 'observer',
  description: 'Records expressions, such as a parameter that varies in time.',
  options: z.object({ values: z.record(identifier, z.number()).describe('An expression for each column.') }),
  create(context) {
    const described = Object.keys(context.options.values).map((name) => [
      name,
      { description: 'An expression in the scenario' },
    ]);
    return {
      outputs: { values: Object.fromEntries(described) },
      observe: (sample) => sample.record(context.options.values),
    };
  },
});
