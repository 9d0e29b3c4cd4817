import { z } from 'zod';
import { InputError } from '../../../engine/errors.js';
import {
  derivativeOf,
  expandedAbout,
  type Polynomial,
  realRoots,
  valueAt,
} from '../../../engine/numerics/polynomial.js';
import type { SystemContext } from '../../../engine/schedule/system.js';
import { periodicGrid } from '../../fields/grid.js';

export const fieldOptions = z.object({
  potential: z.array(z.number()).min(3).max(13).describe('V(φ): the coefficients of 1, φ, φ², …'),
  temperature: z.number().positive(),
});

/** The periodic chain of sites that the field lives on. */
export interface Ring {
  readonly sites: number;
  readonly spacing: number;
}

export function ringOf(context: SystemContext<object>): Ring {
  const { dimensions, cells, spacing } = periodicGrid(context);
  if (dimensions > 1 || cells < 4) throw new InputError('It needs a grid of one dimension, with at least 4 cells.');
  return { sites: cells, spacing: spacing[0] };
}

/** The potential about its metastable minimum, which is the one nearest to φ = 0. Fields and energies are measured from there. */
export class Well {
  readonly vacuum: number;
  readonly energy: Polynomial;
  readonly slope: Polynomial;
  readonly curvature: Polynomial;
  /** The tops of the barriers below and above the minimum; infinite where there is none. */
  readonly tops: readonly number[];
  /** On each side that has one: where the potential first falls below the minimum's. A critical bubble's centre is there. */
  readonly exits: readonly number[];

  constructor(potential: Polynomial) {
    const bend = derivativeOf(derivativeOf(potential));
    const stationary = potential[1] === 0 ? [0] : [];
    const minima = [...stationary, ...realRoots(derivativeOf(potential))].filter((field) => valueAt(bend, field) > 0);
    [this.vacuum] = minima.sort((a, b) => Math.abs(a) - Math.abs(b));
    if (minima.length === 0)
      throw new InputError('It has no minimum with a positive curvature, so there is no metastable phase.', [
        'potential',
      ]);
    this.energy = expandedAbout(potential, this.vacuum).fill(0, 0, 2);
    this.slope = derivativeOf(this.energy);
    this.curvature = derivativeOf(this.slope);
    const nearest = (roots: readonly number[]): number[] => [
      roots.findLast((root) => root < 0) ?? Number.NEGATIVE_INFINITY,
      roots.find((root) => root > 0) ?? Number.POSITIVE_INFINITY,
    ];
    this.tops = nearest(realRoots(this.slope.slice(1)));
    this.exits = nearest(realRoots(this.energy.slice(2))).filter(Number.isFinite);
    if (this.exits.length === 0)
      throw new InputError(`It is nowhere lower than at its minimum at φ = ${this.vacuum}, so that phase is stable.`, [
        'potential',
      ]);
  }

  get massSquared(): number {
    return this.curvature[0];
  }

  /** The greatest curvature at a minimum. */
  get stiffness(): number {
    return Math.max(this.massSquared, ...realRoots(this.slope).map((field) => valueAt(this.curvature, field)));
  }
}
