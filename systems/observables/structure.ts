import { z } from 'zod';
import { defineSystem } from '../../engine/schedule/system.js';
import { AXES, type Triple } from '../../engine/space/geometry.js';
import type { Lattice } from '../../engine/space/lattice.js';
import { lattice } from '../lattice/lattice.js';
import { type LatticeModel, SITE } from '../lattice/model.js';
import { axisMoments, type Field, visitModes } from './spectra.js';

const fieldOptions = z.object({
  species: z
    .string()
    .optional()
    .describe('Use the density of this species. By default, the spins, or else all densities.'),
  subtractMean: z.boolean().default(true).describe('Whether to leave out k = 0.'),
});

/** The fields whose spectra are added up. */
function fieldsOf(model: LatticeModel, options: z.output<typeof fieldOptions>): Field[] {
  const { species, geometry, site, spins } = model;
  const density = (chosen: number): number[] => species.names.map((_, index) => Number(index === chosen));
  const byDefault = spins ? [spins] : species.names.map((_, index) => density(index));
  const chosen = options.species === undefined ? byDefault : [density(species.indexOf(options.species, 'species'))];
  return chosen.map((weights) => {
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

function checkSpecies(model: LatticeModel, { species }: z.output<typeof fieldOptions>): void {
  if (species !== undefined) model.species.indexOf(species, 'species');
}

export const domainSize = defineSystem({
  name: 'domain-size',
  role: 'observer',
  description: 'R = ΣC(k) / Σ|k_axis|C(k) along each lattice axis, and the mean of those.',
  options: fieldOptions,
  reads: [SITE],
  create(context) {
    const model = context.model(lattice);
    const axes = [0, 1, 2].filter((axis) => model.geometry.size[axis] > 1);
    const nameOf = (axis: number): string => `domainSize${AXES[axis].toUpperCase()}`;
    const unit = 'bond lengths';
    const byAxis = axes.map((axis) => [nameOf(axis), { description: `Domain size along ${AXES[axis]}`, unit }]);
    const sizeAlong = (fields: Field[], axis: number): number => {
      const moments = fields.map((field) => axisMoments(field, axis));
      const power = moments.reduce((sum, each) => sum + each.power, 0);
      const moment = moments.reduce((sum, each) => sum + each.moment, 0);
      // A field that is uniform along the axis has no size there. Its moment is then only rounding.
      return moment > 1e-20 * power ? power / moment : Number.NaN;
    };
    return {
      outputs: {
        values: {
          domainSize: { description: 'Domain size, averaged over the axes', unit },
          ...Object.fromEntries(byAxis),
        },
      },
      configure: () => checkSpecies(model, context.options),
      observe(sample) {
        const fields = fieldsOf(model, context.options);
        const sizes = axes.map((axis) => sizeAlong(fields, axis));
        sample.record(Object.fromEntries(axes.map((axis, index) => [nameOf(axis), sizes[index]])));
        sample.record({ domainSize: sizes.reduce((sum, size) => sum + size, 0) / sizes.length });
      },
    };
  },
});

/** The length of a wavevector given by its phase steps along the lattice axes, in the first Brillouin zone. */
function wavenumberOf({ kind }: Lattice, [x, y, z]: Triple): number {
  if (kind !== 'triangular') return Math.sqrt(x * x + y * y + z * z);
  const squared = (a: number, b: number): number => (4 / 3) * (a * a + a * b + b * b);
  const turn = 2 * Math.PI * Math.sign(x + y);
  return Math.sqrt(Math.min(squared(x, y), squared(x - turn, y), squared(x, y - turn)));
}

export const structureFactor = defineSystem({
  name: 'structure-factor',
  role: 'observer',
  description: 'C(k) = |Σσ(x)exp(ik·x)|²/N, averaged over shells of |k|.',
  options: fieldOptions.extend({
    shellWidth: z.number().min(1e-6).optional().describe('By default, 2π over the longest axis.'),
  }),
  reads: [SITE],
  create(context) {
    const model = context.model(lattice);
    const columns = {
      k: { description: 'Mean wavenumber of the shell', log: true, unit: 'radians per bond length' },
      structureFactor: { description: 'Mean of C(k) over the shell', log: true },
      modes: { description: 'Wavevectors in the shell' },
    };
    return {
      outputs: { tables: { 'structure-factor': columns } },
      configure: () => checkSpecies(model, context.options),
      observe(sample) {
        const { shellWidth = (2 * Math.PI) / Math.max(...model.geometry.size), subtractMean } = context.options;
        const fields = fieldsOf(model, context.options);
        const shells = new Map<number, { k: number; power: number; modes: number }>();
        for (const field of fields) {
          visitModes(field, (wavevector, power, copies) => {
            const k = wavenumberOf(model.geometry, wavevector);
            if (k === 0 && subtractMean) return;
            const index = k === 0 ? -1 : Math.round(k / shellWidth);
            const shell = shells.get(index) ?? { k: 0, power: 0, modes: 0 };
            if (shell.modes === 0) shells.set(index, shell);
            shell.k += copies * k;
            shell.power += copies * power;
            shell.modes += copies;
          });
        }
        for (const [, { k, power, modes }] of [...shells].sort(([a], [b]) => a - b)) {
          sample.addRow('structure-factor', [k / modes, (power * fields.length) / modes, modes / fields.length]);
        }
      },
    };
  },
});
