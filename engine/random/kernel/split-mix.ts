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

/** Uniform in [0, 1), from the top 53 bits. */
export function uniformFrom(bits: u64): f64 {
  return <f64>(<i64>(bits >> 11)) * (1.0 / 9007199254740992.0);
}
