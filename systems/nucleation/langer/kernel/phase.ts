// A field is in the metastable phase if gradient descent takes it to the minimum. That is sure once it lies between the barriers'
// tops everywhere. It is ruled out once its energy is below the minimum's, since descent only lowers that.
import { single, spread, word } from '../../../../engine/parallel/kernel/records';
import { Job } from '../layout';
import { polynomial, siteEnergy } from './motion';

/** Of the lanes whose bits are given, the bits of those that are inside. The field is used up, and needs room for one site more. */
export function insideLanes(job: usize, field: usize, lanes: i32): i32 {
  const spacing = single(job, Job.Spacing);
  const stiffness = f32x4.splat(0.5 / (spacing * spacing));
  const step = f32x4.splat((spacing * spacing) / 4);
  const end = field + 16 * word(job, Job.Sites);
  let open = lanes;
  let inside = 0;
  for (let left = word(job, Job.LongestDescent); open && left > 0; left--) {
    let here = v128.load(field);
    let rise = f32x4.sub(here, v128.load(end - 16));
    let least = here;
    let most = here;
    let energy = f32x4.splat(0);
    v128.store(end, here);
    for (let at = field; at < end; at += 16) {
      const next = v128.load(at, 16);
      const nextRise = f32x4.sub(next, here);
      least = f32x4.pmin(least, here);
      most = f32x4.pmax(most, here);
      energy = f32x4.add(energy, inline.always(siteEnergy(job, here, rise, stiffness)));
      const slope = f32x4.mul(here, inline.always(polynomial(job, Job.Slopes, here)));
      const smoothing = f32x4.mul(f32x4.splat(0.25), f32x4.sub(nextRise, rise));
      v128.store(at, f32x4.add(here, f32x4.sub(smoothing, f32x4.mul(step, slope))));
      here = next;
      rise = nextRise;
    }
    // A field that has run away to infinity has an energy that is not a number, and fails this test too.
    open &= i32x4.bitmask(f32x4.ge(energy, f32x4.splat(0)));
    const between = v128.and(f32x4.gt(least, spread(job, Job.LowTop)), f32x4.lt(most, spread(job, Job.HighTop)));
    inside |= open & i32x4.bitmask(between);
    open &= ~inside;
  }
  return inside;
}
