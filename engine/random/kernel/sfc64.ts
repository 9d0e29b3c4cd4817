import { WARM_UP_BYTES } from '../layout';
import { splitMix } from './split-mix';

/**
 * Writes at least `count` random bytes, from two lanes of Doty-Humphrey's sfc64. `seed` is the address of 128 bits, and
 * each `stream` under one seed has bytes of its own.
 */
export function fillRandomBytes(target: usize, count: i32, seed: usize, stream: u64): void {
  let a = i64x2(keyOf(seed, stream, 0), keyOf(seed, stream, 3));
  let b = i64x2(keyOf(seed, stream, 1), keyOf(seed, stream, 4));
  let c = i64x2(keyOf(seed, stream, 2), keyOf(seed, stream, 5));
  const one = i64x2.splat(1);
  // A rotation by 24 bits is one shuffle of bytes.
  const turn = i8x16(5, 6, 7, 0, 1, 2, 3, 4, 13, 14, 15, 8, 9, 10, 11, 12);
  let counter = one;
  const end = target + count;
  let at = target - WARM_UP_BYTES;
  do {
    const output = i64x2.add(i64x2.add(a, counter), b);
    counter = i64x2.add(counter, one);
    a = v128.xor(b, i64x2.shr_u(b, 11));
    b = i64x2.add(c, i64x2.shl(c, 3));
    c = i64x2.add(i8x16.swizzle(c, turn), output);
    v128.store(at, output);
    at += 16;
  } while (at < end);
}

/** A key for the numbers that a stream draws one at a time, with `splitMix`. */
export function scalarKey(seed: usize, stream: u64): u64 {
  return keyOf(seed, stream, 6);
}

function keyOf(seed: usize, stream: u64, n: i32): u64 {
  return inline.always(splitMix(load<u64>(seed + 8 * (n & 1)), 8 * stream + n));
}
