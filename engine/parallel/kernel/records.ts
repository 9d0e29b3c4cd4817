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

/** Adds to the nth of a row of doubles. */
export function addTo(sums: usize, nth: i32, amount: f64): void {
  store<f64>(sums + 8 * nth, load<f64>(sums + 8 * nth) + amount);
}
