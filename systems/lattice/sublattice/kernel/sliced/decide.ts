// The sliced loop, for 128 swaps at once. Swapping the species a and b costs k = (a − b)(A − B) steps, where A and B sum the
// outer neighbours of each. A swap with k ≤ 0 is made. One with k = 1 is made if the first digits of a uniform number are below those of its
// probability. One draw in 2^digits is a tie. Only then can a costlier swap be made, and `settle` decides it.
import { address, four, setFour, setWord, word } from '../../../../../engine/parallel/kernel/records';
import { Job, Odds, Pattern, ROW_ENTRY_BYTES, Scratch, Ties } from '../../layout';
import { columnsFor, slotBase } from '../places';
import { borrowOfSite, carryOf, carryOfSite, carryWithout, digitOf } from './adders';
import { planeBytes } from './planes';

/** Decides the swaps in the listed rows, and returns the end of the list of `Ties`. */
export function decideSliced(job: usize, pattern: usize, scratch: usize, endOfRows: usize): usize {
  const digits = word(address(pattern, Pattern.Thresholds), Odds.Digits);
  if (digits === 4) return inline.always(decideRows(job, pattern, scratch, endOfRows, 4));
  return digits === 5
    ? inline.always(decideRows(job, pattern, scratch, endOfRows, 5))
    : inline.always(decideRows(job, pattern, scratch, endOfRows, 6));
}

/** Each byte has one of its strips, or none, sit out: each in one case of 64. */
function sittingOut(random: v128): v128 {
  const choices = i8x16(1, 2, 4, 8, 16, 32, 64, -128, 0, 0, 0, 0, 0, 0, 0, 0);
  return i8x16.swizzle(choices, v128.and(random, i8x16.splat(63)));
}

/**
 * A random bit says whether the uniform number shares that digit with the probability, and the highest that it does not share decides.
 * This looks at the low digits only, since the probability's high half is zeros.
 */
function isBelow(odds: usize, random: usize, lowDigits: i32): v128 {
  let below = four(odds, Odds.Turns);
  below = inline.always(nextDigit(below, odds, random, 0));
  below = inline.always(nextDigit(below, odds, random, 1));
  return lowDigits > 2 ? inline.always(nextDigit(below, odds, random, 2)) : below;
}

function nextDigit(below: v128, odds: usize, random: usize, digit: i32): v128 {
  return v128.xor(v128.and(below, four(random, 4 * digit)), four(odds, Odds.Turns + 4 * (digit + 1)));
}

/** Whether two digits in a row, or three, are all shared. */
function sharesAll(random: usize, digits: i32): v128 {
  const both = v128.and(four(random, 0), four(random, 4));
  return digits > 2 ? v128.and(both, four(random, 8)) : both;
}

function exchange(anchors: usize, partners: usize, change: v128): void {
  v128.store(anchors, v128.xor(v128.load(anchors), change));
  v128.store(partners, v128.xor(v128.load(partners), change));
}

