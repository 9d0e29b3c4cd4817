import { lacking } from '../../../engine/parallel/kernel/lanes';
import { address, four, single, word } from '../../../engine/parallel/kernel/records';
import { findNear } from '../../../engine/space/kernel/search';
import { Cells, Found } from '../../../engine/space/layout';
import { Job } from '../layout';
import { Probe, Sight, Survey } from '../reacting/layout';
import { foundOf } from './job';
import { energyAmong } from './potentials';

/** Takes the readings of the particles at the entries from `first` to `end`. */
export function survey(job: usize, thread: i32, first: i32, end: i32): void {
  const cells = address(job, Job.Cells);
  const found = foundOf(job, thread);
  for (let entry = first; entry < end; entry++) {
    const bit = word(address(cells, Cells.Bits), entry);
    const sight = address(job, Survey.Sights) + 4 * Sight.Words * ctz(bit);
    if (bit === 0 || word(sight, Sight.ProbeCount) === 0) continue;
    const particle = word(address(cells, Cells.Index), entry);
    const count = findNear(cells, found, entry, single(sight, Sight.Radius), word(sight, Sight.Mask), 0);
    const readings = address(job, Survey.Readings) + 4 * word(job, Survey.Stride) * particle;
    for (let nth = 0; nth < word(sight, Sight.ProbeCount); nth++) {
      store<f32>(
        readings + 4 * nth,
        readingOf(job, address(sight, Sight.Probes) + 4 * Probe.Words * nth, found, count),
      );
    }
  }
}

function readingOf(job: usize, probe: usize, found: usize, count: i32): f32 {
  const species = word(probe, Probe.EnergyAs);
  if (species >= 0) return energyAmong(address(job, Job.Field), found, count, species);
  const squared = f32x4.splat(single(probe, Probe.Radius) * single(probe, Probe.Radius));
  let counted = 0;
  for (let first = 0; first < count; first += 4) {
    const near = f32x4.lt(four(address(found, Found.Squared), first), squared);
    const strangers = lacking(four(address(found, Found.Bits), first), i32x4.splat(word(probe, Probe.Mask)));
    counted += popcnt(i32x4.bitmask(v128.andnot(near, strangers)));
  }
  return <f32>counted;
}
