// A membrane at one point. Tensors are 2 × 2, by rows, in any two parameters that its rest and deformed states share.
import { z } from 'zod';
import { dot } from '../../engine/numerics/vectors.js';
import { inUnit } from '../../engine/scenario/options.js';
import { cross, type Triple, unitVector } from '../../engine/space/geometry.js';

export type Tensor = readonly [number, number, number, number];
export type Tangents = readonly [Triple, Triple];

export interface Derivatives {
  readonly tangents: Tangents;
  /** The second derivatives: uu, uv and vv. */
  readonly bends: readonly [Triple, Triple, Triple];
  readonly restTangents: Tangents;
}

export const elasticOptions = z.object({
  modulus: inUnit('N/m', z.number().nonnegative()).default(0).describe("E: Young's modulus times the thickness."),
  poisson: z.number().gt(-1).lt(1).default(0).describe('ν.'),
});

export type Elasticity = z.output<typeof elasticOptions>;

export function product([a, b, c, d]: Tensor, [e, f, g, h]: Tensor): Tensor {
  return [a * e + b * g, a * f + b * h, c * e + d * g, c * f + d * h];
}

export function inverse([a, b, c, d]: Tensor): Tensor {
  const determinant = a * d - b * c;
  return [d / determinant, -b / determinant, -c / determinant, a / determinant];
}

export function metricOf([first, second]: Tangents): Tensor {
  return [dot(first, first), dot(first, second), dot(first, second), dot(second, second)];
}

/** The larger first. */
function principal([a, b, c, d]: Tensor): [number, number] {
  const spread = Math.sqrt(Math.max(0, ((a - d) / 2) ** 2 + b * c));
  return [(a + d) / 2 + spread, (a + d) / 2 - spread];
}

/** Lamé's λ* and μ, in plane stress. */
export function lameOf({ modulus, poisson }: Elasticity): [lambda: number, shear: number] {
  return [(poisson * modulus) / (1 - poisson * poisson), modulus / (2 * (1 + poisson))];
}

/** s = λ* tr(e) I + 2μe, with the strain e = ½(Ḡ⁻¹G − I), which no rotation changes; and a tension on top. */
export function stressOf(metric: Tensor, restMetric: Tensor, elasticity: Elasticity, tension: number): Tensor {
  const [a, b, c, d] = product(inverse(restMetric), metric);
  const [lambda, shear] = lameOf(elasticity);
  const isotropic = (lambda * (a + d - 2)) / 2 - shear + tension;
  return [isotropic + shear * a, shear * b, shear * c, isotropic + shear * d];
}

/**
 * The pressure p = tr(W s), inside less outside, with the shape operator W.
 * @param given A further stress in space, by rows. Only its part in the surface counts.
 */
export function membraneAt(
  { tangents, bends, restTangents }: Derivatives,
  elasticity: Elasticity,
  tension = 0,
  given?: readonly Triple[],
): { normal: Triple; curvatures: [number, number]; stresses: [number, number]; pressure: number } {
  const normal = unitVector(cross(...tangents));
  const metric = metricOf(tangents);
  const [uu, uv, vv] = bends.map((bend) => -dot(normal, bend));
  const shape = product(inverse(metric), [uu, uv, uv, vv]);
  const between = (first: number, second: number): number =>
    given
      ? dot(
          tangents[first],
          given.map((row) => dot(row, tangents[second])),
        )
      : 0;
  const added = product(inverse(metric), [between(0, 0), between(0, 1), between(1, 0), between(1, 1)]);
  const [a, b, c, d] = stressOf(metric, metricOf(restTangents), elasticity, tension).map(
    (part, nth) => part + added[nth],
  );
  const load = product(shape, [a, b, c, d]);
  return { normal, curvatures: principal(shape), stresses: principal([a, b, c, d]), pressure: load[0] + load[3] };
}
