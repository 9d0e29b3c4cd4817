// The working copy. Each row is stored in four quarters, by x mod 4, so that sites four apart lie side by side and
// every neighbour of 16 such sites is one vector load. Ghost sites at x = −1, sizeX and sizeX + 1 hold the periodic
// images, or the walls.

import { word } from '../../../../engine/parallel/kernel/records';
import { Job } from '../layout';
import { column } from './places';

function evenBytes(first: v128, second: v128): v128 {
  const low = i16x8.splat(0xff);
  return i8x16.narrow_i16x8_u(v128.and(first, low), v128.and(second, low));
}

function oddBytes(first: v128, second: v128): v128 {
  return i8x16.narrow_i16x8_u(i16x8.shr_u(first, 8), i16x8.shr_u(second, 8));
}

export function interleaveLow(even: v128, odd: v128): v128 {
  return i8x16.shuffle(even, odd, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
}

export function interleaveHigh(even: v128, odd: v128): v128 {
  return i8x16.shuffle(even, odd, 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31);
}

/** Brings a row's ghosts up to date with its sites. */
export function refreshGhosts(job: usize, row: usize): void {
  if (!word(job, Job.PeriodicX)) return;
  const sizeX = word(job, Job.SizeX);
  store<u8>(row + column(job, -1), load<u8>(row + column(job, sizeX - 1)));
  store<u8>(row + column(job, sizeX), load<u8>(row));
  store<u8>(row + column(job, sizeX + 1), load<u8>(row + column(job, 1)));
}

/** Copies sites that lie in order into a row of the working copy. */
export function packRow(job: usize, sites: usize, row: usize): void {
  const sizeX = word(job, Job.SizeX);
  const quarter = word(job, Job.QuarterBytes);
  let x = 0;
  for (; x + 64 <= sizeX; x += 64) {
    const first = v128.load(sites + x);
    const second = v128.load(sites + x, 16);
    const third = v128.load(sites + x, 32);
    const fourth = v128.load(sites + x, 48);
    const earlyEven = evenBytes(first, second);
    const earlyOdd = oddBytes(first, second);
    const lateEven = evenBytes(third, fourth);
    const lateOdd = oddBytes(third, fourth);
    const target = row + (x >> 2);
    v128.store(target, evenBytes(earlyEven, lateEven));
    v128.store(target + quarter, evenBytes(earlyOdd, lateOdd));
    v128.store(target + 2 * quarter, oddBytes(earlyEven, lateEven));
    v128.store(target + 3 * quarter, oddBytes(earlyOdd, lateOdd));
  }
  for (; x < sizeX; x++) store<u8>(row + column(job, x), load<u8>(sites + x));
  refreshGhosts(job, row);
}

/** Copies them back. */
export function unpackRow(job: usize, sites: usize, row: usize): void {
  const sizeX = word(job, Job.SizeX);
  const quarter = word(job, Job.QuarterBytes);
  let x = 0;
  for (; x + 64 <= sizeX; x += 64) {
    const source = row + (x >> 2);
    const first = v128.load(source);
    const second = v128.load(source + quarter);
    const third = v128.load(source + 2 * quarter);
    const fourth = v128.load(source + 3 * quarter);
    const earlyEven = interleaveLow(first, third);
    const earlyOdd = interleaveLow(second, fourth);
    const lateEven = interleaveHigh(first, third);
    const lateOdd = interleaveHigh(second, fourth);
    v128.store(sites + x, interleaveLow(earlyEven, earlyOdd));
    v128.store(sites + x, interleaveHigh(earlyEven, earlyOdd), 16);
    v128.store(sites + x, interleaveLow(lateEven, lateOdd), 32);
    v128.store(sites + x, interleaveHigh(lateEven, lateOdd), 48);
  }
  for (; x < sizeX; x++) store<u8>(sites + x, load<u8>(row + column(job, x)));
}
