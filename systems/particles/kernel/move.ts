import {
  firstColumn,
  inUnits,
  lacking,
  rounded,
  secondColumn,
  squaredLength,
  thirdColumn,
} from '../../../engine/parallel/kernel/lanes';
import { claim } from '../../../engine/parallel/kernel/queue';
import { address, four, setWord, spread, word } from '../../../engine/parallel/kernel/records';
import { makeNormals } from '../../../engine/random/kernel/normal';
import { threefry } from '../../../engine/random/kernel/threefry';
import { Cells } from '../../../engine/space/layout';
import { Motion, Share } from '../brownian/layout';
import { BATCH, Field, Job, Trap } from '../layout';
import { shareOf } from './job';
import { setPositions } from './working-copy';

/** The square of 2³⁰ units. A sum that large is stopped well before it could wrap. */
const LARGEST_FORCE_SQUARED: f32 = 1.15e18;

/** Takes one Euler step with a thread's batches, and then with those that slower threads have left. */
export function move(job: usize, thread: i32): void {
  const share = shareOf(job, thread);
  for (let after = 0; after < word(job, Job.Threads); after++) {
    const queue = shareOf(job, thread, after) + 4 * Share.BatchQueue;
    for (let batch = claim(queue, after === 0); batch >= 0; batch = claim(queue, after === 0)) {
      const first = BATCH * batch;
      const end = min(first + BATCH, word(address(job, Job.Cells), Cells.Count));
      collectForces(job, share, first);
      drawNoise(job, address(share, Share.Noise), first, end);
      displace(job, share, first, end);
    }
  }
}

/** Moves into a thread's own array what the other threads have for a batch. */
function collectForces(job: usize, share: usize, batch: i32): void {
  const own = address(share, Share.Forces) + 16 * batch;
  for (let thread = 0; thread < word(job, Job.Threads); thread++) {
    const other = shareOf(job, thread);
    if (other === share || !load<u8>(address(other, Share.Touched) + batch / BATCH)) continue;
    const theirs = address(other, Share.Forces) + 16 * batch;
    for (let offset: usize = 0; offset < <usize>(16 * BATCH); offset += 16) {
      v128.store(own + offset, i32x4.add(v128.load(own + offset), take(theirs + offset)));
    }
  }
}

/** For every four particles, a block of four vectors, of which the first three are their standard normal variates. */
function drawNoise(job: usize, noise: usize, first: i32, end: i32): void {
  for (let entry = first; entry < end; entry += 4) {
    const block = noise + 16 * (entry - first);
    v128.store(block, four(address(job, Motion.Ids), entry));
    v128.store(block, four(address(job, Motion.Ids + 1), entry), 16);
    v128.store(block, spread(job, Motion.Step), 32);
    v128.store(block, spread(job, Motion.Step + 1), 48);
    threefry(block, job + 4 * Motion.Key);
  }
  for (let entry = first; entry < end; entry += 4) makeNormals(noise + 16 * (entry - first));
}

