import { z } from 'zod';
import { InputError } from '../../../engine/errors.js';
import { gmres } from '../../../engine/numerics/krylov.js';
import { addScaled, dot, largestMagnitude, sumOf } from '../../../engine/numerics/vectors.js';
import { defineSystem, type SystemContext } from '../../../engine/schedule/system.js';
import { Spectrum } from '../../../engine/space/spectrum.js';
import { quantity, type Values } from '../../readings.js';
import { doubles } from '../grid.js';
import { FieldSolver, timeStepOption } from '../solver.js';
import { uniformStepSolver } from './preconditioner.js';
import { ReducedScheme, schemeOptions } from './scheme.js';
import { Wall } from './wall.js';

const MOST_ITERATIONS = 60;
/** Newton's method ends with a correction of this share of the field. What it leaves is far smaller. */
const CONVERGED = 1e-7;
const KRYLOV_REDUCTION = 1e-4;
/** No correction is longer than this share of the field, or of 1. */
const LONGEST_CORRECTION = 0.5;

const options = schemeOptions.extend({
  field: z.string().optional().describe('φ. By default, the first field.'),
  ...timeStepOption,
});

type Options = z.output<typeof options>;

/** Cahn–Hilliard in the bulk, and on walls that exchange no mass with it. A step of any length lowers the energy. */
class DynamicBoundary extends FieldSolver<Options> {
  readonly readings = {
    values: {
      energy: quantity('E, of the bulk and the wall', 'energy'),
      bulkEnergy: quantity('That of the bulk', 'energy'),
      wallEnergy: quantity('That of the wall', 'energy'),
      bulkMass: quantity('∫φ over the bulk'),
      wallMass: quantity('∫φ over the wall'),
    },
  };
  protected readonly method = 'dynamic-boundary: reduced convex splitting, by Newton and GMRES';
  private readonly field: Float64Array;
  private readonly shown: Readonly<Record<string, Float64Array>>;
  private readonly spectrum: Spectrum;
  private scheme: ReducedScheme;

  constructor(context: SystemContext<Options>) {
    super(context, ['field']);
    const { geometry, volumes, fractions } = this.model;
    if (!geometry.ends.includes('half-cells'))
      throw new InputError('It needs cells on the walls. Give "space" some "walls", and "halfCells: true".');
    if (geometry.ends.some((ends, axis) => ends !== 'periodic' && geometry.counts[axis] < 4))
      throw new InputError('It needs at least 3 cells between two walls.');
    this.field = this.model.field(context.options.field, 'field') as Float64Array;
    if (fractions.includes(this.field))
      throw new InputError('It moves one field, and not species. List that under "fields".', ['field']);
    this.shown = context.addComponent('potential', doubles(['bulk', 'wall']));
    this.spectrum = new Spectrum(geometry);
    this.scheme = new ReducedScheme(volumes, new Wall(volumes), context.options);
  }

  readValues(): Values {
    const { field, scheme } = this;
    const { bulk, wall } = scheme.energies(field);
    return {
      energy: bulk + wall,
      bulkEnergy: bulk,
      wallEnergy: wall,
      bulkMass: scheme.volumes.integral((cell) => field[cell]),
      wallMass: dot(scheme.wall.areas, scheme.wall.of(field)),
    };
  }

  override onFirstState(): void {
    this.showPotentials(this.forceAt(this.field, this.field));
    if (!Number.isFinite(largestMagnitude(this.shown.bulk)))
      throw new InputError('φ is so large that its potential overflows. Start it nearer to the minima.');
  }

  protected setUp(now: Options): void {
    if (now !== this.scheme.options) this.scheme = new ReducedScheme(this.scheme.volumes, this.scheme.wall, now);
  }

  /** Solves Φ − Φ° − τmΔμ(Φ) = 0. */
  protected takeSteps(done: number): number {
    const { field, scheme } = this;
    const before = field.slice();
    for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      const residual = addScaled(this.stepped(field, this.forceAt(field, before)), -1, before);
      const bulk = field.map((value) => scheme.bulkPotential.curvatureAt(value));
      const wall = field.map((value) => scheme.wallPotential.curvatureAt(value));
      const mean = { bulk: sumOf(bulk) / bulk.length, wall: sumOf(scheme.wall.of(wall)) / scheme.wall.cells.length };
      const correction = gmres(
        (change) =>
          this.stepped(
            change,
            scheme.force(
              change,
              (cell) => bulk[cell] * change[cell],
              (cell) => wall[cell] * change[cell],
            ),
          ),
        uniformStepSolver(this.model.geometry, this.spectrum, scheme.options, this.step, mean),
        residual,
        KRYLOV_REDUCTION,
      );
      const [length, size] = [largestMagnitude(correction), largestMagnitude(field)];
      if (!Number.isFinite(length)) break;
      addScaled(field, -Math.min(1, (LONGEST_CORRECTION * Math.max(1, size)) / length), correction);
      if (length > CONVERGED * size) continue;
      this.showPotentials(this.forceAt(field, before));
      // The step ends as a divergence of fluxes, so what the iteration leaves undone cannot change a mass.
      field.set(addScaled(before, this.step * scheme.options.mobility, scheme.volumes.laplacian(this.shown.bulk)));
      return 1;
    }
    throw new InputError(
      `Newton's method did not converge in the step from t = ${this.timeAfter(done)}. Make it shorter, or start nearer to the minima of the potentials.`,
      ['timeStep'],
    );
  }

  private forceAt(field: Float64Array, before: Float64Array): Float64Array {
    const { scheme } = this;
    return scheme.force(
      field,
      (cell) => scheme.bulkPotential.slopeAt(field[cell], before[cell]),
      (cell) => scheme.wallPotential.slopeAt(field[cell], before[cell]),
    );
  }

  /** A field, less what a force adds to it in one step. */
  private stepped(field: Float64Array, force: Float64Array): Float64Array {
    const { scheme } = this;
    return addScaled(
      field.slice(),
      -this.step * scheme.options.mobility,
      scheme.volumes.laplacian(scheme.potentials(force).bulk),
    );
  }

  private showPotentials(force: Float64Array): void {
    const { bulk, wall } = this.scheme.potentials(force);
    this.shown.bulk.set(bulk);
    for (const [entry, cell] of this.scheme.wall.cells.entries()) this.shown.wall[cell] = wall[entry];
  }
}

export const dynamicBoundary = defineSystem({
  name: 'dynamic-boundary',
  role: 'dynamics',
  description: 'Cahn–Hilliard for one field, between walls that demix by their own surface diffusion.',
  options,
  create: (context) => new DynamicBoundary(context),
});
