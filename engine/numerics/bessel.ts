/**
 * e^x K_order(x), for x > 0 and a small order, from K = ∫₀^∞ e^(−x cosh t) cosh(order × t) dt. The integrand is smooth
 * and dies doubly exponentially, so the trapezoid rule reaches rounding in some tens of points.
 */
export function scaledBesselK(order: number, x: number): number {
  const step = Math.min(0.2, 0.5 / Math.sqrt(x));
  let sum = 0.5;
  for (let point = 1, term = 1; term > 1e-18 * sum; point++) {
    term = Math.exp(-2 * x * Math.sinh((point * step) / 2) ** 2) * Math.cosh(order * point * step);
    sum += term;
  }
  return step * sum;
}
