// With the growth distance τ as the clock, and F = α/ρ, the cone's integral obeys wave equations (Liu and Yamamoto):
//
//     □U = 2F in one dimension;  □U = U₁ in two, with U₁ the past F on circles;  □U₁ = 4πF and □U = 2U₁ in three.
import { InputError } from '../../../engine/errors.js';
import { interpolationWeights, type Three, weightedSum } from '../../../engine/numerics/stepping.js';
import { ringSolver } from '../../../engine/numerics/tridiagonal.js';
import { tidy } from '../../../engine/schedule/clock.js';
import { lineOf } from '../../../engine/space/geometry.js';
import type { Grid } from '../../../engine/space/grid.js';
import { CIRCLE, type History } from './history.js';
import { type GrowthClock, type NucleationRate, stepsTo } from './process.js';

/** η, the weight of the new state in the Laplacian. From ¼ up, any step is stable. */
const IMPLICITNESS = 0.25;

export interface SavedWaves {
  readonly steps: number;
  /** For each equation, with U last: its field at the last three steps. */
  readonly fields: readonly Three<Float64Array>[];
}

export class Waves {
  state: SavedWaves = { steps: 0, fields: [] };

  constructor(
    private readonly grid: Grid,
    private readonly rate: NucleationRate,
    private readonly clock: GrowthClock,
    private readonly history: History,
    private readonly step: number,
  ) {}

  /** Takes the steps that reach a time. Past the deadline, it stops at an earlier time after `from`, which it returns. */
  advance(from: number, to: number, deadline: number): number {
    const { clock, step } = this;
    for (const steps = stepsTo(clock.distanceAt(to), step); this.state.steps < steps; ) {
      const time = clock.timeAt(this.state.steps * step);
      const stop = tidy(time * (1 - 1e-9));
      if (performance.now() >= deadline && stop > from && stepsTo(clock.distanceAt(stop), step) === this.state.steps)
        return stop;
      this.takeStep(time);
    }
    return to;
  }

  /** Within the last step. */
  extendedAt(time: number): Float64Array {
    const { steps, fields } = this.state;
    if (steps === 0) return new Float64Array(this.grid.cells);
    const weights = interpolationWeights([steps - 2, steps - 1, steps], this.clock.distanceAt(time) / this.step);
    return weightedSum(weights, fields[fields.length - 1]);
  }

  private takeStep(time: number): void {
    const { steps, fields } = this.state;
    const first = this.stepped(fields[0], this.sourceAt(time));
    const second =
      this.grid.dimensions === 3 &&
      this.stepped(
        fields[1],
        first[1].map((value) => 2 * value),
      );
    this.state = { steps: steps + 1, fields: second ? [first, second] : [first] };
  }

  private sourceAt(time: number): Float64Array {
    const { dimensions } = this.grid;
    if (dimensions === 2) return this.history.sum(CIRCLE, time);
    const speed = this.clock.speedAt(time);
    if (speed === 0)
      throw new InputError(`It is 0 at t = ${time}, which only the method fourier allows.`, ['growthSpeed']);
    return this.rate.field(time).map((rate) => ((dimensions === 1 ? 2 : 4 * Math.PI) * rate) / speed);
  }

  /** Π(1 − rηδ²) W = rΣδ²U + Δτ²Q, and U⁺ = 2U − U⁻ + W. A field starts from rest, so that U⁺ = U⁻ = ½Δτ²Q. */
  private stepped(field: Three<Float64Array> | undefined, source: Float64Array): Three<Float64Array> {
    const { grid, step } = this;
    const change = source.map((value) => step * step * value);
    if (!field) return [change.map((value) => value / 2), change.map(() => 0), change.map((value) => value / 2)];
    const [, before, now] = field;
    const axes = grid.spacing.flatMap((spacing, axis) =>
      grid.counts[axis] > 1 ? [{ axis, ratio: (step / spacing) ** 2 }] : [],
    );
    for (const { axis, ratio } of axes) {
      const length = grid.counts[axis];
      this.alongLines(axis, (start, stride) => {
        for (let place = 0; place < length; place++) {
          const beside =
            now[start + ((place + 1) % length) * stride] + now[start + ((place + length - 1) % length) * stride];
          change[start + place * stride] += ratio * (beside - 2 * now[start + place * stride]);
        }
      });
    }
    for (const { axis, ratio } of axes) {
      const line = new Float64Array(grid.counts[axis]);
      const solve = ringSolver(line.length, 1 + 2 * ratio * IMPLICITNESS, -ratio * IMPLICITNESS);
      this.alongLines(axis, (start, stride) => {
        for (let place = 0; place < line.length; place++) line[place] = change[start + place * stride];
        solve(line);
        for (let place = 0; place < line.length; place++) change[start + place * stride] = line[place];
      });
    }
    return [before, now, weightedSum([-1, 2, 1], [before, now, change])];
  }

  private alongLines(axis: number, visit: (start: number, stride: number) => void): void {
    const { cells, counts } = this.grid;
    for (let nth = 0; nth < cells / counts[axis]; nth++) visit(...lineOf(counts, axis, nth));
  }
}
