import { lastUpTo } from './roots.js';

export interface Curve {
  value(x: number): number;
  slope(x: number): number;
}

/** The coefficients, lowest first, of the cubic on [0, 1] with these values and slopes at its ends. */
export function hermiteCubic(first: number, last: number, firstSlope: number, lastSlope: number): number[] {
  const rise = last - first;
  return [first, firstSlope, 3 * rise - 2 * firstSlope - lastSlope, firstSlope + lastSlope - 2 * rise];
}

/** A smooth curve of cubic pieces through points with rising x. Without slopes, it has no extremes that the points lack. */
export function hermiteCurve(xs: readonly number[], ys: readonly number[], slopes = steffenSlopes(xs, ys)): Curve {
  const widths = xs.slice(1).map((x, piece) => x - xs[piece]);
  const cubics = widths.map((width, piece) =>
    hermiteCubic(ys[piece], ys[piece + 1], width * slopes[piece], width * slopes[piece + 1]),
  );
  const pieceOf = (x: number): number => Math.min(lastUpTo(xs, x), widths.length - 1);
  return {
    value(x) {
      const piece = pieceOf(x);
      const [t, cubic] = [(x - xs[piece]) / widths[piece], cubics[piece]];
      return cubic[0] + t * (cubic[1] + t * (cubic[2] + t * cubic[3]));
    },
    slope(x) {
      const piece = pieceOf(x);
      const [t, cubic] = [(x - xs[piece]) / widths[piece], cubics[piece]];
      return (cubic[1] + t * (2 * cubic[2] + 3 * t * cubic[3])) / widths[piece];
    },
  };
}

/** The slope of the parabola through a point and its neighbours, limited so that each piece is monotonic (Steffen). */
function steffenSlopes(xs: readonly number[], ys: readonly number[]): number[] {
  const secants = xs.slice(1).map((x, piece) => (ys[piece + 1] - ys[piece]) / (x - xs[piece]));
  if (secants.length === 1) return [secants[0], secants[0]];
  return xs.map((x, point) => {
    const first = Math.min(Math.max(point - 1, 0), xs.length - 3);
    const curvature = (secants[first + 1] - secants[first]) / (xs[first + 2] - xs[first]);
    const slope = secants[first] + curvature * (2 * x - xs[first] - xs[first + 1]);
    const beside = secants.slice(Math.max(point - 1, 0), point + 1);
    if (beside.some((secant) => secant * slope <= 0)) return 0;
    return Math.sign(slope) * Math.min(Math.abs(slope), ...beside.map((secant) => 2 * Math.abs(secant)));
  });
}
