import { besselJ } from '../../../engine/numerics/bessel.js';
import { fieldOf, modesOf, wavenumber } from '../../../engine/numerics/fourier.js';
import { gaussRule, PANEL_PHASE } from '../../../engine/numerics/quadrature.js';
import type { Grid } from '../../../engine/space/grid.js';
import { type GrowthClock, type NucleationRate, stepsTo } from './process.js';

/** The Fourier transform of a round shape of this radius. */
export type Shape = (wavenumber: number, radius: number) => number;

/** By dimension, from 1. */
export const BALLS: readonly Shape[] = [
  (k, r) => (k ? (2 * Math.sin(k * r)) / k : 2 * r),
  (k, r) => (k ? (2 * Math.PI * r * besselJ(1, k * r)) / k : Math.PI * r * r),
  (k, r) => {
    const z = k * r;
    return (
      4 * Math.PI * r ** 3 * (z < 0.03 ? 1 / 3 - z ** 2 / 30 + z ** 4 / 840 : (Math.sin(z) - z * Math.cos(z)) / z ** 3)
    );
  },
];

/** A circle, by its angle. */
export const CIRCLE: Shape = (k, r) => 2 * Math.PI * besselJ(0, k * r);

/** The rate's past modes are kept up to so many bytes, and beyond that are worked out again each time. */
const KEPT_BYTES = 2 ** 28;

/** Sums all earlier nucleation over a shape that has grown since: ∫ shape(k, R(t) − R(s)) α̂(k, s) ds, mode by mode. */
export class History {
  /** The different lengths of the wavevectors, and each mode's place among them. */
  private readonly wavenumbers: number[];
  private readonly shells: Int32Array;
  private readonly kept = new Map<number, Float64Array>();

  constructor(
    private readonly grid: Grid,
    private readonly rate: NucleationRate,
    private readonly clock: GrowthClock,
    private readonly timeStep: number,
  ) {
    const places = new Map<number, number>();
    this.shells = new Int32Array(rate.isUniform ? 1 : grid.cells).map((_, mode) => {
      const indices = grid.lattice.coordinates(mode);
      const length = Math.hypot(
        ...grid.spacing.map((spacing, axis) => wavenumber(indices[axis], grid.counts[axis]) / spacing),
      );
      if (!places.has(length)) places.set(length, places.size);
      return places.get(length) as number;
    });
    this.wavenumbers = [...places.keys()];
  }

  sum(shape: Shape, time: number): Float64Array {
    const { grid, rate, clock, wavenumbers } = this;
    const reach = clock.distanceAt(time);
    const [modes, weights] = [new Float64Array(2 * this.shells.length), new Float64Array(wavenumbers.length)];
    for (const [moment, weight, isLasting] of this.pointsUpTo(time)) {
      const radius = reach - clock.distanceAt(moment);
      for (let shell = 0; shell < weights.length; shell++) weights[shell] += weight * shape(wavenumbers[shell], radius);
      if (!rate.isSteady) this.spend(weights, this.modesAt(moment, isLasting), modes);
    }
    if (rate.isSteady) this.spend(weights, this.modesAt(0, true), modes);
    return rate.isUniform ? new Float64Array(grid.cells).fill(modes[0]) : fieldOf(modes, grid.counts);
  }

  /** Each time step has enough panels for the shortest wave. The points of all but the last step recur at later times. */
  private *pointsUpTo(time: number): Generator<[moment: number, weight: number, isLasting: boolean]> {
    const { clock, timeStep } = this;
    const highest = this.wavenumbers.reduce((most, each) => Math.max(most, each));
    const steps = stepsTo(time, timeStep);
    for (let step = 1; step <= steps; step++) {
      const [from, to] = [(step - 1) * timeStep, step < steps ? step * timeStep : time];
      const phase = highest * (clock.distanceAt(to) - clock.distanceAt(from));
      for (const point of gaussRule(from, to, 1 + Math.floor(phase / PANEL_PHASE))) yield [...point, step < steps];
    }
  }

  private modesAt(moment: number, isLasting: boolean): Float64Array {
    const { grid, rate, kept } = this;
    if (rate.isUniform) return Float64Array.of(rate.at([0, 0, 0], moment), 0);
    const modes = kept.get(moment) ?? modesOf(rate.field(moment), grid.counts);
    if (isLasting && kept.size * modes.byteLength < KEPT_BYTES) kept.set(moment, modes);
    return modes;
  }

  /** Adds the weighted modes to a sum, and clears the weights. */
  private spend(weights: Float64Array, modes: Float64Array, sum: Float64Array): void {
    for (let part = 0; part < sum.length; part++) sum[part] += weights[this.shells[part >> 1]] * modes[part];
    weights.fill(0);
  }
}
