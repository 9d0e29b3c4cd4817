// The vector loop. A table gives the top byte of each move's acceptance probability. A random byte below it accepts,
// and one above it rejects. A tie, or a neighbourhood that the table does not know, is left for `settle`.

import { address, word } from '../../../../engine/parallel/kernel/records';
import {
  Job,
  Pattern,
  ROW_ENTRY_BYTES,
  Scratch,
  SECOND_SPECIES_WEIGHT,
  TABLED_SPECIES,
  Thresholds,
  UNDECIDED_ENTRY_BYTES,
} from '../layout';
import { gather, highKey, shortFlipKey, shortSwapKey } from './keys';
import { columnsFor, slotBase } from './places';

/** Decides the moves in the listed rows, and returns the end of the list of vectors with undecided lanes. */
export function decide(job: usize, pattern: usize, scratch: usize, endOfRows: usize): usize {
  const short = word(address(pattern, Pattern.Thresholds), Thresholds.UseShort);
  switch (word(pattern, Pattern.PaddedNeighbours)) {
    case 3:
      return short
        ? inline.always(decideRows(job, pattern, scratch, endOfRows, true, 3, true))
        : inline.always(decideRows(job, pattern, scratch, endOfRows, true, 3, false));
    case 5:
      return short
        ? inline.always(decideRows(job, pattern, scratch, endOfRows, true, 5, true))
        : inline.always(decideRows(job, pattern, scratch, endOfRows, true, 5, false));
    case 4:
      return short
        ? inline.always(decideRows(job, pattern, scratch, endOfRows, false, 4, true))
        : inline.always(decideRows(job, pattern, scratch, endOfRows, false, 4, false));
    default:
      return short
        ? inline.always(decideRows(job, pattern, scratch, endOfRows, false, 6, true))
        : inline.always(decideRows(job, pattern, scratch, endOfRows, false, 6, false));
  }
}

