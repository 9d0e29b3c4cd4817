import { z } from 'zod';

/** Makes the rational ψ agree with the integral for small radii. */
const SMALL_RADIUS_FIT = 0.304359;

const positive = z.number().positive();

export const columnOptions = z.object({
  inner: positive.describe('B₀/A₀: the inner reactant at the start.'),
  reactionRate: z.number().nonnegative().describe('K.'),
  yield: positive.describe('K′/K: the supersaturation that one unit of each reactant makes.'),
  innerDiffusivity: positive.describe('D, of B over that of A.'),
  productDiffusivity: positive.describe('D′, of C over that of A.'),
  nucleationRate: z.number().nonnegative().describe('α.'),
  barrier: positive.describe('β.'),
  surfaceThickness: positive.describe('Δ, of the Gibbs surface.'),
  ripening: z.boolean().default(true).describe('Without it, ψ = 0: all particles have the flat solubility.'),
});

/** ψ/r: the surface tension of a particle, beside that of a flat surface, over its radius. */
export function tensionOverRadius(radius: number, thickness: number): number {
  return (radius + thickness) / (radius * radius + 3 * thickness * radius + (thickness * thickness) / SMALL_RADIUS_FIT);
}

/** The two growth rates of a wave in a uniform sol, the larger first, and E = d/dr exp(ψ/r). */
export function solStability(
  {
    surfaceThickness,
    productDiffusivity,
  }: Pick<z.output<typeof columnOptions>, 'surfaceThickness' | 'productDiffusivity'>,
  radius: number,
  density: number,
  wavenumber: number,
): { slope: number; rates: [number, number] } {
  const exponent = tensionOverRadius(radius, surfaceThickness);
  const slope =
    (Math.exp(exponent) * exponent * (1 - exponent * (2 * radius + 3 * surfaceThickness))) /
    (radius + surfaceThickness);
  const diffusion = productDiffusivity * wavenumber ** 2;
  const half = (slope + diffusion + density * radius ** 2) / 2;
  const root = Math.sqrt(half * half - slope * diffusion);
  return { slope, rates: [root - half, -root - half] };
}
