// Operators on one row of a field, two cells at a time. Fields and rows are given by their addresses.
import { address, real, word } from '../../../../engine/parallel/kernel/records';
import { Stencil } from '../layout';

export function firstRowOf(job: usize, tile: i32): i32 {
  return min(tile * word(job, Stencil.RowsInTile), word(job, Stencil.Rows));
}

export function bytesInRow(job: usize): usize {
  return <usize>(8 * word(job, Stencil.Width));
}

/** Writes the Laplacian of a field's row to the target; or, if it `adds`, adds a multiple of it. */
export function laplacian(job: usize, field: usize, row: i32, target: usize, adds: bool, factor: f64): void {
  if (real(job, Stencil.WeightZ) === 0) inline.always(sweep(job, field, row, target, adds, factor, false));
  else inline.always(sweep(job, field, row, target, adds, factor, true));
}

function sweep(job: usize, field: usize, row: i32, target: usize, adds: bool, factor: f64, isDeep: bool): void {
  const bytes = bytesInRow(job);
  const own = field + bytes * row;
  const beside = address(job, Stencil.Beside) + 16 * row;
  const south = field + address(beside, 0);
  const north = field + address(beside, 1);
  const below = field + address(beside, 2);
  const above = field + address(beside, 3);
  const alongX = f64x2.splat(factor * real(job, Stencil.WeightX));
  const alongY = f64x2.splat(factor * real(job, Stencil.WeightY));
  const alongZ = f64x2.splat(factor * real(job, Stencil.WeightZ));
  let here = v128.load(own);
  let left = f64x2.replace_lane(v128.load64_splat(own), 0, load<f64>(own + 8 * word(job, Stencil.BeforeFirst)));
  const afterLast = v128.load64_splat(own + 8 * word(job, Stencil.AfterLast));
  for (let at: usize = 0; at < bytes; at += 16) {
    // The neighbours along x are carried in registers. In a row of odd length, the last vector has one cell.
    const isHalf = at + 8 === bytes;
    if (isHalf) here = v128.shuffle<f64>(here, afterLast, 0, 2);
    const next = at + 16 < bytes ? v128.load(own + at, 16) : afterLast;
    const right = v128.shuffle<f64>(here, next, 1, 2);
    const twice = f64x2.add(here, here);
    let sum = f64x2.add(
      bend(alongX, left, right, twice),
      bend(alongY, v128.load(south + at), v128.load(north + at), twice),
    );
    if (isDeep) sum = f64x2.add(sum, bend(alongZ, v128.load(below + at), v128.load(above + at), twice));
    put(target + at, adds ? f64x2.add(v128.load(target + at), sum) : sum, isHalf);
    left = right;
    here = next;
  }
}

function bend(weight: v128, before: v128, after: v128, twice: v128): v128 {
  return f64x2.mul(weight, f64x2.sub(f64x2.add(before, after), twice));
}

/** Stores two cells, or only the first. */
export function put(at: usize, values: v128, isHalf: bool): void {
  if (isHalf) v128.store64_lane(at, values, 0);
  else v128.store(at, values);
}

/**
 * ln(a/b) for positive numbers. The difference of their bits gives a power 2ⁿ near a/b. With b′ = 2ⁿb, the rest is
 * 2 artanh s for s = (a − b′)/(a + b′), and as |s| < 0.21, ten terms of its series reach rounding.
 */
export function logRatio(above: v128, below: v128): v128 {
  const shift = v128.and(i64x2.add(i64x2.sub(above, below), i64x2.splat(1 << 51)), i64x2.splat(-1 << 52));
  const near = i64x2.add(below, shift);
  const twos = f64x2.convert_low_i32x4_s(i32x4.shr_s(v128.shuffle<i32>(shift, shift, 1, 3, 1, 3), 20));
  const s = f64x2.div(f64x2.sub(above, near), f64x2.add(above, near));
  const q = f64x2.mul(s, s);
  const q2 = f64x2.mul(q, q);
  const q4 = f64x2.mul(q2, q2);
  const early = f64x2.add(twoTerms(1, q), f64x2.mul(q2, twoTerms(5, q)));
  const late = f64x2.add(f64x2.add(twoTerms(9, q), f64x2.mul(q2, twoTerms(13, q))), f64x2.mul(q4, twoTerms(17, q)));
  return f64x2.add(f64x2.mul(twos, f64x2.splat(Math.LN2)), f64x2.mul(s, f64x2.add(early, f64x2.mul(q4, late))));
}

function twoTerms(power: f64, square: v128): v128 {
  return f64x2.add(f64x2.splat(2 / power), f64x2.mul(square, f64x2.splat(2 / (power + 2))));
}