/** Compiled once for each set of the last three arguments, so that no test of them is left in the loop. */
function decideRows(
  job: usize,
  pattern: usize,
  scratch: usize,
  endOfRows: usize,
  isSwap: bool,
  neighbours: i32,
  short: bool,
): usize {
  const thresholds = address(pattern, Pattern.Thresholds);
  const shortTable = v128.load(thresholds + 4 * Thresholds.Short);
  const bias = i8x16.splat(<i8>word(thresholds, Thresholds.Bias));
  const fullTable = address(thresholds, Thresholds.Full);
  const proposals = v128.load(address(pattern, Pattern.Proposals));
  const weights = i8x16(0, 1, <i8>SECOND_SPECIES_WEIGHT, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0);
  const zeros = i8x16.splat(0);
  const twos = i8x16.splat(2);
  const fifteens = i8x16.splat(15);
  const lastTabled = i8x16.splat(<i8>(TABLED_SPECIES - 1));
  let random = address(scratch, Scratch.RandomBytes);
  let undecided = address(scratch, Scratch.Undecided);

  for (let row = address(scratch, Scratch.Rows); row < endOfRows; row += ROW_ENTRY_BYTES) {
    const entry = address(row, 0);
    for (let run = address(row, 1); word(run, 1) > 0; run += 8) {
      const firstX = word(run, 0);
      const count = word(run, 1);
      const columns = columnsFor(pattern, firstX);
      const anchors = slotBase(pattern, entry, columns, 0);
      const partners = slotBase(pattern, entry, columns, 1);
      // A swap's neighbours come in pairs: `near` around the anchor, `far` around the partner. A flip's are halved.
      const half = isSwap ? neighbours : neighbours / 2;
      const near0 = slotBase(pattern, entry, columns, 2);
      const near1 = slotBase(pattern, entry, columns, 3);
      const near2 = half > 2 ? slotBase(pattern, entry, columns, 4) : 0;
      const near3 = half > 3 ? slotBase(pattern, entry, columns, 5) : 0;
      const near4 = half > 3 ? slotBase(pattern, entry, columns, 6) : 0;
      const far0 = slotBase(pattern, entry, columns, 2 + half);
      const far1 = slotBase(pattern, entry, columns, 3 + half);
      const far2 = half > 2 ? slotBase(pattern, entry, columns, 4 + half) : 0;
      const far3 = half > 3 ? slotBase(pattern, entry, columns, 5 + half) : 0;
      const far4 = half > 3 ? slotBase(pattern, entry, columns, 6 + half) : 0;
      const end = (firstX >> 2) + count;
      const mask = address(job, Job.EndOfMask) - end;
      const bytes = random - (firstX >> 2);
      random += count;

      // V8 keeps the sums above out of a loop only if its test comes last.
      let at = firstX >> 2;
      do {
        const before = v128.load(anchors + at);
        const after = isSwap ? v128.load(partners + at) : i8x16.swizzle(proposals, before);
        const change = v128.and(v128.xor(before, after), v128.load(mask + at));
        const n0 = v128.load(near0 + at);
        const f0 = v128.load(far0 + at);
        const n1 = v128.load(near1 + at);
        const f1 = v128.load(far1 + at);
        const n2 = half > 2 ? v128.load(near2 + at) : zeros;
        const f2 = half > 2 ? v128.load(far2 + at) : zeros;
        const n3 = half > 3 ? v128.load(near3 + at) : zeros;
        const f3 = half > 3 ? v128.load(far3 + at) : zeros;
        const n4 = half > 3 ? v128.load(near4 + at) : zeros;
        const f4 = half > 3 ? v128.load(far4 + at) : zeros;
        const nearSum = inline.always(total(half, n0, n1, n2, n3, n4));
        const farSum = inline.always(total(half, f0, f1, f2, f3, f4));
        const sum = isSwap ? i8x16.sub(nearSum, farSum) : i8x16.add(nearSum, farSum);
        const drawn = v128.load(bytes + at);

        let accepted: v128;
        let open: v128;
        if (short) {
          const key = isSwap ? inline.always(shortSwapKey(before, after, sum, twos)) : shortFlipKey(before, sum);
          const threshold = i8x16.swizzle(shortTable, i8x16.min_s(i8x16.max_s(i8x16.add(key, bias), zeros), fifteens));
          accepted = i8x16.gt_s(threshold, drawn);
          open = i8x16.eq(threshold, drawn);
        } else {
          const nearWeight = inline.always(weigh(half, weights, n0, n1, n2, n3, n4));
          const farWeight = inline.always(weigh(half, weights, f0, f1, f2, f3, f4));
          const low = isSwap ? i8x16.sub(nearWeight, farWeight) : i8x16.add(nearWeight, farWeight);
          const high = inline.always(highKey(before, after, sum, fifteens));
          const threshold = inline.always(gather(fullTable, low, high, endOfRows));
          const around = v128.or(
            inline.always(union(half, n0, n1, n2, n3, n4)),
            inline.always(union(half, f0, f1, f2, f3, f4)),
          );
          const unknown = i8x16.gt_s(v128.or(v128.or(before, after), around), lastTabled);
          accepted = v128.andnot(i8x16.gt_s(threshold, drawn), unknown);
          open = v128.or(i8x16.eq(threshold, drawn), unknown);
        }

        const applied = v128.and(change, accepted);
        v128.store(anchors + at, v128.xor(before, applied));
        if (isSwap) v128.store(partners + at, v128.xor(after, applied));
        const left = v128.and(change, open);
        if (v128.any_true(left)) {
          store<usize>(undecided, entry);
          store<i32>(undecided, 4 * at + (word(run, 0) & 3), 4);
          store<usize>(undecided, bytes + at, 8);
          store<i32>(undecided, i8x16.bitmask(i8x16.gt_s(left, zeros)), 12);
          undecided += UNDECIDED_ENTRY_BYTES;
        }
        at += 16;
      } while (at < end);
    }
  }
  return undecided;
}

/** The sum of the first two, three or five vectors. */
function total(count: i32, a: v128, b: v128, c: v128, d: v128, e: v128): v128 {
  const two = i8x16.add(a, b);
  if (count === 2) return two;
  return count === 3 ? i8x16.add(two, c) : i8x16.add(i8x16.add(two, c), i8x16.add(d, e));
}

/** The same sum, with each species replaced by its weight. */
function weigh(count: i32, weights: v128, a: v128, b: v128, c: v128, d: v128, e: v128): v128 {
  return inline.always(
    total(
      count,
      i8x16.swizzle(weights, a),
      i8x16.swizzle(weights, b),
      i8x16.swizzle(weights, c),
      i8x16.swizzle(weights, d),
      i8x16.swizzle(weights, e),
    ),
  );
}

/** The bitwise or of the first two, three or five vectors. */
function union(count: i32, a: v128, b: v128, c: v128, d: v128, e: v128): v128 {
  const two = v128.or(a, b);
  if (count === 2) return two;
  return count === 3 ? v128.or(two, c) : v128.or(v128.or(two, c), v128.or(d, e));
}
