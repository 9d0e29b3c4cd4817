// Binary arithmetic on 128 numbers at once. A vector holds one binary digit of each.

export function digitOf(a: v128, b: v128, c: v128): v128 {
  return v128.xor(v128.xor(a, b), c);
}

/** What a + b + c carries to the next digit. */
export function carryOf(a: v128, b: v128, c: v128): v128 {
  return v128.or(v128.and(a, b), v128.and(v128.xor(a, b), c));
}

/** The same for a + b + (1 − c). */
export function carryWithout(a: v128, b: v128, c: v128): v128 {
  return v128.or(v128.and(a, b), v128.andnot(v128.xor(a, b), c));
}

/** What a digit carries when a site's two planes are added to it. `high` is never set without `low`. */
export function carryOfSite(digit: v128, low: v128, high: v128): v128 {
  return v128.or(high, v128.and(low, digit));
}

/** What it borrows when they are taken from it. */
export function borrowOfSite(digit: v128, low: v128, high: v128): v128 {
  return v128.or(high, v128.andnot(low, digit));
}
