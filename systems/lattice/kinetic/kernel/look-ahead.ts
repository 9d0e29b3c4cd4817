import { address, word } from '../../../../engine/parallel/kernel/records';
import { ChannelRecord, Domain, EVENTS_AHEAD, Job, MenuItem } from '../layout';
import { classAt, dealtFor, itemAt, moveAt, slotAt } from './draw';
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

  let end = nearby;
  for (let ahead = 0; ahead < EVENTS_AHEAD; ahead++) {
    const dealt = dealtFor(domain, ahead);
    const site = word(sites, ahead);
    const bits = load<i32>(siteRecord(job, site));
    const channel = address(inline.always(itemAt(job, dealt, bits)), MenuItem.Channel);
    if (channel === 0) continue;
    const strides = stridesOf(job, bits);
    const partner = site + word(strides, moveAt(dealt, word(job, Job.Steps)));
    store<i32>(end, partner);
    end += 4;
    if (word(channel, ChannelRecord.FirstChange) === 0) continue;
    for (let step = 1; step < word(job, Job.Steps); step++) {
      store<i32>(end, site + word(strides, step));
      store<i32>(end, partner + word(strides, step), 4);
      end += 8;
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
