/** The positive half of the six-point Gauss–Legendre rule on [−1, 1]. */
const HALF_RULE = [
  [0.2386191860831969, 0.467913934572691],
  [0.6612093864662645, 0.3607615730481386],
  [0.932469514203152, 0.1713244923791704],
];

/** The radians of an oscillation that one panel integrates to about 1e-8. */
export const PANEL_PHASE = 4;

/** Points and weights for an integral over equal panels, exact for polynomials of degree 11. */
export function gaussRule(from: number, to: number, panels = 1): [point: number, weight: number][] {
  const half = (to - from) / panels / 2;
  return Array.from({ length: panels }, (_, panel) => from + (2 * panel + 1) * half).flatMap((middle) =>
    HALF_RULE.flatMap(([point, weight]) =>
      [-1, 1].map((side): [number, number] => [middle + side * half * point, half * weight]),
    ),
  );
}
