import type { z } from 'zod';
import { InputError } from '../../../engine/errors.js';
import { solveTridiagonal, type Tridiagonal, tridiagonal } from '../../../engine/numerics/tridiagonal.js';
import { rangeOf } from '../../../engine/numerics/vectors.js';
import { defineSystem, type SystemContext } from '../../../engine/schedule/system.js';
import { mapValues } from '../../../engine/storage/packing.js';
import { quantity, type Values } from '../../readings.js';
import { doubles } from '../grid.js';
import { FieldSolver, timeStepOption } from '../solver.js';
import { columnOptions, tensionOverRadius } from './kinetics.js';

/** Nucleation at a point has ended when less than this share of its particles is still to come. */
const STILL_TO_COME = 1e-6;
/** Beyond this exponent, no particle is born. */
const HIGHEST_BARRIER = 700;
/** A concentration may dip this far below 0, as Crank and Nicolson's steps ring after the sudden start. */
const DEEPEST_DIP = 0.02;
/** The share of a band's particles that one step may make, and of the greatest f that the least may be below 0. */
const HASTY = 0.25;
const OVERDRAWN = 0.05;
const STEPS_AT_ONCE = 16;

const DISSOLVED = ['outer', 'inner', 'supersaturation'] as const;
const PARTICLES = ['mass', 'density', 'radius', 'radii', 'squares'] as const;
const HISTORY = ['rate', 'peakRate', 'peakTime', 'endTime'] as const;

const options = columnOptions.extend(timeStepOption);

type Options = z.output<typeof options>;
type Fields<Names extends readonly string[]> = Readonly<Record<Names[number], Float64Array>>;
/** Half of what each concentration changed by in the last step. */
type Trends = Fields<typeof DISSOLVED>;

/**
 * A diffuses into a column of B, and their product nucleates, grows and ripens. Diffusion and the losses that are linear in a
 * concentration take Crank and Nicolson's step. All else is taken at the middle of the step, where the concentrations are extrapolated to.
 */
export class Liesegang extends FieldSolver<Options> {
  readonly readings = {
    values: {
      precipitate: quantity('∫f dx'),
      greatestSupersaturation: quantity('The greatest s'),
    },
  };
  readonly dissolved: Fields<typeof DISSOLVED>;
  /** f, N and r; and the sums of their radii and of the squares of those, ρ and Σ. */
  readonly particles: Fields<typeof PARTICLES>;
  readonly nucleation: Fields<typeof HISTORY>;
  protected readonly method = 'liesegang: Crank–Nicolson';
  private trends: Trends;
  /** By concentration, at the middle of the step: its source, and the rate at which it is lost. */
  private readonly sources: Trends;
  private readonly losses: Trends;
  private readonly matrix: Tridiagonal;
  private readonly work: [Float64Array, Float64Array];

  constructor(context: SystemContext<Options>) {
    super(context, ['inner']);
    const { cells, ends } = this.model.geometry;
    if (String(ends) !== 'half-cells' || cells < 3)
      throw new InputError(
        'It needs a column: give "space" one axis of several cells, "walls: x" and "halfCells: true".',
      );
    this.particles = context.addComponent('precipitate', doubles(PARTICLES));
    this.dissolved = context.addComponent('dissolved', doubles(DISSOLVED));
    this.nucleation = context.addComponent('nucleation', doubles(HISTORY));
    this.dissolved.outer[0] = 1;
    this.dissolved.inner.fill(context.options.inner);
    this.dissolved.supersaturation.fill(-1);
    [this.trends, this.sources, this.losses] = [0, 1, 2].map(
      () => mapValues(this.dissolved, () => new Float64Array(cells)) as Trends,
    );
    this.matrix = tridiagonal(cells);
    this.work = [new Float64Array(cells), new Float64Array(cells)];
  }

  get options(): Options {
    return this.context.options;
  }

  readValues(): Values {
    return {
      precipitate: this.model.volumes.integral((cell) => this.particles.mass[cell]),
      greatestSupersaturation: rangeOf(this.dissolved.supersaturation)[1],
    };
  }

  warnings(): string[] {
    const [least, most] = rangeOf(this.particles.mass);
    const { density } = this.particles;
    const first = density.indexOf(rangeOf(density)[1]);
    const isHasty =
      this.step * this.nucleation.peakRate[first] > HASTY * density[first] &&
      this.nucleation.rate[first] < this.nucleation.peakRate[first];
    return [
      ...(isHasty || least < -OVERDRAWN * most
        ? ['The steps are too long to resolve the bands. Shorten "timeStep".']
        : []),
      ...(least < 0
        ? [
            `f dips to ${least.toPrecision(2)}. One radius stands for all the particles at a point, so more can dissolve than there is.`,
          ]
        : []),
    ];
  }

  save(): Trends {
    return this.trends;
  }

  restore(trends: Trends): void {
    this.trends = trends;
  }

  protected setUp(): void {}

  protected takeSteps(done: number, most: number): number {
    const { options: now, dissolved } = this;
    const steps = Math.min(most, STEPS_AT_ONCE - (done % STEPS_AT_ONCE));
    for (let step = done; step < done + steps; step++) {
      this.react((step + 0.5) * this.step);
      this.diffuse('outer', 1, [true, true]);
      this.diffuse('inner', now.innerDiffusivity, [false, true]);
      this.diffuse('supersaturation', now.productDiffusivity, [false, false]);
      this.precipitate();
    }
    const dips = [dissolved.outer, dissolved.inner, dissolved.supersaturation].map(
      (field, nth) => -rangeOf(field)[0] / [1, now.inner, 1][nth] - Number(nth === 2),
    );
    if (dips.every((dip) => dip <= DEEPEST_DIP) && Number.isFinite(rangeOf(this.particles.mass)[1])) return steps;
    throw new InputError(
      `By t = ${this.timeAfter(done + steps)} a concentration has fallen below 0: the step is unstable. Try ${this.step / 5}.`,
      ['timeStep'],
    );
  }

