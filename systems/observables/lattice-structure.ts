import type { z } from 'zod';
import { defineSystem, type SystemContext } from '../../engine/schedule/system.js';
import type { Triple } from '../../engine/space/geometry.js';
import type { Lattice } from '../../engine/space/lattice.js';
import { lattice } from '../lattice/lattice.js';
import { type LatticeModel, SITE } from '../lattice/model.js';
import type { Field } from './spectra.js';
import {
  DOMAIN_SIZE,
  domainSizeOf,
  type Pattern,
  patternOptions,
  STRUCTURE_FACTOR,
  shellOption,
  structureFactorOf,
  weightsOf,
} from './structure.js';

type Options = z.output<typeof patternOptions>;

function fieldsOf(model: LatticeModel, options: Options): Field[] {
  const { geometry, site } = model;
  return weightsOf(model, options.species).map((weights) => {
    const total = model.census().sites.reduce((sum, count, index) => sum + count * weights[index], 0);
    const values = Float64Array.from(weights, (weight) => weight - (options.subtractMean ? total / geometry.sites : 0));
    return {
      size: geometry.size,
      readLine(start, stride, line, part) {
        const codes = site.species;
        for (let entry: number = part, id = start; entry < line.length; entry += 2, id += stride)
          line[entry] = values[codes[id]];
      },
    };
  });
}

/** The length of a wavevector given by its phase steps along the lattice axes, in the first Brillouin zone. */
function wavenumberOf({ kind }: Lattice, [x, y, z]: Triple): number {
  if (kind !== 'triangular') return Math.sqrt(x * x + y * y + z * z);
  const squared = (a: number, b: number): number => (4 / 3) * (a * a + a * b + b * b);
  const turn = 2 * Math.PI * Math.sign(x + y);
  return Math.sqrt(Math.min(squared(x, y), squared(x - turn, y), squared(x, y - turn)));
}

function patternOf(context: SystemContext<Options>): Pattern {
  const model = context.model(lattice);
  return {
    size: model.geometry.size,
    spacing: [1, 1, 1],
    units: ['bond lengths', 'bond length'],
    wavenumberOf: (steps) => wavenumberOf(model.geometry, steps),
    fields: () => fieldsOf(model, context.options),
    configure: () => void weightsOf(model, context.options.species),
  };
}

export const domainSize = defineSystem({
  ...DOMAIN_SIZE,
  options: patternOptions,
  reads: [SITE],
  create: (context) => domainSizeOf(patternOf(context)),
});

export const structureFactor = defineSystem({
  ...STRUCTURE_FACTOR,
  options: patternOptions.extend(shellOption),
  reads: [SITE],
  create: (context) => structureFactorOf(patternOf(context), context),
});
