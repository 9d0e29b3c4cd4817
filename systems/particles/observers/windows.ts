import { z } from 'zod';
import { InputError } from '../../../engine/errors.js';
import { addPoint, emptyFit, slopeOf } from '../../../engine/numerics/line-fit.js';
import { tidy } from '../../../engine/schedule/clock.js';
import type { Sample, SystemContext } from '../../../engine/schedule/system.js';
import type { Component } from '../../../engine/world/population.js';
import type { ParticleModel } from '../model.js';

export const windowsOption = z
  .array(z.number().positive())
  .max(32)
  .describe('Lags for the mean square displacement, each a multiple of the interval between samples.');

const FIELDS = { x: 'float64', y: 'float64', z: 'float64', group: 'uint8' } as const;

/** Where each particle was at one time, and in which of an observer's groups; 0 for none. */
export class Origin {
  private readonly origin: Component<typeof FIELDS>;

  constructor(
    private readonly model: ParticleModel,
    context: SystemContext,
    name: string,
  ) {
    this.origin = context.addComponent(name, FIELDS);
  }

  get groups(): Uint8Array {
    return this.origin.group;
  }

  mark(groups: Uint8Array): void {
    for (const axis of ['x', 'y', 'z'] as const) this.origin[axis].set(this.model.particle[axis]);
    this.groups.set(groups);
  }

  /** Adds to each group's count of particles, and to its sum of their squared displacements. */
  addTo(sums: Sums[]): void {
    const [from, to, { groups }] = [this.origin, this.model.particle, this];
    for (let particle = 0; particle < groups.length; particle++) {
      if (groups[particle] === 0) continue;
      const [x, y, z] = [
        to.x[particle] - from.x[particle],
        to.y[particle] - from.y[particle],
        to.z[particle] - from.z[particle],
      ];
      sums[groups[particle] - 1].count++;
      sums[groups[particle] - 1].squares += x * x + y * y + z * z;
    }
  }
}

export interface Sums {
  count: number;
  squares: number;
}

export interface SavedWindows {
  /** By window: when its present one opened, and its sums by group. */
  windows: { opened: number | null; sums: Sums[] }[];
  /** A lag that the samples have stepped over. */
  missed: number | null;
}

/** Mean square displacements by group, over consecutive windows of several lengths after `relax`. */
export class Windows {
  readonly lags: readonly number[];
  readonly origins: Origin[];
  state: SavedWindows;

  constructor(
    private readonly model: ParticleModel,
    private readonly context: SystemContext<{ windows: number[] }>,
    name: string,
    groups: number,
  ) {
    this.lags = context.options.windows;
    if (new Set(this.lags).size < this.lags.length) throw new InputError('Each must be different.', ['windows']);
    this.origins = this.lags.map((_, window) => new Origin(model, context, `${name}${window}`));
    const empty = (): Sums[] => Array.from({ length: groups }, () => ({ count: 0, squares: 0 }));
    this.state = { windows: this.lags.map(() => ({ opened: null, sums: empty() })), missed: null };
  }

  configure(): void {
    if (String(this.context.options.windows) !== String(this.lags))
      throw new InputError('They cannot change during a run.', ['windows']);
  }

  /** Closes the windows that end at this sample, and opens the next with these groups. */
  advance({ time, relaxed }: Sample, groups: Uint8Array): void {
    for (const [nth, window] of relaxed ? this.state.windows.entries() : []) {
      const due = tidy((window.opened ?? time) + this.lags[nth]);
      if (window.opened !== null && time < due) continue;
      if (time === due) this.origins[nth].addTo(window.sums);
      else if (window.opened !== null) this.state.missed = this.lags[nth];
      window.opened = time;
      this.origins[nth].mark(groups);
    }
  }

  /** Over these groups together, which count from 1. */
  meanSquare(window: number, ...groups: number[]): number {
    const sums = groups.map((group) => this.state.windows[window].sums[group - 1]);
    return sums.reduce((sum, { squares }) => sum + squares, 0) / sums.reduce((sum, { count }) => sum + count, 0);
  }

  /** The slope of the mean square against the lag, over 2d. With one lag, the line goes through the origin. */
  diffusion(...groups: number[]): number {
    const fit = emptyFit();
    if (this.lags.length === 1) addPoint(fit, 0, 0);
    for (const [window, lag] of this.lags.entries()) addPoint(fit, lag, this.meanSquare(window, ...groups));
    return slopeOf(fit) / (2 * this.model.box.dimensions);
  }

  warnings(): string[] {
    const { missed } = this.state;
    return missed === null
      ? []
      : [`Some windows of ${missed} were left out, because no sample fell at their end. Sample "every" divisor of it.`];
  }
}
