// Each site that can start a move is in the list of its class. Adding and removing take constant time.
import { address, real, word } from '../../../../engine/parallel/kernel/records';
import { CLASS_SHIFT, Domain, Job, NO_CLASS, PAGE_BITS, SIGNATURE_MASK } from '../layout';

const TWO_TO_63: f64 = 4294967296.0 * 2147483648.0;
const PAGE_MASK = (1 << PAGE_BITS) - 1;

/** The address of a site's two words. */
export function siteRecord(job: usize, site: i32): usize {
  return address(job, Job.Sites) + 8 * site;
}

/** The class whose list the site is in. */
export function filedUnder(bits: i32): i32 {
  return bits >>> CLASS_SHIFT;
}

/** The class that its signature belongs to. */
export function classOf(job: usize, bits: i32): i32 {
  return load<u8>(address(job, Job.ClassOf) + (bits & SIGNATURE_MASK));
}

export function countOf(domain: usize, group: i32): i32 {
  return word(domain, Domain.Counts + group);
}

function pageEntry(domain: usize, group: i32, slot: i32): usize {
  return address(domain, Domain.Pages) + 4 * (group * word(domain, Domain.PagesPerClass) + (slot >> PAGE_BITS));
}

/** The address of a slot of a class's list. */
export function slotAddress(domain: usize, group: i32, slot: i32): usize {
  return load<usize>(inline.always(pageEntry(domain, group, slot))) + 4 * (slot & PAGE_MASK);
}

/**
 * A list's length, rounded up to six significant bits. Events are drawn as if the list were that long, and those beyond
 * its end are null. So the total rate seldom changes, and the sites of coming events can be known ahead.
 */
function capacityOf(count: i32): i32 {
  const spare = (1 << max(0, 26 - clz(count))) - 1;
  return (count + spare) & ~spare;
}

/** Works out each class's share of the total rate, and returns that. It is added up afresh, so it cannot drift. */
export function addUp(job: usize, domain: usize): f64 {
  const rates = address(job, Job.ClassRates);
  let total: f64 = 0;
  for (let group = 0; group < word(job, Job.Classes); group++) {
    const capacity = inline.always(capacityOf(countOf(domain, group)));
    store<i32>(domain + 4 * (Domain.Capacities + group), capacity);
    total += real(rates, 2 * group) * capacity;
  }
  const scale = TWO_TO_63 / total;
  let sum: f64 = 0;
  for (let group = 0; group < word(job, Job.Classes); group++) {
    sum += real(rates, 2 * group) * word(domain, Domain.Capacities + group);
    store<u64>(domain + 4 * Domain.Shares + 8 * group, sum < total ? <u64>(<i64>(sum * scale)) : u64.MAX_VALUE);
  }
  store<i32>(domain + 4 * Domain.Stale, 0);
  store<f64>(domain + 4 * Domain.Total, total);
  return total;
}

export function isIn(domain: usize, site: i32): bool {
  return <u32>(site - word(domain, Domain.FirstSite)) < <u32>word(domain, Domain.Sites);
}

/** Moves a site to the list of the class that its signature now has. It most often lies in the `likely` domain. */
export function refile(job: usize, likely: usize, site: i32): void {
  const record = siteRecord(job, site);
  const bits = load<i32>(record);
  const from = filedUnder(bits);
  const to = classOf(job, bits);
  if (from === to) return;
  const domain = isIn(likely, site)
    ? likely
    : address(address(job, Job.DomainOfRow), site / word(job, Job.SitesPerRow));
  store<i32>(record, bits ^ ((from ^ to) << CLASS_SHIFT));
  if (from !== NO_CLASS) remove(job, domain, from, load<i32>(record, 4));
  if (to !== NO_CLASS) store<i32>(record, append(domain, to, site), 4);
}

/** The last of the list takes the slot. */
function remove(job: usize, domain: usize, group: i32, slot: i32): void {
  const count = countOf(domain, group) - 1;
  const last = load<i32>(inline.always(slotAddress(domain, group, count)));
  store<i32>(inline.always(slotAddress(domain, group, slot)), last);
  store<i32>(siteRecord(job, last), slot, 4);
  inline.always(setCount(domain, group, count));
  if ((count & PAGE_MASK) !== 0) return;
  const top = address(domain, Domain.FreePages);
  store<usize>(top, load<usize>(pageEntry(domain, group, count)));
  store<usize>(domain + 4 * Domain.FreePages, top + 4);
}

/** Returns the slot. */
function append(domain: usize, group: i32, site: i32): i32 {
  const slot = countOf(domain, group);
  if ((slot & PAGE_MASK) === 0) {
    const top = address(domain, Domain.FreePages) - 4;
    store<usize>(pageEntry(domain, group, slot), load<usize>(top));
    store<usize>(domain + 4 * Domain.FreePages, top);
  }
  store<i32>(inline.always(slotAddress(domain, group, slot)), site);
  inline.always(setCount(domain, group, slot + 1));
  return slot;
}

function setCount(domain: usize, group: i32, count: i32): void {
  const changed = inline.always(capacityOf(count)) ^ word(domain, Domain.Capacities + group);
  store<i32>(domain + 4 * Domain.Stale, word(domain, Domain.Stale) | changed);
  store<i32>(domain + 4 * (Domain.Counts + group), count);
}
