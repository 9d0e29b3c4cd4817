// For solvers that keep their last three states, at times that need not be evenly spaced.

export type Three<Item> = readonly [Item, Item, Item];

/**
 * The backward differentiation formula of second order: dy/dt at the last time is the sum of these weights times y at the
 * three. It is stable however stiff the equations. If the first two times are one, as at a start, it is Euler's backward step.
 */
export function backwardWeights([first, second, third]: Three<number>): Three<number> {
  const step = third - second;
  const ratio = second > first ? step / (second - first) : 0;
  return [(ratio * ratio) / (1 + ratio) / step, -(1 + ratio) / step, (1 + 2 * ratio) / (1 + ratio) / step];
}

/** The weights of the parabola through three states, at a time; or of the line through the last two, if the first two are one. */
export function interpolationWeights([first, second, third]: Three<number>, time: number): Three<number> {
  const late = ((time - second) / (third - second)) * (second > first ? (time - first) / (third - first) : 1);
  const early = second > first ? ((time - second) * (time - third)) / ((first - second) * (first - third)) : 0;
  return [early, 1 - early - late, late];
}

export function weightedSum(
  [early, middle, late]: Three<number>,
  [first, second, third]: Three<Float64Array>,
): Float64Array {
  const sum = new Float64Array(first.length);
  for (let at = 0; at < sum.length; at++) sum[at] = early * first[at] + middle * second[at] + late * third[at];
  return sum;
}

/** The weights that give, from values at these times, the polynomial through them at one time; and those that give its slope there. */
export function lagrangeWeights(times: readonly number[], time: number): { values: number[]; slopes: number[] } {
  const [values, slopes] = [times.map(() => 1), times.map(() => 0)];
  for (const [nth, own] of times.entries()) {
    for (const other of times.filter((_, place) => place !== nth)) {
      slopes[nth] = (slopes[nth] * (time - other) + values[nth]) / (own - other);
      values[nth] *= (time - other) / (own - other);
    }
  }
  return { values, slopes };
}
