// A pair's force is worked out in single precision from the exact difference of its positions, and rounded to whole units.
// Every operation is symmetric, so it is the same whichever of the two comes first.
//
// The quads go through three short loops, a piece at a time. The first drops those that have no pair in range, and none has a
// long chain of operations for the processor to wait on.
import {
  firstColumn,
  fourthColumn,
  inUnits,
  rounded,
  roundedSmall,
  secondColumn,
  squaredLength,
  thirdColumn,
} from '../../../engine/parallel/kernel/lanes';
import { claim } from '../../../engine/parallel/kernel/queue';
import { address, four, setFour, setWord, spread, word } from '../../../engine/parallel/kernel/records';
import { Cells } from '../../../engine/space/layout';
import { Close, List, Motion, Piece, QUAD_BYTES, Share } from '../brownian/layout';
import { Job, Kind, Law } from '../layout';
import { shareOf } from './job';
import { markTouched } from './lists';
import { noteMet } from './meetings';
import { lennardJonesForce, tableForce } from './potentials';

const CLOSE_BYTES = 4 * Close.Words;

/** Adds to a thread's own array the forces of its pieces, and then of those that slower threads have left. */
export function addForces(job: usize, thread: i32): void {
  const share = shareOf(job, thread);
  for (let after = 0; after < word(job, Job.Threads); after++) {
    const owner = shareOf(job, thread, after);
    const queue = owner + 4 * Share.PieceQueue;
    for (let nth = claim(queue, after === 0); nth >= 0; nth = claim(queue, after === 0)) {
      const piece = address(owner, Share.Pieces) + 4 * Piece.Words * nth;
      if (after > 0) markTouched(job, share, piece);
      addPiece(job, share, piece);
    }
  }
}

function addPiece(job: usize, share: usize, piece: usize): void {
  const list = address(piece, Piece.List);
  const law = address(list, List.Law);
  const first = address(share, Share.Close);
  const last = keepClose(address(job, Job.Cells), law, address(piece, Piece.Start), address(piece, Piece.End), first);
  const toForce = address(share, Share.Forces) - address(job, Motion.Positions);
  if (word(law, Law.Kind) === Kind.Watch) noteMeetings(job, list, first, last);
  else if (!weigh(law, first, last)) inline.always(scatter(first, last, toForce, false));
  else if (!overlaps(law, first, last)) inline.always(scatter(first, last, toForce, true));
  else setWord(job, Motion.Overlap, 1);
}

/** Writes a `Close` record, from `first` on, for each quad that has a pair in range. Returns their end. */
function keepClose(cells: usize, law: usize, start: usize, end: usize, first: usize): usize {
  const unitX = spread(cells, Cells.Unit);
  const unitY = spread(cells, Cells.Unit + 1);
  const unitZ = spread(cells, Cells.Unit + 2);
  const cutoff = spread(law, Law.CutoffSquared);
  let close = first;
  for (let quad = start; quad < end; quad += QUAD_BYTES) {
    const own = v128.load(load<usize>(quad));
    const a = i32x4.sub(v128.load(load<usize>(quad, 4)), own);
    const b = i32x4.sub(v128.load(load<usize>(quad, 8)), own);
    const c = i32x4.sub(v128.load(load<usize>(quad, 12)), own);
    const d = i32x4.sub(v128.load(load<usize>(quad, 16)), own);
    const x = inUnits(firstColumn(a, b, c, d), unitX);
    const y = inUnits(secondColumn(a, b, c, d), unitY);
    const z = inUnits(thirdColumn(a, b, c, d), unitZ);
    const squared = squaredLength(x, y, z);
    const kept = v128.and(squared, f32x4.lt(squared, cutoff));
    v128.store(close, x, 4 * Close.X);
    v128.store(close, y, 4 * Close.Y);
    v128.store(close, z, 4 * Close.Z);
    v128.store(close, kept, 4 * Close.Squared);
    store<usize>(close, quad, 4 * Close.Quad);
    close += CLOSE_BYTES * <i32>v128.any_true(kept);
  }
  return close;
}

/** Works out each pair's force over its distance. Returns whether any force may be too large for the fast rounding. */
function weigh(law: usize, first: usize, last: usize): bool {
  const tabulated = word(law, Law.Kind) === Kind.Table;
  let near = i32x4.splat(0);
  for (let close = first; close < last; close += CLOSE_BYTES) {
    const squared = four(close, Close.Squared);
    const push = tabulated ? tableForce(law, squared) : lennardJonesForce(law, squared);
    setFour(close, Close.Push, v128.and(push, inRange(close)));
    near = v128.or(near, within(close, spread(law, Law.NearSquared)));
  }
  return v128.any_true(near);
}

function overlaps(law: usize, first: usize, last: usize): bool {
  for (let close = first; close < last; close += CLOSE_BYTES) {
    if (v128.any_true(within(close, spread(law, Law.CoreSquared)))) return true;
  }
  return false;
}

/**
 * Gives each quad's neighbours their forces, and its first particle the opposite of their sum.
 * @param toForce From the address of a position to that of its force.
 */
function scatter(first: usize, last: usize, toForce: usize, large: bool): void {
  for (let close = first; close < last; close += CLOSE_BYTES) {
    const push = v128.load(close, 4 * Close.Push);
    const x = inWholeUnits(f32x4.mul(push, v128.load(close, 4 * Close.X)), large);
    const y = inWholeUnits(f32x4.mul(push, v128.load(close, 4 * Close.Y)), large);
    const z = inWholeUnits(f32x4.mul(push, v128.load(close, 4 * Close.Z)), large);
    const a = firstColumn(x, y, z, z);
    const b = secondColumn(x, y, z, z);
    const c = thirdColumn(x, y, z, z);
    const d = fourthColumn(x, y, z, z);
    const quad = load<usize>(close, 4 * Close.Quad);
    addTo(load<usize>(quad, 4) + toForce, a);
    addTo(load<usize>(quad, 8) + toForce, b);
    addTo(load<usize>(quad, 12) + toForce, c);
    addTo(load<usize>(quad, 16) + toForce, d);
    const own = load<usize>(quad) + toForce;
    v128.store(own, i32x4.sub(v128.load(own), i32x4.add(i32x4.add(a, b), i32x4.add(c, d))));
  }
}

function noteMeetings(job: usize, list: usize, first: usize, last: usize): void {
  for (let close = first; close < last; close += CLOSE_BYTES) {
    noteMet(list, address(close, Close.Quad), address(job, Motion.Positions), i32x4.bitmask(inRange(close)));
  }
}

function inRange(close: usize): v128 {
  return f32x4.gt(four(close, Close.Squared), f32x4.splat(0));
}

function within(close: usize, squared: v128): v128 {
  return v128.and(inRange(close), f32x4.lt(four(close, Close.Squared), squared));
}

function inWholeUnits(forces: v128, large: bool): v128 {
  return large ? rounded(forces) : roundedSmall(forces);
}

function addTo(force: usize, added: v128): void {
  v128.store(force, i32x4.add(v128.load(force), added));
}
