import { Pass, WARM_UP_BYTES } from '../layout';

/** 2⁶⁴ divided by the golden ratio. */
const GOLDEN: u64 = ((<u64>0x9e3779b9) << 32) | 0x7f4a7c15;
const FIRST_MULTIPLIER: u64 = ((<u64>0xbf58476d) << 32) | 0x1ce4e5b9;
const SECOND_MULTIPLIER: u64 = ((<u64>0x94d049bb) << 32) | 0x133111eb;

/** The nth output of SplitMix64 (Steele, Lea and Flood) from a key. */
export function splitMix(key: u64, n: u64): u64 {
  let z = key + n * GOLDEN;
  z = (z ^ (z >> 30)) * FIRST_MULTIPLIER;
  z = (z ^ (z >> 27)) * SECOND_MULTIPLIER;
  return z ^ (z >> 31);
}

/** Uniform in [0, 1). */
export function uniformFrom(bits: u64): f64 {
  return <f64>(<i64>(bits >> 11)) * (1.0 / 9007199254740992.0);
}

/** The nth of a tile's eight keys in this pass. Six seed the vector generator. */
function tileKey(pass: usize, tile: i32, n: i32): u64 {
  return splitMix(load<u64>(pass + 4 * Pass.Seed + 8 * (n & 1)), 8 * <u64>tile + n);
}

/** The key of the numbers that a tile draws one at a time. */
export function scalarKey(pass: usize, tile: i32): u64 {
  return tileKey(pass, tile, 6);
}

/** Writes at least `count` of the tile's random bytes for this pass, from two lanes of Doty-Humphrey's sfc64. */
export function fillRandomBytes(target: usize, count: i32, pass: usize, tile: i32): void {
  let a = i64x2(tileKey(pass, tile, 0), tileKey(pass, tile, 3));
  let b = i64x2(tileKey(pass, tile, 1), tileKey(pass, tile, 4));
  let c = i64x2(tileKey(pass, tile, 2), tileKey(pass, tile, 5));
  const one = i64x2.splat(1);
  let counter = one;
  const end = target + count;
  let at = target - WARM_UP_BYTES;
  do {
    const output = i64x2.add(i64x2.add(a, counter), b);
    counter = i64x2.add(counter, one);
    a = v128.xor(b, i64x2.shr_u(b, 11));
    b = i64x2.add(c, i64x2.shl(c, 3));
    c = i64x2.add(v128.or(i64x2.shl(c, 24), i64x2.shr_u(c, 40)), output);
    v128.store(at, output);
    at += 16;
  } while (at < end);
}