/** Compiled once for each number of digits. */
function decideRows(job: usize, pattern: usize, scratch: usize, endOfRows: usize, digits: i32): usize {
  const odds = address(pattern, Pattern.Thresholds);
  const plane = planeBytes(job);
  const lowDigits = (digits + 1) >> 1;
  let random = address(scratch, Scratch.RandomBytes);
  let ties = address(scratch, Scratch.Undecided);

  for (let row = address(scratch, Scratch.Rows); row < endOfRows; row += ROW_ENTRY_BYTES) {
    const entry = address(row, 0);
    for (let run = address(row, 1); word(run, 1) > 0; run += 8) {
      const columns = columnsFor(pattern, word(run, 0));
      const anchors = slotBase(pattern, entry, columns, 0);
      const partners = slotBase(pattern, entry, columns, 1);
      const near0 = slotBase(pattern, entry, columns, 2);
      const near1 = slotBase(pattern, entry, columns, 3);
      const near2 = slotBase(pattern, entry, columns, 4);
      const far0 = slotBase(pattern, entry, columns, 5);
      const far1 = slotBase(pattern, entry, columns, 6);
      const far2 = slotBase(pattern, entry, columns, 7);
      let at = word(run, 0) >> 2;
      const end = at + word(run, 1);
      const mask = address(job, Job.EndOfMask) - end;
      const idle = inline.always(sittingOut(v128.load(random)));
      random += 16;

      do {
        const up = at + plane;
        const aLow = v128.load(anchors + at);
        const aHigh = v128.load(anchors + up);
        const lowChange = v128.xor(aLow, v128.load(partners + at));
        const highChange = v128.xor(aHigh, v128.load(partners + up));
        const unlike = v128.or(lowChange, highChange);
        const aGreater = v128.or(v128.and(lowChange, aLow), v128.and(highChange, aHigh));
        const bGreater = v128.xor(unlike, aGreater);

        // From 1 where b > a, one digit counts up by A and down by B. Each neighbour may carry a two, or borrow one.
        let ones = bGreater;
        let low = v128.load(near0 + at);
        let high = v128.load(near0 + up);
        const carry0 = carryOfSite(ones, low, high);
        ones = digitOf(low, high, ones);
        low = v128.load(near1 + at);
        high = v128.load(near1 + up);
        const carry1 = carryOfSite(ones, low, high);
        ones = digitOf(low, high, ones);
        low = v128.load(near2 + at);
        high = v128.load(near2 + up);
        const carry2 = carryOfSite(ones, low, high);
        ones = digitOf(low, high, ones);
        const nearTwos = digitOf(carry0, carry1, carry2);
        const nearFours = carryOf(carry0, carry1, carry2);
        low = v128.load(far0 + at);
        high = v128.load(far0 + up);
        const borrow0 = borrowOfSite(ones, low, high);
        ones = digitOf(low, high, ones);
        low = v128.load(far1 + at);
        high = v128.load(far1 + up);
        const borrow1 = borrowOfSite(ones, low, high);
        ones = digitOf(low, high, ones);
        low = v128.load(far2 + at);
        high = v128.load(far2 + up);
        const borrow2 = borrowOfSite(ones, low, high);
        ones = digitOf(low, high, ones);
        const farTwos = digitOf(borrow0, borrow1, borrow2);
        const farFours = carryOf(borrow0, borrow1, borrow2);

        // Adding 7 to that count carries out where it is positive. For an uphill swap, the digits then give |A − B| − 1.
        const intoFours = carryWithout(nearTwos, ones, farTwos);
        const uphill = v128.xor(carryWithout(nearFours, intoFours, farFours), bGreater);
        const excessOnes = v128.xor(ones, aGreater);
        const excessTwos = v128.xor(digitOf(nearTwos, ones, farTwos), aGreater);
        const excessFours = v128.xor(digitOf(nearFours, intoFours, farFours), aGreater);
        const twoApart = v128.and(lowChange, highChange);
        const costlier = v128.or(v128.or(excessOnes, excessTwos), v128.or(excessFours, twoApart));
        setFour(ties, Ties.Excess, excessOnes);
        setFour(ties, Ties.Excess + 4, excessTwos);
        setFour(ties, Ties.Excess + 8, excessFours);
        setFour(ties, Ties.TwoApart, twoApart);

        const tried = v128.and(v128.andnot(v128.load(mask + at), idle), unlike);
        const climbing = v128.and(tried, uphill);
        const hopeful = v128.and(climbing, inline.always(sharesAll(random + 16 * lowDigits, digits - lowDigits)));
        const lucky = v128.andnot(v128.and(hopeful, inline.always(isBelow(odds, random, lowDigits))), costlier);
        const made = v128.or(v128.xor(tried, climbing), lucky);
        const tied = v128.and(hopeful, inline.always(sharesAll(random, lowDigits)));
        inline.always(exchange(anchors + at, partners + at, v128.and(made, lowChange)));
        inline.always(exchange(anchors + up, partners + up, v128.and(made, highChange)));

        // The record is always written, and kept only if it has a tie, which spares a branch that no one could foretell.
        setFour(ties, Ties.Lanes, tied);
        setWord(ties, Ties.Anchors, <i32>(anchors + at));
        setWord(ties, Ties.Partners, <i32>(partners + at));
        ties += 4 * Ties.Words * <i32>v128.any_true(tied);
        random += 16 * digits;
        at += 16;
      } while (at < end);
    }
  }
  return ties;
}