function displace(job: usize, share: usize, first: i32, end: i32): void {
  const cells = address(job, Job.Cells);
  const field = address(job, Job.Field);
  let stale = i32x4.splat(0);
  for (let entry = first; entry < end; entry += 4) {
    const forces = address(share, Share.Forces) + 16 * entry;
    const a = take(forces);
    const b = take(forces + 16);
    const c = take(forces + 32);
    const d = take(forces + 48);
    let forceX = f32x4.convert_i32x4_s(firstColumn(a, b, c, d));
    let forceY = f32x4.convert_i32x4_s(secondColumn(a, b, c, d));
    let forceZ = f32x4.convert_i32x4_s(thirdColumn(a, b, c, d));
    let thrown = f32x4.gt(squaredLength(forceX, forceY, forceZ), f32x4.splat(LARGEST_FORCE_SQUARED));
    for (let nth = 0; nth < word(field, Field.TrapCount); nth++) {
      const trap = address(field, Field.Traps) + 4 * Trap.Words * nth;
      const x = fromCenter(job, trap, 0, entry);
      const y = fromCenter(job, trap, 1, entry);
      const z = fromCenter(job, trap, 2, entry);
      const pull = pullOf(trap, squaredLength(x, y, z), four(address(cells, Cells.Bits), entry));
      forceX = f32x4.sub(forceX, f32x4.mul(pull, x));
      forceY = f32x4.sub(forceY, f32x4.mul(pull, y));
      forceZ = f32x4.sub(forceZ, f32x4.mul(pull, z));
    }

    const spreads = four(address(job, Motion.Spreads), entry);
    const mobility = f32x4.mul(f32x4.mul(spreads, spreads), spread(job, Motion.Mobility));
    const driftX = f32x4.mul(mobility, forceX);
    const driftY = f32x4.mul(mobility, forceY);
    const driftZ = f32x4.mul(mobility, forceZ);
    thrown = v128.or(thrown, f32x4.gt(squaredLength(driftX, driftY, driftZ), spread(job, Motion.LongestDrift)));
    if (v128.any_true(thrown)) setWord(job, Motion.Thrown, 1 + entry + ctz(i32x4.bitmask(thrown)));

    const noise = address(share, Share.Noise) + 16 * (entry - first);
    const x = inline.always(shifted(job, 0, entry, f32x4.add(driftX, f32x4.mul(spreads, v128.load(noise)))));
    const y = inline.always(shifted(job, 1, entry, f32x4.add(driftY, f32x4.mul(spreads, v128.load(noise, 16)))));
    const z = inline.always(shifted(job, 2, entry, f32x4.add(driftZ, f32x4.mul(spreads, v128.load(noise, 32)))));
    const travel = squaredLength(
      travelOf(cells, 0, entry, x),
      travelOf(cells, 1, entry, y),
      travelOf(cells, 2, entry, z),
    );
    stale = v128.or(stale, f32x4.gt(travel, spread(job, Motion.LongestTravel)));
    inline.always(setPositions(job, entry, x, y, z));
  }
  if (v128.any_true(stale)) setWord(job, Motion.Stale, 1);
}

/** Reads a force, and leaves 0. */
function take(force: usize): v128 {
  const value = v128.load(force);
  v128.store(force, i32x4.splat(0));
  return value;
}

function fromCenter(job: usize, trap: usize, axis: i32, entry: i32): v128 {
  const gap = i32x4.sub(four(address(job, Motion.Axes + axis), entry), spread(trap, Trap.Center + axis));
  return inUnits(gap, spread(trap, Trap.Unit + axis));
}

/** The force over the distance: k (1 − radius/r), or 0 within the radius and for the species that it does not hold. */
function pullOf(trap: usize, squared: v128, bits: v128): v128 {
  const distance = f32x4.sqrt(squared);
  const radius = spread(trap, Trap.Radius);
  const pull = f32x4.mul(spread(trap, Trap.Stiffness), f32x4.div(f32x4.sub(distance, radius), distance));
  return v128.andnot(v128.and(pull, f32x4.gt(distance, radius)), lacking(bits, spread(trap, Trap.Mask)));
}

/** Coordinates after a step of this length. Beyond either wall the top bit is set, and inverting all bits reflects them. */
function shifted(job: usize, axis: i32, entry: i32, length: v128): v128 {
  const step = rounded(f32x4.mul(length, spread(address(job, Job.Cells), Cells.PerLength + axis)));
  const reached = i32x4.add(four(address(job, Motion.Axes + axis), entry), step);
  return v128.xor(reached, v128.and(i32x4.shr_s(reached, 31), spread(job, Motion.Walls + axis)));
}

/** Since the sort. */
function travelOf(cells: usize, axis: i32, entry: i32, coordinates: v128): v128 {
  return inUnits(
    i32x4.sub(coordinates, four(address(cells, Cells.Axes + axis), entry)),
    spread(cells, Cells.Unit + axis),
  );
}
