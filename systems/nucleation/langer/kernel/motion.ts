// Hamilton's equations, for four fields at once. A `motion` holds φ and then π for each site, so a site takes 32 bytes.
import { address, single, spread, word } from '../../../../engine/parallel/kernel/records';
import { Job, Shape, WEIGHT } from '../layout';

/** The polynomial whose coefficients are at this word of the job. */
export function polynomial(job: usize, position: i32, field: v128): v128 {
  const coefficients = address(job, position);
  let power = word(job, Job.Terms) - 1;
  let value = spread(coefficients, power);
  while (--power >= 0) value = f32x4.add(f32x4.mul(value, field), spread(coefficients, power));
  return value;
}

/** One site's share of U/a, with the bond to its neighbour. `stiffness` is 1/(2a²). */
export function siteEnergy(job: usize, field: v128, rise: v128, stiffness: v128): v128 {
  const own = f32x4.mul(f32x4.mul(field, field), inline.always(polynomial(job, Job.Energies, field)));
  return f32x4.add(own, f32x4.mul(stiffness, f32x4.mul(rise, rise)));
}

/** H, by Kahan's sum, because a move is decided by a small difference of two. */
export function energyOf(job: usize, motion: usize): v128 {
  const spacing = single(job, Job.Spacing);
  const stiffness = f32x4.splat(0.5 / (spacing * spacing));
  const end = motion + 32 * word(job, Job.Sites);
  let left = v128.load(end - 32);
  let sum = f32x4.splat(0);
  let lost = sum;
  for (let at = motion; at < end; at += 32) {
    const field = v128.load(at);
    const kinetic = f32x4.mul(f32x4.splat(0.5), f32x4.mul(v128.load(at, 16), v128.load(at, 16)));
    const term = f32x4.sub(
      f32x4.add(kinetic, inline.always(siteEnergy(job, field, f32x4.sub(field, left), stiffness))),
      lost,
    );
    const next = f32x4.add(sum, term);
    lost = f32x4.sub(f32x4.sub(next, sum), term);
    sum = next;
    left = field;
  }
  return f32x4.mul(sum, spread(job, Job.Spacing));
}

/** Forest and Ruth's steps. The last drift of each is joined to the first of the next. With a `history`, the field after each step but the last goes there. */
export function evolve(job: usize, motion: usize, steps: i32, history: usize): void {
  const step = <f64>single(job, Job.TimeStep);
  const outer = <f32>(WEIGHT * step);
  const inner = <f32>((1 - 2 * WEIGHT) * step);
  const between = <f32>(0.5 * (1 - WEIGHT) * step);
  const sites = word(job, Job.Sites);
  for (let taken = 0; taken < steps; taken++) {
    if (history && taken) drifted(motion, sites, outer / 2, history + 16 * sites * taken, 16);
    driftAndKick(job, motion, taken ? outer : outer / 2, outer);
    driftAndKick(job, motion, between, inner);
    driftAndKick(job, motion, between, outer);
  }
  drifted(motion, sites, outer / 2, motion, 32);
}

/** Writes φ + drift × π to a field whose sites are `stride` bytes apart. */
export function drifted(motion: usize, sites: i32, drift: f32, target: usize, stride: i32): void {
  for (let site = 0; site < sites; site++)
    v128.store(target + stride * site, ahead(motion + 32 * site, f32x4.splat(drift)));
}

function ahead(site: usize, drift: v128): v128 {
  return f32x4.add(v128.load(site), f32x4.mul(drift, v128.load(site, 16)));
}

function driftAndKick(job: usize, motion: usize, drift: f32, kick: f32): void {
  const shape = word(job, Job.Shape);
  if (shape === Shape.EvenQuartic) inline.always(pass(job, motion, f32x4.splat(drift), kick, Shape.EvenQuartic));
  else if (shape === Shape.Quartic) inline.always(pass(job, motion, f32x4.splat(drift), kick, Shape.Quartic));
  else inline.always(pass(job, motion, f32x4.splat(drift), kick, Shape.Any));
}

/**
 * φ += drift × π and then π += kick × force, in one pass: each site's drift is done one site ahead of its kick, and carried in
 * registers. The ring is closed by a copy of the first site after the last.
 */
function pass(job: usize, motion: usize, drift: v128, kick: f32, shape: i32): void {
  const slopes = address(job, Job.Slopes);
  const spacing = single(job, Job.Spacing);
  const coupling = f32x4.splat(kick / (spacing * spacing));
  const linear = f32x4.splat(kick * single(slopes, 0));
  const quadratic = f32x4.splat(kick * single(slopes, 1));
  const cubic = f32x4.splat(kick * single(slopes, 2));
  const end = motion + 32 * word(job, Job.Sites);
  v128.store(end, v128.load(motion));
  v128.store(end, v128.load(motion, 16), 16);
  let here = ahead(motion, drift);
  let momentum = v128.load(motion, 16);
  let rise = f32x4.sub(here, ahead(end - 32, drift));
  let at = motion;
  do {
    const nextMomentum = v128.load(at, 48);
    const next = f32x4.add(v128.load(at, 32), f32x4.mul(drift, nextMomentum));
    const nextRise = f32x4.sub(next, here);
    let pull: v128;
    if (shape === Shape.EvenQuartic) pull = f32x4.add(linear, f32x4.mul(cubic, f32x4.mul(here, here)));
    else if (shape === Shape.Quartic)
      pull = f32x4.add(linear, f32x4.mul(here, f32x4.add(quadratic, f32x4.mul(cubic, here))));
    else pull = f32x4.mul(f32x4.splat(kick), inline.always(polynomial(job, Job.Slopes, here)));
    v128.store(at, here);
    v128.store(
      at,
      f32x4.add(momentum, f32x4.sub(f32x4.mul(coupling, f32x4.sub(nextRise, rise)), f32x4.mul(here, pull))),
      16,
    );
    here = next;
    rise = nextRise;
    momentum = nextMomentum;
    at += 32;
  } while (at < end);
}
