import { z } from 'zod';
import { InputError } from '../../../engine/errors.js';
import { gaussRule } from '../../../engine/numerics/quadrature.js';
import { sumOf, upTo } from '../../../engine/numerics/vectors.js';
import { inUnit } from '../../../engine/scenario/options.js';
import { conditionOptions } from '../../growth/conditions.js';

const FRAGMENT_SIZES = 12;

const { common, material, schedule } = conditionOptions('s');
const positive = (unit: string): z.ZodNumber => inUnit(unit, z.number().positive());
const nonnegative = (unit: string): z.ZodNumber => inUnit(unit, z.number().nonnegative());

/** Of the multiplier g on the growth rate, which each crystal keeps for life. */
const dispersion = {
  shape: z.number().gt(3).max(1e4).describe('k of its inverse gamma distribution.'),
  fastest: z.number().gt(1).describe('g_max, where that is cut off.'),
};

export const crystallizerOptions = z.object({
  temperature: common.temperature,
  solubility: material().describe('w_eq, in kg for a kg of water.'),
  concentration: z.number().nonnegative().describe('w at the start.'),
  heldSupersaturation: schedule()
    .optional()
    .describe('σ, as if solute were fed to keep it so. By default, the batch is closed.'),
  water: positive('kg').describe('In the vessel.'),
  density: positive('kg/m³').describe('Of a crystal.'),
  shapeFactor: z.number().positive().describe('k_V: its volume over the cube of its size.'),
  growth: z.strictObject({
    constant: nonnegative('m/s').describe('k_G.'),
    activation: nonnegative('J/mol').describe('E_a.'),
    order: z.number().positive().default(2),
  }),
  seeds: z.strictObject({
    mass: z.number().nonnegative().describe('M₀, in kg for a kg of water.'),
    smallest: positive('m'),
    largest: positive('m'),
    ...dispersion,
  }),
  nuclei: z.strictObject({
    rate: nonnegative('1/s').describe('k_n, for the vessel.'),
    secondary: z.number().nonnegative().describe('α.'),
    order: z.number().positive().describe('i.'),
    from: nonnegative('s').default(0).describe('t_n.'),
    ...dispersion,
  }),
  fragments: z.strictObject({
    rate: nonnegative('1/(s m³)').describe('k_F.'),
    slowing: z.number().nonnegative().describe('r_g.'),
    exponent: z.number().min(-20).max(20).describe('m of their sizes.'),
    smallest: positive('m'),
    largest: positive('m'),
    ...dispersion,
  }),
  classes: z.int().min(1).max(400).default(40).describe('Of g.'),
  finesSize: positive('m').default(255e-6).describe('Smaller crystals are fines.'),
  sizeStep: positive('m')
    .default(1e-6)
    .describe('Nuclei that are born within this much mean growth are one cohort. For fragments, ten times that.'),
  timeStep: positive('s').describe('It is cut into parts if the supersaturation relaxes faster.'),
});

export type CrystallizerOptions = z.output<typeof crystallizerOptions>;

/** Each class's multiplier, at the middle of its bin, and its probability. */
export function growthClasses(
  { shape, fastest }: { shape: number; fastest: number },
  classes: number,
): [multiplier: number, weight: number][] {
  const width = fastest / classes;
  // Taken over its value at g = 1, so that it cannot overflow.
  const density = (multiplier: number): number =>
    Math.exp((shape - 2) * (1 - 1 / multiplier) - shape * Math.log(multiplier));
  const weights = upTo(classes).map((nth) =>
    sumOf(
      gaussRule(nth * width, (nth + 1) * width, Math.ceil(2 * width * Math.sqrt(shape)) + 3).map(
        ([point, weight]) => weight * density(point),
      ),
    ),
  );
  return weights.map((weight, nth) => [(nth + 0.5) * width, weight / sumOf(weights)]);
}

/** Logarithmic bins of the power law: the size that has each one's mean volume, and its share of the fragments. */
export function fragmentSizes({
  smallest,
  largest,
  exponent,
}: Pick<CrystallizerOptions['fragments'], 'smallest' | 'largest' | 'exponent'>): [size: number, share: number][] {
  if (largest <= smallest) throw new InputError('It must be more than "smallest".', ['fragments', 'largest']);
  const integral = (from: number, to: number, power: number): number =>
    from ** (power + 1) *
    (power === -1 ? Math.log(to / from) : Math.expm1((power + 1) * Math.log(to / from)) / (power + 1));
  const edges = upTo(FRAGMENT_SIZES + 1).map((nth) => smallest * (largest / smallest) ** (nth / FRAGMENT_SIZES));
  return edges.slice(1).map((to, nth) => {
    const number = integral(edges[nth], to, exponent);
    return [Math.cbrt(integral(edges[nth], to, exponent + 3) / number), number / integral(smallest, largest, exponent)];
  });
}
