// Each law has a list of its own, so that its loop has no look-ups. A thread lists, and later works through, one slab of space.
import { address, four, setFour, setWord, single, spread, word } from '../../../engine/parallel/kernel/records';
import { findNear, packingOf } from '../../../engine/space/kernel/search';
import { sortIntoCells } from '../../../engine/space/kernel/sort';
import { Cells, Found } from '../../../engine/space/layout';
import { List, Motion, Piece, QUAD_BYTES, QUADS_AT_ONCE, Share } from '../brownian/layout';
import { BATCH, Job, Kind, Law } from '../layout';
import { foundOf, shareOf, startOf } from './job';
import { dropMet } from './meetings';

/** Sorts each list's particles into its cells. The threads take the lists in turn. */
export function fileMembers(job: usize, thread: i32): void {
  const cells = address(job, Job.Cells);
  for (let nth = thread; nth < word(job, Motion.ListCount); nth += word(job, Job.Threads)) {
    const list = address(address(job, Motion.Lists), nth);
    sortIntoCells(
      address(list, List.Cells),
      cells + 4 * Cells.Axes,
      address(list, List.Marks),
      word(list, List.Mask),
      word(cells, Cells.Count),
    );
  }
}

export function listPairs(job: usize, thread: i32): void {
  const share = shareOf(job, thread);
  memory.fill(address(share, Share.Touched), 0, word(address(job, Job.Cells), Cells.Count) / BATCH + 1);
  setWord(share, Share.Full, 0);
  setWord(share, Share.PieceCount, 0);
  let start = address(share, Share.Quads);
  for (let nth = 0; nth < word(job, Motion.ListCount) && !word(share, Share.Full); nth++) {
    const list = address(address(job, Motion.Lists), nth);
    const end = listSlab(job, list, thread, start);
    cutIntoPieces(job, share, list, start, end);
    start = end;
  }
}

/** Notes the batches that a piece's forces fall in, so that they will be collected. */
export function markTouched(job: usize, share: usize, piece: usize): void {
  const touched = address(share, Share.Touched);
  const positions = address(job, Motion.Positions);
  for (let at = address(piece, Piece.Start), end = address(piece, Piece.End); at < end; at += 4) {
    store<u8>(touched + (load<usize>(at) - positions) / (16 * BATCH), 1);
  }
}

/** Writes a thread's quads of one list from an address on, and returns their end. */
function listSlab(job: usize, list: usize, thread: i32, start: usize): usize {
  const share = shareOf(job, thread);
  const cells = address(list, List.Cells);
  const law = address(list, List.Law);
  const found = foundOf(job, thread);
  const neighbours = address(found, Found.Firsts);
  const positions = address(job, Motion.Positions);
  const end = startOf(job, thread + 1, word(cells, Cells.Count));
  let quad = start;
  for (let entry = startOf(job, thread, word(cells, Cells.Count)); entry < end; entry++) {
    const own = word(address(cells, Cells.Index), entry);
    const partners = word(law, Law.Partners + ctz(word(address(cells, Cells.Bits), entry)));
    let count = findNear(cells, found, entry, single(list, List.Reach), partners, entry + 1);
    nearestFirst(found, count, spread(list, List.Seldom));
    if (word(law, Law.Kind) === Kind.Watch) count = dropMet(list, own, neighbours, count);
    if (<usize>(QUAD_BYTES * ((count + 3) >> 2)) > address(share, Share.Limit) - quad) {
      setWord(share, Share.Full, 1);
      break;
    }
    setFour(neighbours, count, i32x4.splat(own));
    for (let first = 0; first < count; first += 4) {
      store<usize>(quad, positions + 16 * own);
      v128.store(quad, i32x4.add(i32x4.splat(<i32>positions), i32x4.shl(four(neighbours, first), 4)), 4);
      quad += QUAD_BYTES;
    }
  }
  return quad;
}

/** Copies what was found to `Found.Firsts`, with the distant neighbours last, so that most of their quads can be dropped. */
function nearestFirst(found: usize, count: i32, seldom: v128): void {
  let kept = 0;
  for (let flip = 0; flip <= 15; flip += 15) {
    for (let first = 0; first < count; first += 4) {
      const near = i32x4.bitmask(f32x4.lt(four(address(found, Found.Squared), first), seldom));
      const index = four(address(found, Found.Index), first);
      setFour(address(found, Found.Firsts), kept, v128.swizzle(index, packingOf(found, near ^ flip)));
      kept += popcnt(near ^ flip);
    }
  }
}

function cutIntoPieces(job: usize, share: usize, list: usize, start: usize, end: usize): void {
  for (let quad = start; quad < end; quad += QUADS_AT_ONCE * QUAD_BYTES) {
    const piece = address(share, Share.Pieces) + 4 * Piece.Words * word(share, Share.PieceCount);
    setWord(share, Share.PieceCount, word(share, Share.PieceCount) + 1);
    setWord(piece, Piece.List, <i32>list);
    setWord(piece, Piece.Start, <i32>quad);
    setWord(piece, Piece.End, <i32>(quad + min<usize>(end - quad, QUADS_AT_ONCE * QUAD_BYTES)));
    if (word(job, Job.Threads) > 1) markTouched(job, share, piece);
  }
}
