import { address, word } from '../../../../../engine/parallel/kernel/records';
import { fillRandomBytes, scalarKey } from '../../../../../engine/random/kernel/sfc64';
import { splitMix } from '../../../../../engine/random/kernel/split-mix';
import { Job, Odds, Pass, Pattern, ROW_ENTRY_BYTES, Scratch, Ties } from '../../layout';
import { listRows, mendSeam, runList } from '../anchor-rows';
import { decideSliced } from './decide';
import { fetchGhostRows, planeBytes, returnGhostRow } from './planes';

/** One pass of swaps over a tile of the sliced copy. */
export function attemptSliced(job: usize, pass: usize, tile: i32, firstRow: i32, endRow: i32, scratch: usize): void {
  const pattern = address(pass, Pass.Subject);
  const odds = address(pattern, Pattern.Thresholds);
  const seed = pass + 4 * Pass.Seed;
  const rows = address(scratch, Scratch.Rows);
  const endOfRows = listRows(job, pass, firstRow, endRow, rows);
  const digits = word(odds, Odds.Digits);
  const bytesInRow = max(randomBytesFor(runList(pass, 0), digits), randomBytesFor(runList(pass, 1), digits));
  fillRandomBytes(
    address(scratch, Scratch.RandomBytes),
    (<i32>(endOfRows - rows) / ROW_ENTRY_BYTES) * bytesInRow,
    seed,
    tile,
  );
  fetchGhostRows(job, firstRow, endRow);
  const endOfTies = decideSliced(job, pattern, scratch, endOfRows);
  settle(odds, planeBytes(job), address(scratch, Scratch.Undecided), endOfTies, scalarKey(seed, tile));
  mendSeam(job, pass, rows, endOfRows, 0);
  mendSeam(job, pass, rows, endOfRows, planeBytes(job));
  const lastEntry = address(job, Job.RowTable) + 4 * (word(job, Job.SizeY) - 1);
  if (word(pattern, Pattern.PartnerX) === 0 && address(endOfRows - ROW_ENTRY_BYTES, 0) === lastEntry)
    returnGhostRow(job);
}

/** A run takes a vector for its attempts, and then the digits of its moves. */
function randomBytesFor(runs: usize, digits: i32): i32 {
  let vectors = 0;
  for (let run = runs; word(run, 1) > 0; run += 8) vectors += 1 + digits * ((word(run, 1) + 15) >> 4);
  return 16 * vectors;
}

/** Decides each tied swap by 63 more bits. */
function settle(odds: usize, plane: i32, first: usize, end: usize, key: u64): void {
  let draws: u64 = 0;
  for (let ties = first; ties < end; ties += 4 * Ties.Words) {
    let bytes = i8x16.bitmask(i8x16.eq(v128.load(ties, 4 * Ties.Lanes), i8x16.splat(0))) ^ 0xffff;
    do {
      const byte = ctz(bytes);
      const record = ties + byte;
      const lanes = <i32>load<u8>(record, 4 * Ties.Lanes);
      const strip = ctz(lanes);
      const cost =
        bitOf(record, Ties.Excess, strip) +
        2 * bitOf(record, Ties.Excess + 4, strip) +
        4 * bitOf(record, Ties.Excess + 8, strip) +
        8 * bitOf(record, Ties.TwoApart, strip);
      const isMade = inline.always(splitMix(key, draws++)) >> 1 < load<u64>(odds + 8 * cost, 4 * Odds.Remainders);
      const anchor = address(ties, Ties.Anchors) + byte;
      const partner = address(ties, Ties.Partners) + byte;
      inline.always(exchange(anchor, partner, (<i32>isMade) << strip));
      inline.always(exchange(anchor + plane, partner + plane, (<i32>isMade) << strip));
      const left = lanes & (lanes - 1);
      store<u8>(record, left, 4 * Ties.Lanes);
      bytes ^= (<i32>(left === 0)) << byte;
    } while (bytes !== 0);
  }
}

function bitOf(record: usize, position: i32, strip: i32): i32 {
  return (<i32>load<u8>(record + 4 * position) >> strip) & 1;
}

function exchange(anchor: usize, partner: usize, bit: i32): void {
  const change = <i32>(load<u8>(anchor) ^ load<u8>(partner)) & bit;
  store<u8>(anchor, <i32>load<u8>(anchor) ^ change);
  store<u8>(partner, <i32>load<u8>(partner) ^ change);
}
