// Backward differences of orders 1 to 5 with steps that follow the error, for equations F(t, y, dq/dt) = 0, where q(t, y) is what is
// stored: amounts, volumes, or just y. The formula acts on q, so whatever the equations conserve, each step conserves too.
// A step depends only on the `History`, which is plain data.
import { InputError } from '../errors.js';
import { jacobianSolver, type Pattern } from './bordered.js';
import { lagrangeWeights } from './stepping.js';
import { addScaled } from './vectors.js';

/** By order: the most that a step may grow. Higher orders are stable only if it grows slowly. */
const GROWTH = [0, 4, 2, 1.5, 1.25, 1.15];
const SAFETY = 0.8;
const NUDGE = 3e-8;
/** Newton's method ends with a correction of this share of the tolerance. */
const CONVERGED = 0.02;
/** The first steps are too short to need an estimate of their error. They take any jump that the first state calls for. */
const BLIND_STEPS = 2;

export interface Unknown {
  /** Below this size, its error counts absolutely. */
  readonly scale: number;
  /** An `algebraic` one follows from the others at once, so it has no error of its own. A `loose` one need not even converge. */
  readonly kind?: 'algebraic' | 'loose';
}

export interface ImplicitEquations {
  readonly unknowns: readonly Unknown[];
  /** By default, any equation may depend on any unknown. */
  readonly pattern?: Pattern;
  stored(time: number, values: Float64Array): Float64Array;
  residual(time: number, values: Float64Array, rates: Float64Array): Float64Array;
}

export interface Point {
  /** Since the origin, so that the first steps can be as short as they need to be. */
  readonly elapsed: number;
  readonly values: Float64Array;
  readonly stored: Float64Array;
}

export interface History {
  readonly origin: number;
  readonly steps: number;
  /** The newest first. */
  readonly points: readonly Point[];
  /** That of the last step; and the order and the length to try next. */
  readonly order: number;
  readonly next: { readonly order: number; readonly length: number };
}

export interface Moment {
  readonly time: number;
  readonly values: Float64Array;
  readonly stored: Float64Array;
  /** Of what is stored. They are NaN before the first step. */
  readonly rates: Float64Array;
}

/** No step is short enough. `reason` is the last complaint that the equations had, if any. */
export class StepFailure extends Error {
  constructor(readonly reason?: InputError) {
    super('No step converges');
  }
}

export function startHistory(
  equations: ImplicitEquations,
  origin: number,
  values: Float64Array,
  firstStep: number,
): History {
  return {
    origin,
    steps: 0,
    points: [{ elapsed: 0, values, stored: equations.stored(origin, values) }],
    order: 0,
    next: { order: 1, length: firstStep },
  };
}

/** Σ weight × point, as differences from the first, so that what does not change comes out exactly. */
function combined(
  points: readonly Point[],
  part: 'values' | 'stored',
  weights: readonly number[],
  total: 0 | 1,
): Float64Array {
  const first = points[0][part];
  const sum = total ? first.slice() : new Float64Array(first.length);
  for (let nth = 1; nth < points.length; nth++) {
    const other = points[nth][part];
    for (let at = 0; at < sum.length; at++) sum[at] += weights[nth] * (other[at] - first[at]);
  }
  return sum;
}

function weightsAt(points: readonly Point[], elapsed: number): ReturnType<typeof lagrangeWeights> {
  return lagrangeWeights(
    points.map((point) => point.elapsed),
    elapsed,
  );
}

/** Within the last step. */
export function momentAt({ origin, points, order }: History, elapsed: number): Moment {
  const used = points.slice(0, order + 1);
  const { values, slopes } = weightsAt(used, elapsed);
  const rates = combined(used, 'stored', slopes, 0);
  return {
    time: origin + elapsed,
    values: combined(used, 'values', values, 1),
    stored: combined(used, 'stored', values, 1),
    rates: order ? rates : rates.fill(Number.NaN),
  };
}

export class StiffStepper {
  private reason?: InputError;

  constructor(
    private readonly equations: ImplicitEquations,
    private readonly tolerance: number,
  ) {}

