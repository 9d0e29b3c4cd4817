// The fields along one axis.
import { z } from 'zod';
import { InputError } from '../../../engine/errors.js';
import { upTo } from '../../../engine/numerics/vectors.js';
import { defineSystem } from '../../../engine/schedule/system.js';
import { AXES } from '../../../engine/space/geometry.js';
import { quantity } from '../../readings.js';
import { ternaryTable } from '../../ternary.js';
import { type GridModel, grid } from '../grid.js';
import { chosenFields, fieldsOption } from './totals.js';

const lineOptions = z.object({
  along: z.enum(AXES).default('x'),
  through: z
    .array(z.number())
    .max(3)
    .optional()
    .describe('A point on the line. By default, fields are averaged across the axis.'),
});

interface Line {
  readonly positions: readonly number[];
  valuesOf(field: ArrayLike<number>): ArrayLike<number>;
}

function lineOf(model: GridModel, { along, through }: z.output<typeof lineOptions>): Line {
  const { geometry } = model;
  const { dimensions, counts, first, spacing, size, lattice } = geometry;
  const axis = AXES.indexOf(along);
  if (axis >= dimensions) throw new InputError(`This grid has no axis ${along}.`, ['along']);
  if (through && !size.every((length, other) => other === axis || (through[other] >= 0 && through[other] <= length))) {
    throw new InputError(`Give ${dimensions} coordinates, each from 0 to the grid's size, ${size.join(' × ')}.`, [
      'through',
    ]);
  }
  const positions = upTo(counts[axis]).map((nth) => Number((first[axis] + nth * spacing[axis]).toPrecision(14)));
  const averaged = (field: ArrayLike<number>): Float64Array => {
    const means = new Float64Array(counts[axis]);
    for (const [cell, volume] of model.volumes.volumes.entries())
      means[lattice.coordinates(cell)[axis]] += volume * field[cell];
    return means.map(
      (sum, nth) => (sum * size[axis]) / (geometry.volume * spacing[axis] * geometry.widthOf(axis, nth)),
    );
  };
  const sampled = (field: ArrayLike<number>): number[] =>
    positions.map((position) =>
      geometry.interpolate(
        field,
        size.map((_, other) => (other === axis ? position : Number(through?.[other]))),
      ),
    );
  return { positions, valuesOf: dimensions === 1 ? (field) => field : through ? sampled : averaged };
}

export const fieldProfile = defineSystem({
  name: 'profile',
  role: 'observer',
  description: 'Fields along a line, or averaged across an axis.',
  options: lineOptions.extend(fieldsOption),
  create(context) {
    const model = context.model(grid);
    const fields = chosenFields(model, context.options.fields);
    const axis = [context.options.along, quantity('Position', model.lengthUnit)];
    return {
      outputs: {
        tables: {
          profile: Object.fromEntries([axis, ...fields.map(({ name }) => [name, quantity(`The field ${name}`)])]),
        },
      },
      configure: () => void lineOf(model, context.options),
      observe(sample) {
        const { positions, valuesOf } = lineOf(model, context.options);
        const columns = fields.map(({ values }) => valuesOf(values));
        for (const [nth, position] of positions.entries())
          sample.addRow('profile', [position, ...columns.map((column) => column[nth])]);
      },
    };
  },
});

export const diffusionPath = defineSystem({
  name: 'diffusion-path',
  role: 'observer',
  description: 'The compositions along a line, as a curve on the ternary diagram.',
  options: lineOptions.extend({
    species: z.array(z.string()).length(3).optional().describe('Its corners. By default, the first three.'),
  }),
  create(context) {
    const model = context.model(grid);
    const { species = model.species.names.slice(0, 3) } = context.options;
    if (new Set(species).size < 3) throw new InputError('It needs three species. "profile" shows fewer.');
    const fractions = species.map((name, nth) => model.fractions[model.species.indexOf(name, 'species', nth)]);
    return {
      outputs: { tables: { 'diffusion-path': ternaryTable(species, 'Share of the three') } },
      configure: () => void lineOf(model, context.options),
      observe(sample) {
        const { positions, valuesOf } = lineOf(model, context.options);
        const corners = fractions.map(valuesOf);
        for (const nth of positions.keys()) {
          const total = corners[0][nth] + corners[1][nth] + corners[2][nth];
          sample.addRow('diffusion-path', ['path', ...corners.map((corner) => corner[nth] / total)]);
        }
      },
    };
  },
});
