import { Banded } from '../../../engine/numerics/banded.js';
import { addScaled, dot, largestMagnitude } from '../../../engine/numerics/vectors.js';
import { SYSTEMS } from './crystal.js';

const MOST_ITERATIONS = 200;
/** Of the step's strain. */
const CONVERGED = 1e-6;

export interface Flow {
  /** Twice the shear modulus, and the step's length in seconds. */
  readonly stiffness: number;
  readonly duration: number;
  /** No system needs more overstress than this, and no iteration takes one far beyond it. */
  readonly ceiling: number;
  rateAt(overstress: number): [rate: number, slope: number];
}

/**
 * Euler's backward step for one grain: finds the stress at which its elastic strain and its slips add up to the given strain.
 * That is the minimum of a convex function. The stress is replaced. Returns the slips; nothing if Newton's method fails.
 */
export function returnMap(
  stress: Float64Array,
  strain: readonly number[],
  resistances: readonly number[],
  { stiffness, duration, ceiling, rateAt }: Flow,
): Float64Array | undefined {
  const trial = addScaled(stress.slice(), stiffness, strain);
  const [slips, residual] = [new Float64Array(SYSTEMS.length), new Float64Array(5)];
  const enough = CONVERGED * largestMagnitude(strain);
  let last = { change: new Float64Array(5), descent: 0 };
  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    const hessian = new Banded(5, 4);
    for (let row = 0; row < 5; row++) {
      residual[row] = (trial[row] - stress[row]) / stiffness;
      hessian.add(row, row, 1 / stiffness);
    }
    for (let nth = 0; nth < SYSTEMS.length; nth++) {
      const { schmid } = SYSTEMS[nth];
      const resolved = dot(stress, schmid);
      const [rate, slope] = rateAt(Math.abs(resolved) - resistances[nth]);
      slips[nth] = Math.sign(resolved) * rate * duration;
      addScaled(residual, -slips[nth], schmid);
      for (let row = 0; row < 5 && slope > 0; row++)
        for (let column = 0; column < 5; column++)
          hessian.add(row, column, duration * slope * schmid[row] * schmid[column]);
    }
    if (largestMagnitude(residual) < enough) return slips;
    // A step that has gone well past the least value along its line is taken back by half.
    if (dot(residual, last.change) < -last.descent / 2) {
      last = { change: last.change.map((part) => part / 2), descent: last.descent / 2 };
      addScaled(stress, -1, last.change);
      continue;
    }
    const change = hessian.factor().solve(residual.slice());
    let share = 1;
    for (let nth = 0; nth < SYSTEMS.length; nth++) {
      const rise = dot(change, SYSTEMS[nth].schmid);
      const ahead = Math.sign(rise) * dot(stress, SYSTEMS[nth].schmid);
      share = Math.min(share, Math.max(resistances[nth] + ceiling - ahead, 0.01 * ceiling) / Math.abs(rise));
    }
    last = { change: Float64Array.from(change, (part) => share * part), descent: share * dot(residual, change) };
    addScaled(stress, 1, last.change);
  }
  return undefined;
}
