// What the theory and its stochastic twin share: where and when nuclei appear, and how far they have grown.
import { z } from 'zod';
import { InputError } from '../../../engine/errors.js';
import { lastUpTo } from '../../../engine/numerics/roots.js';
import { functionOption, readFunction, type UserFunction } from '../../../engine/scenario/function.js';
import { AXES, type Triple } from '../../../engine/space/geometry.js';
import type { Grid } from '../../../engine/space/grid.js';

const VARIABLES = [...AXES, 't'];
const MOST_CLOCK_STEPS = 1e7;

export const processOptions = z.object({
  nucleationRate: functionOption(VARIABLES).describe('α: nuclei per volume and time, in what is not yet transformed.'),
  growthSpeed: functionOption(['t']).describe('ρ: the speed of every front.'),
  clockStep: z.number().positive().describe('The speed is sampled at this interval, to integrate it.'),
  timeStep: z.number().positive().describe('The rate and the speed must be smooth over this time.'),
});

export type ProcessOptions = z.output<typeof processOptions>;

/** The steps that reach a time. One that is only begun by rounding does not count. */
export function stepsTo(time: number, step: number): number {
  return Math.ceil((time / step) * (1 - 1e-12));
}

/** The growth distance R(t) = ∫ρ dt, by the trapezoid rule, and linear between its samples. */
export class GrowthClock {
  private readonly speed: UserFunction;
  private readonly step: number;
  private readonly distances = [0];

  constructor({ growthSpeed, clockStep }: Pick<ProcessOptions, 'growthSpeed' | 'clockStep'>) {
    this.speed = readFunction(growthSpeed, ['t'], ['growthSpeed']);
    this.step = clockStep;
    this.speedAt(0);
  }

  speedAt(time: number): number {
    const speed = this.speed.at([time]);
    if (speed >= 0) return speed;
    throw new InputError(`It is ${speed} at t = ${time}. Grains cannot shrink, so keep it at 0 or more.`, [
      'growthSpeed',
    ]);
  }

  distanceAt(time: number): number {
    const { distances, step } = this;
    const end = stepsTo(time, step);
    if (end > MOST_CLOCK_STEPS)
      throw new InputError(`Reaching t = ${time} takes ${end} of these. Make it longer.`, ['clockStep']);
    for (let next = distances.length; next <= end; next++)
      distances.push(distances[next - 1] + (step * (this.speedAt((next - 1) * step) + this.speedAt(next * step))) / 2);
    return end && distances[end] + (distances[end] - distances[end - 1]) * (time / step - end);
  }

  /** For a distance below one that `distanceAt` has given. */
  timeAt(distance: number): number {
    const { distances, step } = this;
    const below = Math.min(lastUpTo(distances, distance), distances.length - 2);
    return distance && step * (below + (distance - distances[below]) / (distances[below + 1] - distances[below]));
  }
}

export class NucleationRate {
  readonly isUniform: boolean;
  readonly isSteady: boolean;
  private readonly rate: UserFunction;
  private last?: { time: number; field: Float64Array };

  constructor(
    { nucleationRate }: ProcessOptions,
    private readonly grid: Grid,
  ) {
    this.rate = readFunction(nucleationRate, VARIABLES, ['nucleationRate']);
    this.isUniform = !AXES.slice(0, grid.dimensions).some(this.rate.uses);
    this.isSteady = !this.rate.uses('t');
    this.field(0);
  }

  at(position: Triple, time: number): number {
    const rate = this.rate.at([position[0], position[1], position[2], time]);
    if (rate >= 0) return rate;
    const place = position.slice(0, this.grid.dimensions).join(', ');
    throw new InputError(`It is ${rate} at (${place}) and t = ${time}. Keep it at 0 or more.`, ['nucleationRate']);
  }

  /** At each cell's centre. It must not be changed. */
  field(time: number): Float64Array {
    const { grid, last } = this;
    if (last && (this.isSteady || last.time === time)) return last.field;
    const field = new Float64Array(grid.cells);
    if (this.isUniform) field.fill(this.at([0, 0, 0], time));
    else for (let cell = 0; cell < grid.cells; cell++) field[cell] = this.at(grid.positionOf(cell), time);
    this.last = { time, field };
    return field;
  }
}
