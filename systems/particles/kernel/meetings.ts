// The bits of a `PairWatch`. Threads share their bytes, so they are set atomically.
import { address, setWord, word } from '../../../engine/parallel/kernel/records';
import { List } from '../brownian/layout';

/** Keeps, of a particle's neighbours, those that it has not yet met, and returns their number. */
export function dropMet(list: usize, own: i32, neighbours: usize, count: i32): i32 {
  let kept = 0;
  for (let nth = 0; nth < count; nth++) {
    const other = word(neighbours, nth);
    const bit = inline.always(bitOf(list, own, other));
    setWord(neighbours, kept, other);
    kept += ~(<i32>load<u8>(address(list, List.Met) + <usize>(bit >> 3)) >> (<i32>bit & 7)) & 1;
  }
  return kept;
}

/** Notes that the first particle of a quad has met those in these lanes. */
export function noteMet(list: usize, quad: usize, positions: usize, lanes: i32): void {
  const own = <i32>((load<usize>(quad) - positions) >> 4);
  for (let left = lanes; left !== 0; left &= left - 1) {
    const bit = bitOf(list, own, <i32>((address(quad, 1 + ctz(left)) - positions) >> 4));
    atomic.or<u8>(address(list, List.Met) + <usize>(bit >> 3), 1 << (<u8>(bit & 7)));
  }
}

function bitOf(list: usize, first: i32, second: i32): i64 {
  const firstRank = word(address(list, List.Marks), first);
  const secondRank = word(address(list, List.Marks), second);
  const higher = <i64>max(firstRank, secondRank);
  return (((higher - 1) * (higher - 2)) >> 1) + min(firstRank, secondRank) - 1;
}
