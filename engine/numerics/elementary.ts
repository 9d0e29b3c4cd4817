// Elementary functions from +, −, × and ÷ alone. IEEE 754 fixes those to the bit, whereas Math.exp and Math.log may change with
// Node's version, and a trajectory with them. Kernels compile this same file as AssemblyScript, so it has no imports.

/** ln 2 in two parts. The first has 20 trailing zero bits, so its product with an exponent is exact. */
const LN2_HIGH: number = 0.6931471803691238;
const LN2_LOW: number = 1.9082149292705877e-10;
const TWO_TO_32: number = 4294967296;

/** e^x, to within two units in the last place. */
export function exp(x: number): number {
  if (Number.isNaN(x)) return x;
  if (x < -746) return 0;
  if (x > 710) return Number.POSITIVE_INFINITY;
  const twos: number = Math.floor(x * Math.LOG2E + 0.5);
  const r: number = x - twos * LN2_HIGH - twos * LN2_LOW;
  // Taylor's series to r¹³, which is enough for |r| ≤ ½ ln 2.
  const tail: number =
    1.0 / 40320 +
    r * (1.0 / 362880 + r * (1.0 / 3628800 + r * (1.0 / 39916800 + r * (1.0 / 479001600 + r / 6227020800))));
  const middle: number = 1.0 / 24 + r * (1.0 / 120 + r * (1.0 / 720 + r * (1.0 / 5040 + r * tail)));
  return timesPowerOfTwo(1 + (r + r * r * (0.5 + r * (1.0 / 6 + r * middle))), twos);
}

function timesPowerOfTwo(value: number, exponent: number): number {
  let result: number = value;
  let left: number = exponent;
  for (; left > 32; left -= 32) result *= TWO_TO_32;
  for (; left < -32; left += 32) result /= TWO_TO_32;
  for (; left >= 4; left -= 4) result *= 16;
  for (; left <= -4; left += 4) result *= 0.0625;
  for (; left > 0; left--) result *= 2;
  for (; left < 0; left++) result *= 0.5;
  return result;
}

/** ln x, to within two units in the last place. */
export function log(x: number): number {
  if (x === 0) return Number.NEGATIVE_INFINITY;
  if (!(x > 0)) return Number.NaN;
  if (x === Number.POSITIVE_INFINITY) return x;
  let mantissa: number = x;
  let twos: number = 0;
  for (; mantissa > TWO_TO_32; twos += 32) mantissa /= TWO_TO_32;
  for (; mantissa < 1 / TWO_TO_32; twos -= 32) mantissa *= TWO_TO_32;
  for (; mantissa > Math.SQRT2; twos++) mantissa *= 0.5;
  for (; mantissa < Math.SQRT1_2; twos--) mantissa *= 2;
  // ln m = 2 artanh s with s = (m − 1)/(m + 1), and 2s = f − sf with f = m − 1, which is exact.
  const f: number = mantissa - 1;
  const s: number = f / (mantissa + 1);
  const q: number = s * s;
  const tail: number = 2.0 / 13 + q * (2.0 / 15 + q * (2.0 / 17 + q * (2.0 / 19 + q * (2.0 / 21))));
  const series: number = q * (2.0 / 3 + q * (2.0 / 5 + q * (2.0 / 7 + q * (2.0 / 9 + q * (2.0 / 11 + q * tail)))));
  return twos * LN2_HIGH + (f - (s * (f - series) - twos * LN2_LOW));
}

/** base^exponent: by repeated squaring for a whole exponent, so that 10^3 is exactly 1000. */
export function pow(base: number, exponent: number): number {
  if (exponent !== Math.floor(exponent) || Math.abs(exponent) > 1024) return exp(exponent * log(base));
  let result: number = 1;
  let square: number = base;
  for (let left: number = Math.abs(exponent); left > 0; left = Math.floor(left / 2)) {
    if (left % 2 === 1) result *= square;
    square *= square;
  }
  return exponent < 0 ? 1 / result : result;
}

/** sin x, to within about 1e-16 × (4 + |x|). */
export function sin(x: number): number {
  const halfTurns: number = Math.floor(x / Math.PI + 0.5);
  const r: number = x - halfTurns * Math.PI;
  let series: number = 1;
  for (let n: number = 22; n > 0; n -= 2) series = 1 - (series * r * r) / (n * (n + 1));
  return halfTurns % 2 === 0 ? r * series : -r * series;
}
