// A chain's noise follows from its number, the round and a purpose. So any thread can draw it, and a sample can be run again.
import { single, spread, word } from '../../../../engine/parallel/kernel/records';
import { makeNormals } from '../../../../engine/random/kernel/normal';
import { threefry } from '../../../../engine/random/kernel/threefry';
import { Job } from '../layout';

export enum Purpose {
  Choices = 0,
  FreeField = 1,
  Sample = 2,
  /** And one more for each further part of the move. */
  Move = 3,
}

/** Fills a block of four vectors with random bits. */
export function drawBits(job: usize, block: usize, group: i32, purpose: i32, nth: i32): void {
  v128.store(block, i32x4.splat((nth << 4) | purpose));
  v128.store(block, i32x4.add(i32x4.splat(4 * group), i32x4(0, 1, 2, 3)), 16);
  v128.store(block, spread(job, Job.Round), 32);
  v128.store(block, spread(job, Job.Round + 1), 48);
  threefry(block, job + 4 * Job.Key);
}

/** Normal variates with this standard deviation, for each site of a motion, from the address of the first. */
function drawNormals(job: usize, block: usize, group: i32, purpose: i32, target: usize, deviation: f32): void {
  for (let site = 0; site < word(job, Job.Sites); site++) {
    if (site % 3 === 0) {
      drawBits(job, block, group, purpose, site / 3);
      makeNormals(block);
    }
    v128.store(target + 32 * site, f32x4.mul(f32x4.splat(deviation), v128.load(block + 16 * (site % 3))));
  }
}

export function drawMomenta(job: usize, block: usize, group: i32, purpose: i32, motion: usize): void {
  drawNormals(
    job,
    block,
    group,
    purpose,
    motion + 16,
    sqrt<f32>(single(job, Job.Temperature) / single(job, Job.Spacing)),
  );
}

/** Along a ring, a free field is a Markov chain: φᵢ = ρφᵢ₋₁ + √(aTρ) ξᵢ. One turn finds the value that closes the ring, and a second writes the field. */
export function drawFreeField(job: usize, block: usize, group: i32, motion: usize): void {
  const correlation = spread(job, Job.Correlation);
  const end = motion + 32 * word(job, Job.Sites);
  const variance = single(job, Job.Spacing) * single(job, Job.Temperature) * single(job, Job.Correlation);
  drawNormals(job, block, group, Purpose.FreeField, motion, sqrt<f32>(variance));
  let field = f32x4.splat(0);
  for (let at = motion; at < end; at += 32) field = f32x4.add(f32x4.mul(correlation, field), v128.load(at));
  field = f32x4.mul(field, spread(job, Job.Closure));
  for (let at = motion; at < end; at += 32) {
    field = f32x4.add(f32x4.mul(correlation, field), v128.load(at));
    v128.store(at, field);
  }
}
