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
