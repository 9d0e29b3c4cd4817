import { z } from 'zod';
import { InputError } from '../../../engine/errors.js';
import { derivativeOf, type Polynomial, realRoots, valueAt } from '../../../engine/numerics/polynomial.js';
import { SparseSymmetric } from '../../../engine/numerics/sparse.js';
import { dot } from '../../../engine/numerics/vectors.js';
import type { FiniteVolumes } from '../../../engine/space/finite-volumes.js';
import type { Wall } from './wall.js';

const positive = z.number().positive();
const potential = z.array(z.number()).min(1).max(13).default([0.25, 0, -0.5, 0, 0.25]);

export const schemeOptions = z.object({
  mobility: positive.describe('m.'),
  wallMobility: positive.describe('m_Γ.'),
  tension: positive.describe('σ.'),
  width: positive.describe('δ, of an interface in the bulk.'),
  wallWidth: positive.describe('δ_Γ, of one on the wall.'),
  wallStiffness: z.number().nonnegative().describe("κ, the weight of the wall's gradient energy."),
  potential: potential.describe('F: the coefficients of a polynomial, lowest first.'),
  wallPotential: potential.describe('G, in the same way.'),
  wall: z
    .enum(['cahn-hilliard', 'allen-cahn'])
    .default('cahn-hilliard')
    .describe('The wall conserves its mass, or relaxes.'),
});

export type SchemeOptions = z.output<typeof schemeOptions>;

/** A potential as a convex part, which a step takes at its end, less ½cφ², which it takes at its start. */
class SplitPotential {
  private readonly slope: Polynomial;
  private readonly curvature: Polynomial;
  private readonly concavity: number;

  constructor(
    private readonly coefficients: Polynomial,
    private readonly scale: number,
    key: string,
  ) {
    const degree = coefficients.findLastIndex(Boolean);
    if (degree > 2 && (degree % 2 === 1 || coefficients[degree] < 0))
      throw new InputError('It falls without bound. End it with an even power that has a positive coefficient.', [key]);
    this.slope = derivativeOf(coefficients);
    this.curvature = derivativeOf(this.slope);
    this.concavity = Math.max(
      0,
      ...[0, ...realRoots(derivativeOf(this.curvature))].map((at) => -valueAt(this.curvature, at)),
    );
  }

  at(value: number): number {
    return this.scale * valueAt(this.coefficients, value);
  }

  slopeAt(value: number, before: number): number {
    return this.scale * (valueAt(this.slope, value) + this.concavity * (value - before));
  }

  /** Of the convex part. */
  curvatureAt(value: number): number {
    return this.scale * (valueAt(this.curvature, value) + this.concavity);
  }
}

/** Metzger's lumped finite elements for the Liu–Wu model, with both chemical potentials eliminated. */
export class ReducedScheme {
  readonly bulkPotential: SplitPotential;
  readonly wallPotential: SplitPotential;
  private readonly solveWall: (rightSide: Float64Array) => Float64Array;

  constructor(
    readonly volumes: FiniteVolumes,
    readonly wall: Wall,
    readonly options: SchemeOptions,
  ) {
    this.bulkPotential = new SplitPotential(options.potential, options.tension / options.width, 'potential');
    this.wallPotential = new SplitPotential(options.wallPotential, 1 / options.wallWidth, 'wallPotential');
    this.solveWall = this.wallMatrix().solver();
  }

  energies(field: Float64Array): { bulk: number; wall: number } {
    const { volumes, wall } = this;
    const { tension, width, wallStiffness, wallWidth } = this.options;
    const onWall = wall.of(field);
    return {
      bulk:
        (tension * width * volumes.gradientProduct(field)) / 2 +
        volumes.integral((cell) => this.bulkPotential.at(field[cell])),
      wall:
        (wallStiffness * wallWidth * dot(onWall, wall.stiffness(onWall))) / 2 +
        dot(
          wall.areas,
          onWall.map((value) => this.wallPotential.at(value)),
        ),
    };
  }

  /** M⁻¹R: the energy's derivative per volume, given the potentials' slopes by cell. It is linear in these and the field. */
  force(field: Float64Array, bulkSlope: (cell: number) => number, wallSlope: (cell: number) => number): Float64Array {
    const { volumes, wall } = this;
    const { tension, width, wallStiffness, wallWidth } = this.options;
    const force = volumes.laplacian(field);
    for (let cell = 0; cell < force.length; cell++) force[cell] = bulkSlope(cell) - tension * width * force[cell];
    const pulls = wall.stiffness(wall.of(field));
    for (const [entry, cell] of wall.cells.entries())
      force[cell] +=
        (wallStiffness * wallWidth * pulls[entry] + wall.areas[entry] * wallSlope(cell)) / volumes.volumes[cell];
    return force;
  }

  /** Splits a force into μ and μ_Γ, so that the bulk's diffusion and the wall's own move the wall alike. */
  potentials(force: Float64Array): { bulk: Float64Array; wall: Float64Array } {
    const { volumes, wall } = this;
    const bends = volumes.laplacian(force);
    const onWall = this.solveWall(
      wall.areas.map((area, entry) => -this.options.mobility * area * bends[wall.cells[entry]]),
    );
    const bulk = force.slice();
    for (const [entry, cell] of wall.cells.entries())
      bulk[cell] -= (wall.areas[entry] * onWall[entry]) / volumes.volumes[cell];
    return { bulk, wall: onWall };
  }

  /** M_Γ XᵀQX M_Γ + m_Γ K_Γ, with Q = m M⁻¹KM⁻¹. A wall that relaxes has M_Γ in place of K_Γ. */
  private wallMatrix(): SparseSymmetric {
    const { volumes, wall, options } = this;
    const matrix = new SparseSymmetric(wall.cells.length);
    const addLink = (ends: readonly number[], factors: readonly number[], weight: number): void => {
      for (const [first, row] of ends.entries()) {
        for (const [second, column] of ends.entries())
          if (row >= 0 && column >= 0) matrix.add(row, column, weight * factors[first] * factors[second]);
      }
    };
    const thinness = (cell: number): number => wall.areas[wall.entries[cell]] / volumes.volumes[cell];
    for (const { low, high, area, distance } of volumes.faces) {
      for (const [face, cell] of low.entries())
        addLink(
          [wall.entries[cell], wall.entries[high[face]]],
          [thinness(cell), -thinness(high[face])],
          (options.mobility * area[face]) / distance,
        );
    }
    if (options.wall === 'allen-cahn')
      for (const [entry, area] of wall.areas.entries()) matrix.add(entry, entry, options.wallMobility * area);
    else
      for (const [first, second, weight] of wall.links)
        addLink([first, second], [1, -1], options.wallMobility * weight);
    return matrix;
  }
}
