import { address, word } from '../../../../engine/parallel/kernel/records';
import { ChannelRecord, CLASS_SHIFT, Job, NO_CLASS, SIGNATURE_MASK } from '../layout';
import { classOf, filedUnder, isIn, refile, siteRecord, slotAddress } from './lists';
import { speciesIn, stridesOf } from './rates';

/** Adds to the signature of each of a site's neighbours. Whether `other` must change class is left to the caller. */
function tellNeighbours(job: usize, domain: usize, site: i32, change: i32, other: i32): void {
  if (change === 0) return;
  const records = address(job, Job.Sites);
  const classes = address(job, Job.ClassOf);
  let step = stridesOf(job, load<i32>(records + 8 * site));
  const end = step + 4 * word(job, Job.Steps);
  do {
    const neighbour = site + load<i32>(step);
    if (neighbour !== site) {
      const bits = load<i32>(records + 8 * neighbour) + change;
      store<i32>(records + 8 * neighbour, bits);
      if (load<u8>(classes + (bits & SIGNATURE_MASK)) !== filedUnder(bits) && neighbour !== other)
        refile(job, domain, neighbour);
    }
    step += 4;
  } while (step < end);
}

export function changeSite(job: usize, domain: usize, channel: usize, site: i32): void {
  tellNeighbours(job, domain, site, word(channel, ChannelRecord.FirstChange), -1);
  store<i32>(siteRecord(job, site), load<i32>(siteRecord(job, site)) + speciesIn(channel, 1) - speciesIn(channel, 0));
  refile(job, domain, site);
}

export function changePair(job: usize, domain: usize, channel: usize, site: i32, partner: i32): void {
  const first = siteRecord(job, site);
  tellNeighbours(job, domain, site, word(channel, ChannelRecord.FirstChange), partner);
  tellNeighbours(job, domain, partner, word(channel, ChannelRecord.SecondChange), site);
  const firstBits = load<i32>(first) + speciesIn(channel, 1) - speciesIn(channel, 0);
  const secondBits = load<i32>(siteRecord(job, partner)) + speciesIn(channel, 3) - speciesIn(channel, 2);
  const slot = inline.always(slotAddress(domain, filedUnder(firstBits), load<i32>(first, 4)));
  inline.always(setPair(job, domain, site, firstBits, partner, secondBits, slot));
}

/** Gives two sites new signatures. After most hops the molecule's class is what it was, and it simply keeps its slot. */
export function setPair(
  job: usize,
  domain: usize,
  site: i32,
  firstBits: i32,
  partner: i32,
  secondBits: i32,
  slot: usize,
): void {
  const first = siteRecord(job, site);
  const second = siteRecord(job, partner);
  const group = filedUnder(firstBits);
  const differences =
    (classOf(job, secondBits) ^ group) | ((classOf(job, firstBits) & filedUnder(secondBits)) ^ NO_CLASS);
  if (differences === 0 && isIn(domain, partner)) {
    const exchanged = (group ^ NO_CLASS) << CLASS_SHIFT;
    store<i32>(slot, partner);
    store<i32>(second, load<i32>(first, 4), 4);
    store<i32>(first, firstBits ^ exchanged);
    store<i32>(second, secondBits ^ exchanged);
  } else {
    store<i32>(first, firstBits);
    store<i32>(second, secondBits);
    refile(job, domain, site);
    refile(job, domain, partner);
  }
}
