import { InputError } from '../../../engine/errors.js';
import { justAfter } from '../../../engine/schedule/clock.js';
import { defineSystem, type Effort, type System, type SystemContext } from '../../../engine/schedule/system.js';
import { byAxis } from '../../../engine/space/geometry.js';
import type { Grid } from '../../../engine/space/grid.js';
import type { Component, Population } from '../../../engine/world/population.js';
import { periodicGrid } from '../../fields/grid.js';
import { steady } from '../../steady.js';
import { GrowthClock, NucleationRate, type ProcessOptions, processOptions, stepsTo } from './process.js';
import { Territories } from './territories.js';

/** Candidates come this much faster than the greatest rate seen on the grid, to cover what lies between cells and times. */
const HEADROOM = 2;
const CANDIDATES_BETWEEN_CLOCK_READINGS = 64;
const FIELDS = { born: 'float64', x: 'float64', y: 'float64', z: 'float64', size: 'float64' } as const;

interface Saved {
  /** The time steps begun, and the rate per volume at which candidates come in the last. */
  readonly steps: number;
  readonly bound: number;
  /** The time of the next candidate; or, if that is past the step, of none. */
  readonly next: number;
}

/** The stochastic twin of the time cone. Candidates come evenly, and each is kept in proportion to the rate at its place and time. */
export class Grains implements System {
  readonly independent = true;
  readonly configure: () => void;
  readonly clock: GrowthClock;
  readonly grains: Population<typeof FIELDS>;
  /** Each cell's grain, by its id; 0 if it is not transformed. */
  readonly owner: Component<{ grain: 'int32' }>;
  private readonly geometry: Grid;
  private readonly rate: NucleationRate;
  private territories: Territories;
  private state: Saved = { steps: 0, bound: 0, next: Number.MAX_VALUE };
  private candidates = 0;

  constructor(private readonly context: SystemContext<ProcessOptions>) {
    this.geometry = periodicGrid(context);
    this.configure = steady(context);
    this.rate = new NucleationRate(context.options, this.geometry);
    this.clock = new GrowthClock(context.options);
    this.owner = context.addComponent('owner', { grain: 'int32' });
    this.grains = context.addPopulation('grain', FIELDS);
    this.territories = new Territories(this.geometry);
  }

  advance(_: number, to: number, deadline: number): number {
    const { timeStep } = this.context.options;
    let end = to;
    for (;;) {
      const { steps, next } = this.state;
      if (next <= Math.min(end, steps * timeStep)) {
        this.tryCandidate();
        const isLate = ++this.candidates % CANDIDATES_BETWEEN_CLOCK_READINGS === 0 && performance.now() >= deadline;
        if (isLate) end = Math.min(end, justAfter(next));
      } else if (steps < stepsTo(end, timeStep)) this.beginStep();
      else break;
    }
    this.publish(this.clock.distanceAt(end));
    return end;
  }

  effort(): Effort {
    return { work: this.territories.nuclei.length, unit: 'events' };
  }

  save(): Saved {
    return this.state;
  }

  restore(state: Saved): void {
    const { born, x, y, z } = this.grains.component;
    this.state = state;
    this.territories = new Territories(this.geometry);
    for (const grain of this.grains.entities())
      this.territories.add({ position: [x[grain], y[grain], z[grain]], delay: this.clock.distanceAt(born[grain]) });
  }

  private beginStep(): void {
    const { steps } = this.state;
    const { timeStep } = this.context.options;
    const greatest = (share: number): number =>
      this.rate.field((steps + share) * timeStep).reduce((most, rate) => Math.max(most, rate));
    const bound = HEADROOM * Math.max(...[0, 0.5, 1].map(greatest));
    this.state = { steps: steps + 1, bound, next: this.candidateAfter(steps * timeStep, bound) };
  }

  private candidateAfter(time: number, bound: number): number {
    const { cells, cellVolume } = this.geometry;
    return bound > 0 ? time + this.context.random.exponential() / (bound * cells * cellVolume) : Number.MAX_VALUE;
  }

  private tryCandidate(): void {
    const { territories, grains } = this;
    const { random } = this.context;
    const { bound, next: time } = this.state;
    const position = byAxis((axis) => random.uniform() * (this.geometry.size[axis] ?? 0));
    const rate = this.rate.at(position, time);
    if (rate > bound) {
      throw new InputError(
        `It is ${rate} at t = ${time}, over twice what the cells show in that step. Use more cells, or a shorter "timeStep".`,
        ['nucleationRate'],
      );
    }
    const nucleus = { position, delay: this.clock.distanceAt(time) };
    if (random.uniform() * bound < rate && !territories.isCovered(nucleus)) {
      territories.add(nucleus);
      const grain = grains.spawn(territories.nuclei.length);
      const { born, x, y, z } = grains.component;
      [born[grain], x[grain], y[grain], z[grain]] = [time, ...position];
    }
    this.state = { ...this.state, next: this.candidateAfter(time, bound) };
  }

  private publish(distance: number): void {
    const { arrivals, owners, nuclei } = this.territories;
    const { id, size } = this.grains.component;
    const cells = new Int32Array(nuclei.length + 1);
    for (let cell = 0; cell < owners.length; cell++) {
      this.owner.grain[cell] = arrivals[cell] <= distance ? owners[cell] : 0;
      cells[this.owner.grain[cell]]++;
    }
    for (const grain of this.grains.entities()) size[grain] = cells[id[grain]] * this.geometry.cellVolume;
  }
}

export const grains = defineSystem({
  name: 'grains',
  role: 'dynamics',
  description: 'Nuclei appear as a Poisson process, and grow as balls until they meet. Each is an entity.',
  options: processOptions,
  create: (context) => new Grains(context),
});
