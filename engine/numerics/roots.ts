/** A root between two points at which the function has opposite signs, to the last bit; nothing if it has not. */
export function bisect(of: (x: number) => number, first: number, second: number): number | undefined {
  const [atFirst, atSecond] = [of(first), of(second)];
  if (!(atFirst * atSecond <= 0)) return undefined;
  let [below, above] = atFirst < atSecond ? [first, second] : [second, first];
  for (let step = 0; step < 200; step++) {
    const middle = (below + above) / 2;
    if (middle === below || middle === above) break;
    if (of(middle) < 0) below = middle;
    else above = middle;
  }
  return (below + above) / 2;
}

/** The root nearest to a guess, found by stepping outwards on both sides; nothing if there is none within the steps. */
export function rootNear(of: (x: number) => number, guess: number, step: number, steps: number): number | undefined {
  for (let taken = 0; taken < steps; taken++) {
    for (const side of [-step, step]) {
      const root = bisect(of, guess + taken * side, guess + (taken + 1) * side);
      if (root !== undefined) return root;
    }
  }
  return undefined;
}

/**
 * The root of a rising function between two bounds, from a good guess, in few evaluations: by secants, and by halving where
 * those fail. The last evaluation is at the root. Nothing if the function does not come within the tolerance of 0.
 */
export function risingRoot(
  of: (x: number) => number,
  guess: number,
  [low, high]: [number, number],
  tolerance: number,
): number | undefined {
  let [x, before, valueBefore] = [Math.min(Math.max(guess, low), high), Number.NaN, Number.NaN];
  for (let step = 0; step < 200; step++) {
    const value = of(x);
    if (Math.abs(value) <= tolerance) return x;
    if (Number.isNaN(value)) break;
    if (value < 0) low = x;
    else high = x;
    const secant = step === 0 ? x * (1 - 1e-6 * Math.sign(value)) : x - (value * (x - before)) / (value - valueBefore);
    [before, valueBefore] = [x, value];
    x = secant > low && secant < high && step % 10 < 9 ? secant : (low + high) / 2;
  }
  return undefined;
}

/** The place of the last of some rising numbers that is not above a value; 0 if all are. */
export function lastUpTo(rising: ArrayLike<number>, value: number): number {
  let low = 0;
  for (let high = rising.length; high - low > 1; ) {
    const middle = (low + high) >> 1;
    if (value < rising[middle]) high = middle;
    else low = middle;
  }
  return low;
}
