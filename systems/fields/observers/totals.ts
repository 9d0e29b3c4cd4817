import { z } from 'zod';
import { rangeOf } from '../../../engine/numerics/vectors.js';
import { defineSystem } from '../../../engine/schedule/system.js';
import { camelCase } from '../../observables/names.js';
import { quantity } from '../../readings.js';
import { type GridModel, grid } from '../grid.js';

export const fieldsOption = {
  fields: z.array(z.string()).min(1).optional().describe('By default, the species, or else all fields.'),
};

/** The chosen fields, each with the name of its columns. */
export function chosenFields(
  model: GridModel,
  names?: readonly string[],
): { name: string; values: ArrayLike<number> }[] {
  const chosen = names ?? (model.species.count > 0 ? model.species.names : model.fieldNames);
  return chosen.map((name, nth) => ({
    name: camelCase(...(name.replace(/^(field|fraction)\./, '').split('.') as [string])),
    values: model.field(name, 'fields', nth),
  }));
}

export const fieldFractions = defineSystem({
  name: 'fractions',
  role: 'observer',
  description: "Each species' mean fraction.",
  create(context) {
    const model = context.model(grid);
    const columns = model.mixture().map((field, nth) => ({ field, name: model.species.names[nth] }));
    return {
      outputs: {
        values: Object.fromEntries(
          columns.map(({ name }) => [`${name}Fraction`, quantity(`Mean fraction of ${name}`)]),
        ),
      },
      observe: (sample) =>
        sample.record(
          Object.fromEntries(columns.map(({ name, field }) => [`${name}Fraction`, model.volumes.mean(field)])),
        ),
    };
  },
});

export const extremes = defineSystem({
  name: 'extremes',
  role: 'observer',
  description: 'The least and the greatest value of each field.',
  options: z.object(fieldsOption),
  create(context) {
    const fields = chosenFields(context.model(grid), context.options.fields);
    const described = fields.flatMap(({ name }) => [
      [`${name}Min`, quantity(`Least ${name} in any cell`)],
      [`${name}Max`, quantity(`Greatest ${name} in any cell`)],
    ]);
    return {
      outputs: { values: Object.fromEntries(described) },
      observe(sample) {
        for (const { name, values } of fields) {
          const [least, greatest] = rangeOf(values);
          sample.record({ [`${name}Min`]: least, [`${name}Max`]: greatest });
        }
      },
    };
  },
});
