// One round for a group of four chains: each draws a field from the ensemble, and follows it to see whether and when it escapes.
import { log } from '../../../../engine/numerics/elementary';
import { address, addTo, single, word } from '../../../../engine/parallel/kernel/records';
import { Bench, Draw, Job, Tally } from '../layout';
import { energyOf, evolve } from './motion';
import { drawBits, drawFreeField, drawMomenta, Purpose } from './noise';
import { insideLanes } from './phase';

export { evolve, insideLanes };

const ALL_LANES: i32 = 15;
const PARTS_OF_A_MOVE: i32 = 2;

export function runPhase(job: usize, _phase: i32, group: i32, thread: i32): void {
  const bench = address(job, Job.Benches) + 4 * Bench.Words * thread;
  const motion = address(bench, Bench.Motion);
  const field = address(job, Job.Fields) + 16 * word(job, Job.Sites) * group;
  const isMove = word(job, Job.Draw) === Draw.Move;
  if (!isMove) drawFreeField(job, address(bench, Bench.Noise), group, motion);
  const accepted = areInside(job, bench, motion, 32, isMove ? propose(job, bench, group, field) : ALL_LANES);
  copy(job, motion, 32, field, 16, accepted);
  if (word(job, Job.Steps) === 0) return;

  // A chain whose move is refused counts its old field again.
  const sampled = isMove ? ALL_LANES : accepted;
  count(job, group, Tally.Samples, sampled, f32x4.splat(1));
  count(job, group, Tally.Accepted, accepted, f32x4.splat(1));
  count(job, group, Tally.Squares, sampled, meanSquare(job, field));
  follow(job, bench, group, field, 0);
  const escaped = sampled & ~areInside(job, bench, motion, 32, sampled);
  if (escaped) timeEscapes(job, bench, group, field, escaped);
}

/** Leaves a proposal in the bench's motion, and returns the lanes that Metropolis's test lets through. */
function propose(job: usize, bench: usize, group: i32, field: usize): i32 {
  const motion = address(bench, Bench.Motion);
  const noise = address(bench, Bench.Noise);
  const meanSteps = word(job, Job.MoveSteps);
  let error = f32x4.splat(0);
  copy(job, field, 16, motion, 32, ALL_LANES);
  for (let part = 0; part < PARTS_OF_A_MOVE; part++) {
    drawMomenta(job, noise, group, Purpose.Move + part, motion);
    const before = energyOf(job, motion);
    drawBits(job, noise, group, Purpose.Choices, part);
    evolve(job, motion, (meanSteps + 1) / 2 + <i32>(load<u32>(noise) % meanSteps), 0);
    error = f32x4.add(error, f32x4.sub(energyOf(job, motion), before));
  }
  v128.store(noise, error);
  let passed = 0;
  for (let lane = 0; lane < 4; lane++) {
    const uniform = (<f64>load<u32>(noise + 4 * lane, 16) + 0.5) / 4294967296.0;
    if (single(noise, lane) < -single(job, Job.Temperature) * log(uniform)) passed |= 1 << lane;
  }
  return passed;
}

function follow(job: usize, bench: usize, group: i32, field: usize, history: usize): void {
  const motion = address(bench, Bench.Motion);
  copy(job, field, 16, motion, 32, ALL_LANES);
  drawMomenta(job, address(bench, Bench.Noise), group, Purpose.Sample, motion);
  evolve(job, motion, word(job, Job.Steps), history);
}

/** Runs the sample again, and looks back for the last step at which each was inside. So an excursion that returns does not count. */
function timeEscapes(job: usize, bench: usize, group: i32, field: usize, escaped: i32): void {
  const history = address(bench, Bench.History);
  let open = escaped;
  follow(job, bench, group, field, history);
  for (let step = word(job, Job.Steps) - 1; open; step--) {
    const found = step ? areInside(job, bench, history + 16 * word(job, Job.Sites) * step, 16, open) : open;
    count(job, group, Tally.Escapes + step, found, f32x4.splat(1));
    open &= ~found;
  }
}

function areInside(job: usize, bench: usize, field: usize, stride: i32, lanes: i32): i32 {
  copy(job, field, stride, address(bench, Bench.Descent), 16, ALL_LANES);
  return insideLanes(job, address(bench, Bench.Descent), lanes);
}

function maskOf(lanes: i32): v128 {
  return i32x4.ne(v128.and(i32x4.splat(lanes), i32x4(1, 2, 4, 8)), i32x4.splat(0));
}

/** Strides are in bytes. */
function copy(job: usize, source: usize, sourceStride: i32, target: usize, targetStride: i32, lanes: i32): void {
  const mask = maskOf(lanes);
  for (let site = 0; site < word(job, Job.Sites); site++) {
    const at = target + targetStride * site;
    v128.store(at, v128.bitselect(v128.load(source + sourceStride * site), v128.load(at), mask));
  }
}

function meanSquare(job: usize, field: usize): v128 {
  const sites = word(job, Job.Sites);
  let sum = f32x4.splat(0);
  for (let at = field; at < field + 16 * sites; at += 16) sum = f32x4.add(sum, f32x4.mul(v128.load(at), v128.load(at)));
  return f32x4.div(sum, f32x4.splat(<f32>sites));
}

/** Adds to one entry in the tally of each of these lanes. */
function count(job: usize, group: i32, entry: i32, lanes: i32, amounts: v128): void {
  const length = word(job, Job.TallyLength);
  const tallies = address(job, Job.Tallies) + 32 * length * group;
  let left = v128.and(amounts, maskOf(lanes));
  for (let lane = 0; lane < 4; lane++) {
    addTo(tallies, lane * length + entry, f32x4.extract_lane(left, 0));
    left = v128.shuffle<f32>(left, left, 1, 2, 3, 0);
  }
}
