import { z } from 'zod';
import { InputError } from '../../../engine/errors.js';
import { pow } from '../../../engine/numerics/elementary.js';
import { backwardWeights, interpolationWeights, type Three, weightedSum } from '../../../engine/numerics/stepping.js';
import { tidy } from '../../../engine/schedule/clock.js';
import { defineSystem, type Effort, type System, type SystemContext } from '../../../engine/schedule/system.js';
import type { Population } from '../../../engine/world/population.js';
import { steady } from '../../steady.js';
import { materialOptions, ratesOf, signatureOf, soluteOption } from './rates.js';
import { SizeGrid } from './size-grid.js';

/** With more of the solute than this in the last hundredth of the classes, the largest size is too small. */
const SOLUTE_AT_TOP = 1e-6;

const options = materialOptions.extend({
  ...soluteOption,
  largestSize: z.number().min(2).max(1e15).default(1e12).describe('No cluster grows beyond it.'),
  grading: z
    .number()
    .min(0)
    .max(0.5)
    .default(0.005)
    .describe('ε: classes are this share of their size apart, or one atom.'),
  firstStep: z
    .number()
    .positive()
    .default(1e-9)
    .describe('It must be short beside the life of a monomer at the start.'),
  stepsPerDecade: z.number().min(3).max(1e5).default(200).describe('The later steps grow with the time.'),
});

interface Saved {
  /** The rates that have held since the origin. The steps start afresh whenever they change. */
  readonly material: string;
  readonly origin: number;
  readonly steps: number;
  /** The last three steps, with their times since the origin. The last is at or after the present. */
  readonly times: Three<number>;
  readonly densities: Three<Float64Array>;
}

/** The mean number of clusters of each size, in an endless solution. */
export class ClusterDynamics implements System {
  readonly independent = true;
  readonly grid: SizeGrid;
  private readonly classes: Population<{ size: 'float64'; density: 'float64' }>;
  private readonly requireSteady: () => void;
  private state: Saved | null = null;
  /** The rates that the grid holds. */
  private material = '';
  private steps = 0;

  constructor(private readonly context: SystemContext<z.output<typeof options>>) {
    const { grading, largestSize, solute } = context.options;
    this.requireSteady = steady(context, ['solute', 'largestSize', 'grading', 'firstStep', 'stepsPerDecade']);
    this.grid = new SizeGrid(grading, largestSize);
    this.classes = context.addPopulation('sizeClass', { size: 'float64', density: 'float64' });
    for (const [at, size] of this.grid.sizes.entries()) {
      const entity = this.classes.spawn(at);
      [this.classes.component.size[entity], this.classes.component.density[entity]] = [size, at ? 0 : solute];
    }
  }

  /** Clusters per volume, by class. */
  get densities(): Float64Array {
    return Float64Array.from(this.classes.entities(), (entity) => this.classes.component.density[entity]);
  }

  get capillarity(): number {
    return this.context.options.capillarity;
  }

  configure(): void {
    this.requireSteady();
    ratesOf(this.context.options, 1);
  }

  advance(from: number, to: number, deadline: number): number {
    let state = this.takeUp(from);
    let end = to;
    while (state.times[2] < end - state.origin) {
      state = this.stepped(state);
      const within = tidy(state.origin + (state.times[1] + state.times[2]) / 2);
      const isWithin =
        within > from && within - state.origin > state.times[1] && within - state.origin <= state.times[2];
      if (isWithin && performance.now() >= deadline) end = Math.min(end, within);
    }
    const densities = weightedSum(interpolationWeights(state.times, end - state.origin), state.densities);
    for (const [at, entity] of this.classes.entities().entries())
      this.classes.component.density[entity] = densities[at];
    this.state = state;
    return end;
  }

  effort(): Effort {
    return {
      work: this.steps,
      unit: 'steps',
      path: `cluster-dynamics: implicit steps on ${this.grid.sizes.length} classes`,
    };
  }

  warnings(): string[] {
    const { densities, grid } = this;
    const share =
      grid.soluteIn(densities.fill(0, 0, Math.floor(0.99 * densities.length))) / this.context.options.solute;
    return share > SOLUTE_AT_TOP
      ? [`${share.toPrecision(2)} of the solute has reached the largest size. Raise "largestSize".`]
      : [];
  }

  save(): Saved | null {
    return this.state;
  }

  restore(state: Saved | null): void {
    this.state = state;
  }

  private takeUp(time: number): Saved {
    const material = signatureOf(this.context.options);
    if (material !== this.material) this.grid.setMaterial(this.context.options);
    this.material = material;
    if (this.state?.material === material) return this.state;
    const { densities } = this;
    return { material, origin: time, steps: 0, times: [0, 0, 0], densities: [densities, densities, densities] };
  }

  private stepped(state: Saved): Saved {
    const { firstStep, stepsPerDecade, solute } = this.context.options;
    const times = [state.times[1], state.times[2], firstStep * pow(10, state.steps / stepsPerDecade)] as const;
    const [, before, now] = state.densities;
    const stepBy = ([early, middle, lead]: Three<number>): Float64Array | undefined =>
      this.grid.implicitStep(lead, weightedSum([early, middle, 0], [before, now, now]), solute, 2 * now[0] - before[0]);
    // Where the monomers collapse within a step, second order would take them below 0. First order cannot.
    const next = stepBy(backwardWeights(times)) ?? stepBy(backwardWeights([times[1], times[1], times[2]]));
    if (!next) {
      throw new InputError(
        `At τ = ${(state.origin + times[2]).toPrecision(3)}, no level of monomers conserves the solute. Use more steps, or a shorter "firstStep".`,
        ['stepsPerDecade'],
      );
    }
    this.steps++;
    return { ...state, steps: state.steps + 1, times, densities: [before, now, next] };
  }
}

export const clusterDynamics = defineSystem({
  name: 'cluster-dynamics',
  role: 'dynamics',
  description: 'The Becker–Döring equations, from nucleation to coarsening.',
  options,
  create: (context) => new ClusterDynamics(context),
});
