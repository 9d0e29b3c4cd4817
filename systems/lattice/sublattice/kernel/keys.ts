// From a neighbourhood to its threshold, for 16 moves at once. `thresholds.ts` fills the tables under the same keys.
import { interleaveHigh, interleaveLow } from './rows';

/**
 * The short key of a swap: (anchor − partner) × (sum around the anchor − sum around the partner), for three species
 * at most. There is no byte multiply, so the sign is applied, and the result doubled where the two differ by 2.
 */
export function shortSwapKey(anchor: v128, partner: v128, sum: v128, twos: v128): v128 {
  const negative = i8x16.gt_s(partner, anchor);
  const signed = i8x16.sub(v128.xor(sum, negative), negative);
  return i8x16.add(signed, v128.and(signed, i8x16.eq(v128.xor(anchor, partner), twos)));
}

/** The short key of a flip: 8 × the species + the sum around it. */
export function shortFlipKey(anchor: v128, sum: v128): v128 {
  return i8x16.add(i16x8.shl(anchor, 3), sum);
}

/** The high byte of the full key: the two species, two bits each, and the sum of the neighbours mod 16. */
export function highKey(before: v128, after: v128, sum: v128, fifteens: v128): v128 {
  const pair = i8x16.add(i16x8.shl(v128.and(before, fifteens), 2), after);
  return v128.or(i16x8.shl(v128.and(pair, fifteens), 4), v128.and(sum, fifteens));
}

/** Looks up 16 two-byte keys. WebAssembly has no gather, so they pass through memory. */
export function gather(table: usize, low: v128, high: v128, keys: usize): v128 {
  v128.store(keys, interleaveLow(low, high));
  v128.store(keys, interleaveHigh(low, high), 16);
  let found = low;
  found = v128.load8_lane(table + load<u16>(keys, 0), found, 0);
  found = v128.load8_lane(table + load<u16>(keys, 2), found, 1);
  found = v128.load8_lane(table + load<u16>(keys, 4), found, 2);
  found = v128.load8_lane(table + load<u16>(keys, 6), found, 3);
  found = v128.load8_lane(table + load<u16>(keys, 8), found, 4);
  found = v128.load8_lane(table + load<u16>(keys, 10), found, 5);
  found = v128.load8_lane(table + load<u16>(keys, 12), found, 6);
  found = v128.load8_lane(table + load<u16>(keys, 14), found, 7);
  found = v128.load8_lane(table + load<u16>(keys, 16), found, 8);
  found = v128.load8_lane(table + load<u16>(keys, 18), found, 9);
  found = v128.load8_lane(table + load<u16>(keys, 20), found, 10);
  found = v128.load8_lane(table + load<u16>(keys, 22), found, 11);
  found = v128.load8_lane(table + load<u16>(keys, 24), found, 12);
  found = v128.load8_lane(table + load<u16>(keys, 26), found, 13);
  found = v128.load8_lane(table + load<u16>(keys, 28), found, 14);
  return v128.load8_lane(table + load<u16>(keys, 30), found, 15);
}
