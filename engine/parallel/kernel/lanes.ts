// Vectors of four 32-bit lanes. Taken as the rows of a matrix, four of them give its columns.

export function firstColumn(a: v128, b: v128, c: v128, d: v128): v128 {
  return v128.shuffle<f64>(lowHalves(a, b), lowHalves(c, d), 0, 2);
}

export function secondColumn(a: v128, b: v128, c: v128, d: v128): v128 {
  return v128.shuffle<f64>(lowHalves(a, b), lowHalves(c, d), 1, 3);
}

export function thirdColumn(a: v128, b: v128, c: v128, d: v128): v128 {
  return v128.shuffle<f64>(highHalves(a, b), highHalves(c, d), 0, 2);
}

export function fourthColumn(a: v128, b: v128, c: v128, d: v128): v128 {
  return v128.shuffle<f64>(highHalves(a, b), highHalves(c, d), 1, 3);
}

export function squaredLength(x: v128, y: v128, z: v128): v128 {
  return f32x4.add(f32x4.add(f32x4.mul(x, x), f32x4.mul(y, y)), f32x4.mul(z, z));
}

/** Whole numbers of a unit, as single-precision numbers. */
export function inUnits(counts: v128, unit: v128): v128 {
  return f32x4.mul(f32x4.convert_i32x4_s(counts), unit);
}

/** All ones in the lanes that have none of the mask's bits. */
export function lacking(bits: v128, mask: v128): v128 {
  return i32x4.eq(v128.and(bits, mask), i32x4.splat(0));
}

/** A step of Horner's rule: constant + x × rest. */
export function horner(constant: f32, x: v128, rest: v128): v128 {
  return f32x4.add(f32x4.splat(constant), f32x4.mul(x, rest));
}

/** The nearest whole numbers, with ties to even. */
export function rounded(values: v128): v128 {
  return i32x4.trunc_sat_f32x4_s(f32x4.nearest(values));
}

/** The same, faster, for magnitudes below 2²²: adding 1.5 × 2²³ leaves the answer in the low bits. */
export function roundedSmall(values: v128): v128 {
  const offset = f32x4.splat(12582912);
  return i32x4.sub(f32x4.add(values, offset), offset);
}

function lowHalves(a: v128, b: v128): v128 {
  return v128.shuffle<f32>(a, b, 0, 4, 1, 5);
}

function highHalves(a: v128, b: v128): v128 {
  return v128.shuffle<f32>(a, b, 2, 6, 3, 7);
}
