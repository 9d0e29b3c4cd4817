// A record is a row of 32-bit words that a system has written for its kernel.

/** The word at a position in a record, as a number. */
export function word(record: usize, position: i32): i32 {
  return load<i32>(record + 4 * position);
}

/** The word at a position in a record, as an address. */
export function address(record: usize, position: i32): usize {
  return load<usize>(record + 4 * position);
}

/** The double that starts at an even position in a record. */
export function real(record: usize, position: i32): f64 {
  return load<f64>(record + 4 * position);
}

/** The word at a position in a record, as a single-precision number. */
export function single(record: usize, position: i32): f32 {
  return load<f32>(record + 4 * position);
}

/** The word at a position in a record, in all four lanes. */
export function spread(record: usize, position: i32): v128 {
  return v128.load32_splat(record + 4 * position);
}

/** The four words from a position in a record. */
export function four(record: usize, position: i32): v128 {
  return v128.load(record + 4 * position);
}

export function setWord(record: usize, position: i32, value: i32): void {
  store<i32>(record + 4 * position, value);
}

export function setFour(record: usize, position: i32, values: v128): void {
  v128.store(record + 4 * position, values);
}

/** Adds to the nth of a row of doubles. */
export function addTo(sums: usize, nth: i32, amount: f64): void {
  store<f64>(sums + 8 * nth, load<f64>(sums + 8 * nth) + amount);
}
