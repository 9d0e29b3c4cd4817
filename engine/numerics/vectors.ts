export function dot(first: ArrayLike<number>, second: ArrayLike<number>): number {
  let sum = 0;
  for (let at = 0; at < first.length; at++) sum += first[at] * second[at];
  return sum;
}

export function sumOf(values: ArrayLike<number>): number {
  let sum = 0;
  for (let at = 0; at < values.length; at++) sum += values[at];
  return sum;
}

export function addScaled(target: Float64Array, factor: number, values: ArrayLike<number>): Float64Array {
  for (let at = 0; at < target.length; at++) target[at] += factor * values[at];
  return target;
}

/** The least and the greatest. They are NaN if any value is. */
export function rangeOf(values: ArrayLike<number>): [least: number, greatest: number] {
  let [least, greatest] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (let at = 0; at < values.length; at++) {
    least = Math.min(least, values[at]);
    greatest = Math.max(greatest, values[at]);
  }
  return [least, greatest];
}

export function largestMagnitude(values: ArrayLike<number>): number {
  const [least, greatest] = rangeOf(values);
  return Math.max(0, -least, greatest);
}

/** 0, 1, … up to one less than the count. */
export function upTo(count: number): number[] {
  return Array.from({ length: count }, (_, nth) => nth);
}
