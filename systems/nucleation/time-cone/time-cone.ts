import { z } from 'zod';
import { defineSystem, type System, type SystemContext } from '../../../engine/schedule/system.js';
import type { Component } from '../../../engine/world/population.js';
import { periodicGrid } from '../../fields/grid.js';
import { steady } from '../../steady.js';
import { BALLS, History, type Shape } from './history.js';
import { GrowthClock, NucleationRate, processOptions } from './process.js';
import { type SavedWaves, Waves } from './waves.js';

/** A dip below 0 of less than this share of the greatest u is not worth a warning. */
const HARMLESS_DIP = 1e-6;

const options = processOptions.extend({
  method: z.enum(['fourier', 'wave']).default('fourier'),
  growthStep: z
    .number()
    .positive()
    .optional()
    .describe("The wave solver's step, as a growth distance. By default, half a cell."),
});

interface Saved {
  readonly waves?: SavedWaves;
  readonly dip: number;
}

/** Cahn's time cone: u is the expected number of nuclei that could have reached a point, and 1 − e^(−u) the chance that one has. */
export class TimeCone implements System {
  readonly independent = true;
  readonly configure: () => void;
  readonly clock: GrowthClock;
  readonly cone: Component<{ transformed: 'float64'; extended: 'float64' }>;
  private readonly history: History;
  private readonly ball: Shape;
  private readonly waves?: Waves;
  /** How far the solver's u is below 0 now, over its greatest value. */
  private dip = 0;

  constructor(context: SystemContext<z.output<typeof options>>) {
    const geometry = periodicGrid(context);
    const { method, timeStep, growthStep = Math.min(...geometry.spacing) / 2 } = context.options;
    const rate = new NucleationRate(context.options, geometry);
    this.configure = steady(context);
    this.clock = new GrowthClock(context.options);
    this.cone = context.addComponent('cone', { transformed: 'float64', extended: 'float64' });
    this.history = new History(geometry, rate, this.clock, timeStep);
    this.ball = BALLS[geometry.dimensions - 1];
    if (method === 'wave') this.waves = new Waves(geometry, rate, this.clock, this.history, growthStep);
  }

  advance(from: number, to: number, deadline: number): number {
    const { waves, cone } = this;
    const time = waves?.advance(from, to, deadline) ?? to;
    const extended = waves?.extendedAt(time) ?? this.history.sum(this.ball, time);
    let [least, most] = [0, Number.MIN_VALUE];
    for (const [cell, value] of extended.entries()) {
      [least, most] = [Math.min(least, value), Math.max(most, value)];
      cone.extended[cell] = Math.max(0, value);
      cone.transformed[cell] = -Math.expm1(-cone.extended[cell]);
    }
    this.dip = Math.abs(least) / most;
    return time;
  }

  warnings(): string[] {
    const dip = this.dip.toPrecision(2);
    return this.dip > HARMLESS_DIP
      ? [`u dips below 0 by ${dip} of its greatest value, and is set to 0 there. The rate is too rough for the grid.`]
      : [];
  }

  save(): Saved {
    return { waves: this.waves?.state, dip: this.dip };
  }

  restore({ waves, dip }: Saved): void {
    if (this.waves && waves) this.waves.state = waves;
    this.dip = dip;
  }
}

export const timeCone = defineSystem({
  name: 'time-cone',
  role: 'dynamics',
  description: 'The probability that each point is transformed, when nuclei appear at random and grow as balls.',
  options,
  create: (context) => new TimeCone(context),
});