  /** One step, which ends no later than this long after the origin. */
  step(history: History, latest: number): History {
    const { steps, origin, points } = history;
    const [last] = points;
    const isBlind = steps < BLIND_STEPS;
    // The first state may be out of line with the rest.
    const smooth = points.slice(0, Math.max(1, steps));
    let { order, length } = history.next;
    this.reason = undefined;
    for (let failures = 0; failures < (isBlind ? 6 : 40) && length > 4 * Number.EPSILON * last.elapsed; failures++) {
      const left = latest - last.elapsed;
      const elapsed = length >= left ? latest : last.elapsed + Math.min(length, left / 2);
      const predicted = (own: number): Float64Array =>
        combined(smooth.slice(0, own + 1), 'values', weightsAt(smooth.slice(0, own + 1), elapsed).values, 1);
      const point = this.solve(origin, points.slice(0, order), elapsed, predicted(order), isBlind ? 60 : 8);
      const taken = elapsed - last.elapsed;
      /** By how much a step of an order could be longer than this one, as its prediction's miss tells. */
      const room = (own: number): number => {
        const miss = this.norm(addScaled(predicted(own), -1, point?.values ?? []), last.values, false);
        return ((miss * taken) / (elapsed - smooth[own].elapsed)) ** (-1 / (own + 1));
      };
      if (point && (isBlind || room(order) >= 1)) {
        const tried = isBlind
          ? []
          : [order, order + 1, order - 1].filter(
              (own) => own === order || (steps % 3 === 0 && own >= 1 && own < Math.min(GROWTH.length, smooth.length)),
            );
        const choices = tried.map((own) => ({ order: own, length: taken * Math.min(GROWTH[own], SAFETY * room(own)) }));
        const next = choices.reduce(
          (best, choice) => (choice.length > best.length ? choice : best),
          choices[0] ?? { order, length: taken },
        );
        return { origin, steps: steps + 1, points: [point, ...points].slice(0, GROWTH.length + 1), order, next };
      }
      length = taken * (point ? Math.max(0.1, SAFETY * room(order)) : isBlind ? 0.01 : 0.25);
      if (failures > 0) order = Math.max(1, order - 1);
    }
    throw new StepFailure(this.reason);
  }

  /** In units of the tolerance. It is NaN if any part is. */
  private norm(change: Float64Array, values: Float64Array, withAlgebraic: boolean): number {
    let largest = 0;
    for (let at = 0; at < change.length; at++) {
      const { scale, kind } = this.equations.unknowns[at];
      largest = Math.max(
        largest,
        !kind || (withAlgebraic && kind === 'algebraic')
          ? Math.abs(change[at]) / (scale + Math.abs(values[at]))
          : 0 * change[at],
      );
    }
    return largest / this.tolerance;
  }

  /** Newton's method, with a new Jacobian whenever it slows down. A trial state that the equations refuse only fails the step. */
  private solve(
    origin: number,
    before: readonly Point[],
    elapsed: number,
    values: Float64Array,
    mostIterations: number,
  ): Point | undefined {
    const { equations } = this;
    const time = origin + elapsed;
    const [lead, ...others] = lagrangeWeights([elapsed, ...before.map((point) => point.elapsed)], elapsed).slopes;
    const past = combined(before, 'stored', others, 0);
    const residual = (trial: Float64Array): Float64Array => {
      const rates = equations.stored(time, trial);
      for (let at = 0; at < rates.length; at++) rates[at] = lead * (rates[at] - before[0].stored[at]) + past[at];
      return equations.residual(time, trial, rates);
    };
    let solveLinear: ((rightSide: Float64Array) => Float64Array) | undefined;
    try {
      for (let iteration = 0, earlier = Number.POSITIVE_INFINITY; iteration < mostIterations; iteration++) {
        const base = residual(values);
        solveLinear ??= jacobianSolver(
          residual,
          values,
          base,
          values.map((value, at) => NUDGE * (Math.abs(value) + equations.unknowns[at].scale)),
          equations.pattern ?? { banded: 0, reach: 0, watched: [] },
        );
        const correction = solveLinear(base);
        const size = this.norm(correction, values, true);
        if (!Number.isFinite(size)) break;
        // No unknown changes by more than a third of its size at once.
        addScaled(values, -Math.min(1, 1 / (3 * size * this.tolerance)), correction);
        if (size < CONVERGED && iteration > 0) return { elapsed, values, stored: equations.stored(time, values) };
        if (size > earlier / 10 || size * this.tolerance > 0.01) solveLinear = undefined;
        earlier = size;
      }
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.reason = error;
    }
    return undefined;
  }
}

/** dy/dt = f(t, y). */
export function ordinary(
  scales: readonly number[],
  slopes: (time: number, values: Float64Array) => ArrayLike<number>,
): ImplicitEquations {
  return {
    unknowns: scales.map((scale) => ({ scale })),
    stored: (_, values) => values.slice(),
    residual: (time, values, rates) => addScaled(rates, -1, slopes(time, values)),
  };
}
