import type { z } from 'zod';
import { InputError } from '../../../engine/errors.js';
import { addScaled, dot, rangeOf, sumOf, upTo } from '../../../engine/numerics/vectors.js';
import { defineSystem, type SystemContext } from '../../../engine/schedule/system.js';
import { quantity, type Values } from '../../readings.js';
import { mixingEntropy } from '../mixing.js';
import { FieldSolver, timeStepOption } from '../solver.js';
import { ThreadedStencil } from '../stencil/stencil.js';
import { Job } from './layout.js';
import { RegularSolution, solutionOptions } from './solution.js';

/** One call of the kernel does about so many steps of a cell. */
const CELL_STEPS_AT_ONCE = 8e6;
/** Every so many steps, the next two are tried aside, to see whether the second undoes the first. */
const STEPS_BETWEEN_TRIALS = 2048;
const MOST_UNDONE = 0.9;
/** A change in a fraction that is smaller than this may be rounding. */
const LEAST_CHANGE = 1e-12;

const options = solutionOptions.extend(timeStepOption);

type Options = z.output<typeof options>;

/** ∂u/∂t = LΔw with w = ∂Ψ/∂u − γΔu, by Euler's explicit steps on the nearest-neighbour Laplacian. */
export class CahnHilliard extends FieldSolver<Options> {
  readonly readings = { values: { freeEnergy: quantity('F, with its gradient energy', 'energy') } };
  protected readonly method = 'cahn-hilliard: explicit SIMD stencil';
  private readonly stencil: ThreadedStencil;
  private readonly weights: Float64Array;
  private readonly faults: Int32Array;

  constructor(context: SystemContext<Options>) {
    super(context);
    const { memory } = context.world;
    const { geometry } = this.model;
    const fractions = this.model.mixture();
    const free = fractions.length - 1;
    // The kernel reads up to a vector beyond the end of a field, so something must follow each.
    const listOf = (count: number, length: number): number =>
      memory.store(
        'uint32',
        upTo(count).map(() => memory.allocate('float64', length).byteOffset),
      ).byteOffset;
    const potentials = listOf(free, geometry.cells);
    this.weights = memory.allocate('float64', 3 * free * free);
    this.stencil = new ThreadedStencil('systems/fields/cahn-hilliard', Job.Words, geometry, memory, context.threads);
    const { job, tiles, threads } = this.stencil;
    this.threads = threads;
    this.faults = memory.allocate('int32', tiles);
    const addresses = memory.store(
      'uint32',
      fractions.map(({ byteOffset }) => byteOffset),
    ).byteOffset;
    job.setReal(Job.TimeStep, this.step);
    job.words.set(
      [
        free,
        addresses,
        potentials,
        listOf(threads, 2 * geometry.counts[0] + 2),
        this.weights.byteOffset,
        this.faults.byteOffset,
      ],
      Job.Free,
    );
  }

  get solution(): RegularSolution {
    return new RegularSolution(this.model.species, this.context.options);
  }

  override onFirstState(): void {
    for (const [species, fraction] of this.model.fractions.entries()) {
      const cell = fraction.findIndex((value) => !(value > 1e-300));
      if (cell >= 0)
        throw new InputError(
          `It takes the logarithm of each fraction, and ${this.model.species.names[species]} is ${fraction[cell]} at ${this.model.describe(cell)}. Start with some of each species everywhere.`,
        );
    }
  }

  readValues(): Values {
    const { model } = this;
    const { temperature, interactions, gradientEnergy } = this.solution;
    const energies = model.fractions.map((fraction, species) => {
      const field = model.weighted(interactions[species]);
      return (
        model.volumes.integral((cell) => fraction[cell] * field[cell]) +
        gradientEnergy * model.volumes.gradientProduct(fraction)
      );
    });
    return { freeEnergy: sumOf(energies) / 2 - temperature * mixingEntropy(model) };
  }

  close(): void {
    this.stencil.close();
  }

  /** Only differences of potentials drive, so each is taken from the last species', whose fraction is 1 less the others. */
  protected setUp(): void {
    const { temperature, interactions: chi, gradientEnergy, mobility } = this.solution;
    if (this.step >= this.stableStep(Number.POSITIVE_INFINITY)) this.refuse('The shortest waves would grow at once');
    const last = chi.length - 1;
    const weights = upTo(last).flatMap((species) => {
      const row = mobility[species].slice(0, last);
      return row.flatMap((own, source) => [
        temperature * own,
        dot(
          row,
          row.map((_, via) => chi[via][source] - chi[last][source] - chi[via][last]),
        ),
        -gradientEnergy * (own + sumOf(row)),
      ]);
    });
    this.weights.set(weights);
  }

  protected takeSteps(done: number, most: number): number {
    const sinceTrial = done % STEPS_BETWEEN_TRIALS;
    if (done > 0 && sinceTrial === 0) this.watchForZigzag(done);
    const steps = Math.min(
      most,
      STEPS_BETWEEN_TRIALS - sinceTrial,
      Math.ceil(CELL_STEPS_AT_ONCE / this.model.geometry.cells),
    );
    this.run(done, steps);
    return steps;
  }

  private run(done: number, steps: number): void {
    this.stencil.run(2 * steps);
    const [first] = this.faults.filter(Boolean).sort();
    if (first) this.refuse(`A fraction left the range from 0 to 1 at t = ${this.timeAfter(done + first)}`);
  }

  /** A step that is a little too long leaves a checkerboard that flips for ever, and stays in range. */
  private watchForZigzag(done: number): void {
    const { fractions } = this.model;
    const states = upTo(3).map((steps) => {
      if (steps > 0) this.run(done + steps - 1, 1);
      return fractions.map((fraction) => fraction.slice());
    });
    for (const [species, fraction] of fractions.entries()) {
      fraction.set(states[0][species]);
      const second = addScaled(states[2][species], -1, states[1][species]);
      const first = addScaled(states[1][species], -1, states[0][species]);
      const size = dot(first, first);
      if (size > first.length * LEAST_CHANGE ** 2 && dot(first, second) < -MOST_UNDONE * size)
        this.refuse(`At t = ${this.timeAfter(done)} each step undoes the one before`);
    }
  }

  /** The longest step that damps the shortest waves where no fraction is below this. */
  private stableStep(leastFraction: number): number {
    const { temperature, gradientEnergy, mobilities } = this.solution;
    const { spacing, counts } = this.model.geometry;
    const stiffness = sumOf(spacing.map((width, axis) => (counts[axis] > 1 ? 4 / width ** 2 : 0)));
    return 2 / (rangeOf(mobilities)[1] * stiffness * (temperature / leastFraction + gradientEnergy * stiffness));
  }

  /** The least fraction is estimated as in a pure phase, e^(−χ/θ). */
  private refuse(symptom: string): never {
    const { interactions, temperature } = this.solution;
    const least = Math.exp(-rangeOf(interactions.flat())[1] / temperature) / 2;
    const advised = Math.min(this.step / 2, this.stableStep(least));
    const power = 10 ** Math.floor(Math.log10(advised));
    const round = Number((power * ([5, 2].find((factor) => factor * power <= advised) ?? 1)).toPrecision(1));
    throw new InputError(
      `${symptom}: the step is unstable. Try ${round}. Finer cells, a deeper quench and a scarcer species each need a shorter one.`,
      ['timeStep'],
    );
  }
}

export const cahnHilliard = defineSystem({
  name: 'cahn-hilliard',
  role: 'dynamics',
  description: 'Spinodal decomposition of a regular solution of any number of species.',
  options,
  create: (context) => new CahnHilliard(context),
});
