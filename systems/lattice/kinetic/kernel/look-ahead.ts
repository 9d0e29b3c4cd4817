import { address, word } from '../../../../engine/parallel/kernel/records';
import { ChannelRecord, Domain, EVENTS_AHEAD, Job, MenuItem, SIGNATURE_MASK } from '../layout';
import { classAt, dealtFor, moveAt, slotAt } from './draw';
import { siteRecord } from './lists';
import { stridesOf } from './rates';

/**
 * On a lattice too large for the cache, each event would wait for memory several times over. This guesses the sites of
 * a block of events and reads them in tight loops, so that those waits overlap. It changes nothing.
 */
export function lookAhead(job: usize, domain: usize): void {
  const sites = address(job, Job.LookAhead);
  const nearby = sites + 4 * EVENTS_AHEAD;
  for (let ahead = 0; ahead < EVENTS_AHEAD; ahead++) {
    const dealt = dealtFor(domain, ahead);
    const slot = inline.always(slotAt(domain, dealt, inline.always(classAt(domain, dealt))));
    store<usize>(sites + 4 * ahead, slot !== 0 ? slot : domain + 4 * Domain.FirstSite);
  }
  for (let at = sites; at < nearby; at += 4) store<i32>(at, load<i32>(load<usize>(at)));
  touch(job, domain, sites, nearby);

  // Each site is taken to make its likeliest move. If neighbours would notice that, the rows on either side are read too.
  const steps = word(job, Job.Steps);
  let end = nearby;
  for (let ahead = 0; ahead < EVENTS_AHEAD; ahead++) {
    const dealt = dealtFor(domain, ahead);
    const site = word(sites, ahead);
    const bits = load<i32>(siteRecord(job, site));
    const item = load<usize>(address(job, Job.Menus) + 4 * (bits & SIGNATURE_MASK));
    const strides = stridesOf(job, bits);
    const stride = word(strides, moveAt(dealt, steps));
    store<i32>(end, site + stride);
    end += 4;
    if (word(address(item, MenuItem.Channel), ChannelRecord.FirstChange) === 0) continue;
    for (let step = 1; step < steps >> 1; step++) {
      const across = word(strides, step);
      store<i32>(end, site + across);
      store<i32>(end, site - across, 4);
      store<i32>(end, site + stride + select<i32>(across, -across, stride > 0), 8);
      end += 12;
    }
  }
  touch(job, domain, nearby, end);
}

/** Reads the listed sites, which as guesses may lie off the lattice. The result is stored, so that the reads stay. */
function touch(job: usize, domain: usize, first: usize, end: usize): void {
  const records = address(job, Job.Sites);
  const last = <u32>word(domain, Domain.Sites) - 1;
  let sum = 0;
  for (let at = first; at < end; at += 4) sum ^= load<i32>(records + 8 * min(load<u32>(at), last));
  store<i32>(end, sum);
}