  /** Finds the sources and losses, and moves the particles on by the midpoint rule. */
  private react(time: number): void {
    const { step, sources, losses, trends } = this;
    const { reactionRate, yield: gain, nucleationRate, barrier, surfaceThickness, ripening } = this.options;
    const { outer, inner, supersaturation } = this.dissolved;
    const { density, radius, radii, squares } = this.particles;
    const [uptakes] = this.work;
    const solubilityAt = (size: number): number => (ripening ? Math.exp(tensionOverRadius(size, surfaceThickness)) : 1);
    const ofNothing = solubilityAt(0);
    for (let cell = 0; cell < outer.length; cell++) {
      const a = outer[cell] + trends.outer[cell];
      const b = inner[cell] + trends.inner[cell];
      const saturation = 1 + supersaturation[cell] + trends.supersaturation[cell];
      const critical = saturation > 1 ? 1 / Math.log(saturation) : 0;
      const exponent = (barrier * critical) ** 2;
      const births =
        critical && exponent < HIGHEST_BARRIER ? nucleationRate * saturation * saturation * Math.exp(-exponent) : 0;

      const halfway = Math.max(
        0,
        radius[cell] + (step / 2) * (saturation - (radius[cell] ? solubilityAt(radius[cell]) : ofNothing)),
      );
      const solubility = halfway ? solubilityAt(halfway) : ofNothing;
      // Particles of no size cannot shrink.
      const grows = radius[cell] > 0 || saturation > solubility;
      const speed = grows ? saturation - solubility : 0;
      const radiiRate = births * critical + speed * (density[cell] + (step / 2) * births);
      const middleRadii = Math.max(0, radii[cell] + (step / 2) * radiiRate);
      const squaresRate = births * critical * critical + 2 * speed * middleRadii;
      const surface = grows ? Math.max(0, squares[cell] + (step / 2) * squaresRate) : 0;
      radius[cell] = Math.max(0, radius[cell] + step * speed);
      radii[cell] = Math.max(0, radii[cell] + step * radiiRate);
      squares[cell] = Math.max(0, squares[cell] + step * squaresRate);
      density[cell] += step * births;
      this.noteBirths(cell, births, time);

      losses.outer[cell] = reactionRate * b;
      losses.inner[cell] = reactionRate * a;
      losses.supersaturation[cell] = surface;
      uptakes[cell] = (1 - solubility) * surface + (births * critical * critical * critical) / 3;
      sources.supersaturation[cell] = gain * reactionRate * a * b - uptakes[cell];
    }
  }

  /** f gains just what the step has taken from s. */
  private precipitate(): void {
    const { mass } = this.particles;
    const [uptakes] = this.work;
    const [now, trend, surface] = [
      this.dissolved.supersaturation,
      this.trends.supersaturation,
      this.losses.supersaturation,
    ];
    for (let cell = 0; cell < mass.length; cell++)
      mass[cell] += this.step * (uptakes[cell] + surface[cell] * (now[cell] - trend[cell]));
  }

  /** What is still to come is estimated from the rate's fall in this step, as if that went on. */
  private noteBirths(cell: number, births: number, time: number): void {
    const { rate, peakRate, peakTime, endTime } = this.nucleation;
    const toCome = this.step * births * (births < rate[cell] ? births / (rate[cell] - births) : 1);
    if (toCome > STILL_TO_COME * this.particles.density[cell]) endTime[cell] = time + this.step;
    if (births > peakRate[cell]) {
      peakRate[cell] = births;
      peakTime[cell] = time;
    }
    rate[cell] = births;
  }

  /**
   * Solves for half the step's change, which is also the trend for the next step.
   * @param held Whether each end keeps its value. Otherwise nothing crosses it.
   */
  private diffuse(name: keyof Trends, diffusivity: number, held: readonly boolean[]): void {
    const [field, change, source, loss] = [
      this.dissolved[name],
      this.trends[name],
      this.sources[name],
      this.losses[name],
    ];
    const { lower, diagonal, upper } = this.matrix;
    const last = field.length - 1;
    const coupling = diffusivity / this.model.geometry.spacing[0] ** 2;
    for (let cell = 0; cell <= last; cell++) {
      change[cell] =
        coupling * (field[cell ? cell - 1 : 1] + field[cell < last ? cell + 1 : last - 1] - 2 * field[cell]) +
        source[cell] -
        loss[cell] * field[cell];
      diagonal[cell] = 2 / this.step + 2 * coupling + loss[cell];
    }
    upper.fill(-coupling)[0] = held[0] ? 0 : -2 * coupling;
    lower.fill(-coupling)[last] = held[1] ? 0 : -2 * coupling;
    if (held[0]) change[0] = 0;
    if (held[1]) change[last] = 0;
    solveTridiagonal(this.matrix, change, this.work[1]);
    for (let cell = 0; cell <= last; cell++) field[cell] += 2 * change[cell];
  }
}

export const liesegang = defineSystem({
  name: 'liesegang',
  role: 'dynamics',
  description: 'Periodic precipitation in a column, with nucleation, growth and ripening, in scaled units.',
  options,
  create: (context) => new Liesegang(context),
});
