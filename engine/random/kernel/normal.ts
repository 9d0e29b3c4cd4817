import { horner, inUnits } from '../../parallel/kernel/lanes';

/** The bits of √½ in single precision. */
const ROOT_HALF: i32 = 0x3f3504f3;

/**
 * Replaces the first three of four vectors of random bits by standard normal variates, by Box and Muller's method in
 * single precision. A radius has 31 bits, so the tails reach 6.6 standard deviations.
 */
export function makeNormals(block: usize): void {
  const radiusBits = v128.load(block);
  const radius = inline.always(radiusOf(radiusBits));
  const angle = angleOf(v128.load(block, 16));
  const otherRadius = inline.always(radiusOf(v128.load(block, 32)));
  const otherAngle = angleOf(v128.load(block, 48));
  // The angle covers half a turn, and the bit that the radius leaves over chooses the half.
  v128.store(block, v128.xor(f32x4.mul(radius, cosine(angle)), i32x4.shl(radiusBits, 31)));
  v128.store(block, f32x4.mul(radius, inline.always(sine(angle))), 16);
  v128.store(block, f32x4.mul(otherRadius, inline.always(sine(otherAngle))), 32);
}

/** √(−2 ln u), for u uniform in (0, 1]. With u = m × 2ⁿ and m near 1, ln m = 2 artanh((m − 1)/(m + 1)). */
function radiusOf(bits: v128): v128 {
  const uniform = f32x4.add(f32x4.convert_i32x4_s(i32x4.shr_u(bits, 1)), f32x4.splat(0.5));
  const twos = i32x4.shr_s(i32x4.sub(uniform, i32x4.splat(ROOT_HALF)), 23);
  const mantissa = i32x4.sub(uniform, i32x4.shl(twos, 23));
  const one = f32x4.splat(1);
  const s = f32x4.div(f32x4.sub(mantissa, one), f32x4.add(mantissa, one));
  const q = f32x4.mul(s, s);
  const series = horner(4, q, horner(4.0 / 3, q, horner(4.0 / 5, q, f32x4.splat(4.0 / 7))));
  const whole = inUnits(i32x4.sub(i32x4.splat(31), twos), f32x4.splat(<f32>(2 * Math.LN2)));
  return f32x4.sqrt(f32x4.sub(whole, f32x4.mul(s, series)));
}

/** Uniform from −π/2 to π/2. */
function angleOf(bits: v128): v128 {
  return inUnits(bits, f32x4.splat(<f32>(Math.PI / 4294967296)));
}

function sine(x: v128): v128 {
  const q = f32x4.mul(x, x);
  const tail = horner(-1.0 / 5040, q, horner(1.0 / 362880, q, f32x4.splat(-1.0 / 39916800)));
  return f32x4.mul(x, horner(1, q, horner(-1.0 / 6, q, horner(1.0 / 120, q, tail))));
}

function cosine(x: v128): v128 {
  const q = f32x4.mul(x, x);
  const tail = horner(-1.0 / 720, q, horner(1.0 / 40320, q, f32x4.splat(-1.0 / 3628800)));
  return horner(1, q, horner(-1.0 / 2, q, horner(1.0 / 24, q, tail)));
}
