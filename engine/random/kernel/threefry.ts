import { spread, word } from '../../parallel/kernel/records';

/**
 * Threefry-4×32 with 13 rounds (Salmon, Moraes, Dror and Shaw), on four counters at once. It is a function of key and
 * counter alone, so its numbers can be drawn in any order, by any thread.
 *
 * `block` is the address of four vectors, which hold the counters' four words and are replaced by the results'. `key` is
 * the address of the five words that `threefryKey` gives.
 */
export function threefry(block: usize, key: usize): void {
  inline.always(keyAndMix(block, key, 0));
  inline.always(keyAndMix(block, key, 1));
  inline.always(keyAndMix(block, key, 2));
  inline.always(keyAndMix(block, key, 3));
}

/** Adds the key for the nth time, and then does four rounds; or the last time, one. */
function keyAndMix(block: usize, key: usize, nth: i32): void {
  const even = nth % 2 === 0;
  let a = i32x4.add(v128.load(block), spread(key, nth % 5));
  let b = i32x4.add(v128.load(block, 16), spread(key, (nth + 1) % 5));
  let c = i32x4.add(v128.load(block, 32), spread(key, (nth + 2) % 5));
  let d = i32x4.add(v128.load(block, 48), i32x4.splat(word(key, (nth + 3) % 5) + nth));
  a = i32x4.add(a, b);
  c = i32x4.add(c, d);
  b = mixed(b, even ? 10 : 6, a);
  d = mixed(d, even ? 26 : 20, c);
  if (nth < 3) {
    a = i32x4.add(a, d);
    c = i32x4.add(c, b);
    d = mixed(d, even ? 11 : 17, a);
    b = mixed(b, even ? 21 : 11, c);

    a = i32x4.add(a, b);
    c = i32x4.add(c, d);
    b = mixed(b, even ? 13 : 25, a);
    d = mixed(d, even ? 27 : 10, c);

    a = i32x4.add(a, d);
    c = i32x4.add(c, b);
    d = mixed(d, even ? 23 : 18, a);
    b = mixed(b, even ? 5 : 20, c);
  }
  v128.store(block, a);
  v128.store(block, b, 16);
  v128.store(block, c, 32);
  v128.store(block, d, 48);
}

/** Words turned left by so many bits, and combined with others. */
function mixed(words: v128, bits: i32, others: v128): v128 {
  return v128.xor(v128.or(i32x4.shl(words, bits), i32x4.shr_u(words, 32 - bits)), others);
}
