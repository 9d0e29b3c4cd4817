// Euler's step of ∂u/∂t = Δp in two phases: the potentials p = Lw from the fractions, then the fractions from those.
import { address, real, setWord, word } from '../../../../engine/parallel/kernel/records';
import { bytesInRow, firstRowOf, laplacian, logRatio, put } from '../../stencil/kernel/rows';
import { Job } from '../layout';

export function runPhase(job: usize, phase: i32, tile: i32, thread: i32): void {
  const faults = address(job, Job.Faults);
  for (let row = firstRowOf(job, tile); row < firstRowOf(job, tile + 1); row++) {
    if (phase % 2 === 0) findPotentials(job, row, address(address(job, Job.Benches), thread));
    else if (!moveFractions(job, row) && !word(faults, tile)) setWord(faults, tile, (phase + 1) / 2);
  }
}

function fractionsOf(job: usize, species: i32): usize {
  return address(address(job, Job.Fractions), species);
}

function potentialsOf(job: usize, species: i32): usize {
  return address(address(job, Job.Potentials), species);
}

/** Each free species in turn adds its part to every potential. The bench holds two rows: its logarithms and its Laplacian. */
function findPotentials(job: usize, row: i32, bench: usize): void {
  const free = word(job, Job.Free);
  const bytes = bytesInRow(job);
  const bends = bench + bytes + 8;
  const last = fractionsOf(job, free) + bytes * row;
  for (let source = 0; source < free; source++) {
    const own = fractionsOf(job, source) + bytes * row;
    for (let at: usize = 0; at < bytes; at += 16)
      v128.store(bench + at, inline.always(logRatio(v128.load(own + at), v128.load(last + at))));
    inline.always(laplacian(job, fractionsOf(job, source), row, bends, false, 1));
    for (let species = 0; species < free; species++) {
      const weights = address(job, Job.Weights) + 24 * (species * free + source);
      const target = potentialsOf(job, species) + bytes * row;
      if (source === 0) inline.always(combine(weights, bench, own, bends, target, bytes, false));
      else inline.always(combine(weights, bench, own, bends, target, bytes, true));
    }
  }
}

function combine(
  weights: usize,
  logs: usize,
  fractions: usize,
  bends: usize,
  target: usize,
  bytes: usize,
  adds: bool,
): void {
  const entropic = v128.load64_splat(weights);
  const energetic = v128.load64_splat(weights, 8);
  const stiff = v128.load64_splat(weights, 16);
  for (let at: usize = 0; at < bytes; at += 16) {
    const local = f64x2.add(f64x2.mul(entropic, v128.load(logs + at)), f64x2.mul(energetic, v128.load(fractions + at)));
    const part = f64x2.add(local, f64x2.mul(stiff, v128.load(bends + at)));
    put(target + at, adds ? f64x2.add(v128.load(target + at), part) : part, at + 8 === bytes);
  }
}

/** Returns whether all are still positive. The last is never stepped itself, for then rounding in their sum would grow. */
function moveFractions(job: usize, row: i32): bool {
  const free = word(job, Job.Free);
  const bytes = bytesInRow(job);
  const last = fractionsOf(job, free) + bytes * row;
  let arePositive = true;
  for (let species = 0; species < free; species++) {
    const own = fractionsOf(job, species) + bytes * row;
    inline.always(laplacian(job, potentialsOf(job, species), row, own, true, real(job, Job.TimeStep)));
    if (
      !(species === 0
        ? inline.always(takeFrom(last, own, bytes, true))
        : inline.always(takeFrom(last, own, bytes, false)))
    )
      arePositive = false;
  }
  return arePositive;
}

/** Takes a row from the rest, which starts as 1. Returns whether both are positive throughout. */
function takeFrom(rest: usize, taken: usize, bytes: usize, isFirst: bool): bool {
  let positive = i64x2.splat(-1);
  for (let at: usize = 0; at < bytes; at += 16) {
    const isHalf = at + 8 === bytes;
    const own = isHalf ? v128.load64_splat(taken + at) : v128.load(taken + at);
    const left = f64x2.sub(
      isFirst ? f64x2.splat(1) : isHalf ? v128.load64_splat(rest + at) : v128.load(rest + at),
      own,
    );
    put(rest + at, left, isHalf);
    positive = v128.and(positive, f64x2.gt(f64x2.pmin(own, left), f64x2.splat(0)));
  }
  return i64x2.all_true(positive);
}
