// The domain size and the structure factor, in any space that is a grid of numbers.
import { z } from 'zod';
import type { System } from '../../engine/schedule/system.js';
import { AXES, type Triple } from '../../engine/space/geometry.js';
import type { SpeciesList } from '../species.js';
import { axisMoments, type Field, visitModes } from './spectra.js';

export const DOMAIN_SIZE = {
  name: 'domain-size',
  role: 'observer',
  description: 'R = ΣC(k) / Σ|k_axis|C(k) along each axis, and the mean of those.',
} as const;
export const STRUCTURE_FACTOR = {
  name: 'structure-factor',
  role: 'observer',
  description: 'C(k) = |Σσ(x)exp(ik·x)|²/N, averaged over shells of |k|.',
} as const;

export const patternOptions = z.object({
  species: z
    .string()
    .optional()
    .describe('Use the density of this species. By default, the spins, or else all densities.'),
  subtractMean: z.boolean().default(true).describe('Whether to leave out k = 0.'),
});

export const shellOption = {
  shellWidth: z.number().min(1e-6).optional().describe('By default, 2π over the longest axis.'),
};

/** What has a structure. */
export interface Pattern {
  readonly size: Triple;
  /** Between sites, by axis; and its unit, in the plural and in the singular. */
  readonly spacing: readonly number[];
  readonly units: readonly [string, string];
  /** The length of a wavevector that is given by its phase steps along the axes. */
  wavenumberOf(steps: Triple): number;
  /** Those whose spectra are added up. */
  fields(): Field[];
  /** Checks the options. */
  configure(): void;
}

/** The weight of each species in each of a mixture's fields. */
export function weightsOf(
  { species, spins }: { species: SpeciesList; spins?: ArrayLike<number> },
  name?: string,
): number[][] {
  const density = (chosen: number): number[] => species.names.map((_, index) => Number(index === chosen));
  if (name !== undefined) return [density(species.indexOf(name, 'species'))];
  return spins ? [Array.from(spins)] : species.names.map((_, index) => density(index));
}

export function domainSizeOf(pattern: Pattern): System {
  const axes = [0, 1, 2].filter((axis) => pattern.size[axis] > 1);
  const nameOf = (axis: number): string => `domainSize${AXES[axis].toUpperCase()}`;
  const [unit] = pattern.units;
  const byAxis = axes.map((axis) => [nameOf(axis), { description: `Domain size along ${AXES[axis]}`, unit }]);
  const sizeAlong = (fields: Field[], axis: number): number => {
    const moments = fields.map((field) => axisMoments(field, axis));
    const power = moments.reduce((sum, each) => sum + each.power, 0);
    const moment = moments.reduce((sum, each) => sum + each.moment, 0);
    // A field that is uniform along the axis has no size there. Its moment is then only rounding.
    return moment > 1e-20 * power ? (pattern.spacing[axis] * power) / moment : Number.NaN;
  };
  return {
    outputs: {
      values: {
        domainSize: { description: 'Domain size, averaged over the axes', unit },
        ...Object.fromEntries(byAxis),
      },
    },
    configure: pattern.configure,
    observe(sample) {
      const fields = pattern.fields();
      const sizes = axes.map((axis) => sizeAlong(fields, axis));
      sample.record(Object.fromEntries(axes.map((axis, index) => [nameOf(axis), sizes[index]])));
      sample.record({ domainSize: sizes.reduce((sum, size) => sum + size, 0) / sizes.length });
    },
  };
}

export function structureFactorOf(
  pattern: Pattern,
  context: { readonly options: { shellWidth?: number; subtractMean: boolean } },
): System {
  const longest = Math.max(...pattern.spacing.map((spacing, axis) => spacing * pattern.size[axis]));
  const columns = {
    k: { description: 'Mean wavenumber of the shell', log: true, unit: `radians per ${pattern.units[1]}` },
    structureFactor: { description: 'Mean of C(k) over the shell', log: true },
    modes: { description: 'Wavevectors in the shell' },
  };
  return {
    outputs: { tables: { 'structure-factor': columns } },
    configure: pattern.configure,
    observe(sample) {
      const { shellWidth = (2 * Math.PI) / longest, subtractMean } = context.options;
      const fields = pattern.fields();
      const shells = new Map<number, { k: number; power: number; modes: number }>();
      for (const field of fields) {
        visitModes(field, (wavevector, power, copies) => {
          const k = pattern.wavenumberOf(wavevector);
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
}
