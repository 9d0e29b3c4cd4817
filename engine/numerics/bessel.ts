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

/** From here on, Hankel's series reaches rounding before it diverges. */
const ASYMPTOTIC = 25;
const SINES = Array.from({ length: 16 }, (_, point) => Math.sin(((point + 0.5) * Math.PI) / 32));

/** J₀ or J₁, for x ≥ 0. For a small x it is Bessel's integral, which is periodic, so that the midpoint rule reaches rounding. */
export function besselJ(order: 0 | 1, x: number): number {
  let sum = 0;
  if (x < ASYMPTOTIC) {
    for (const sine of SINES) sum += order ? sine * Math.sin(x * sine) : Math.cos(x * sine);
    return sum / SINES.length;
  }
  const phase = x - (order / 2 + 0.25) * Math.PI;
  let [cosine, sine] = [Math.cos(phase), Math.sin(phase)];
  for (let nth = 1, term = 1; Math.abs(term) > 1e-17; nth++) {
    sum += term * cosine;
    term *= (4 * order - (2 * nth - 1) ** 2) / (8 * nth * x);
    [cosine, sine] = [-sine, cosine];
  }
  return Math.sqrt(2 / (Math.PI * x)) * sum;
}
