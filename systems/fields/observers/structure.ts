import { z } from 'zod';
import { InputError } from '../../../engine/errors.js';
import { sumOf } from '../../../engine/numerics/vectors.js';
import { defineSystem, type SystemContext } from '../../../engine/schedule/system.js';
import { byAxis, lengthOf } from '../../../engine/space/geometry.js';
import type { Field } from '../../observables/spectra.js';
import {
  DOMAIN_SIZE,
  domainSizeOf,
  type Pattern,
  patternOptions,
  STRUCTURE_FACTOR,
  shellOption,
  structureFactorOf,
  weightsOf,
} from '../../observables/structure.js';
import { grid } from '../grid.js';

const options = patternOptions.extend({
  field: z.string().optional().describe('Use this field. Without species, the default is the first.'),
  rounded: z
    .boolean()
    .default(false)
    .describe('Whether to round each cell to a whole number first, as a lattice has it.'),
});

function patternOf(context: SystemContext<z.output<typeof options>>): Pattern {
  const model = context.model(grid);
  const { counts, spacing, cells } = model.geometry;
  const read = (): Float64Array[] => {
    const { field, species } = context.options;
    if (field !== undefined && species !== undefined) throw new InputError('Give it one of "field" and "species".');
    const isField = field !== undefined || (species === undefined && model.species.count === 0);
    return isField
      ? [Float64Array.from(model.field(field, 'field'))]
      : weightsOf(model, species).map((weights) => model.weighted(weights));
  };
  const fieldOf = (given: Float64Array): Field => {
    const values = context.options.rounded
      ? given.map((value) => Math.sign(value) * Math.round(Math.abs(value)))
      : given;
    const mean = context.options.subtractMean ? sumOf(values) / cells : 0;
    return {
      size: counts,
      readLine(start, stride, line, part) {
        for (let entry: number = part, cell = start; entry < line.length; entry += 2, cell += stride)
          line[entry] = values[cell] - mean;
      },
    };
  };
  return {
    size: counts,
    spacing,
    units: [model.lengthUnit, model.lengthUnit],
    wavenumberOf: (steps) => lengthOf(byAxis((axis) => steps[axis] / (spacing[axis] ?? 1))),
    fields: () => read().map(fieldOf),
    configure: () => void read(),
  };
}

export const fieldDomainSize = defineSystem({
  ...DOMAIN_SIZE,
  options,
  create: (context) => domainSizeOf(patternOf(context)),
});

export const fieldStructureFactor = defineSystem({
  ...STRUCTURE_FACTOR,
  options: options.extend(shellOption),
  create: (context) => structureFactorOf(patternOf(context), context),
});
