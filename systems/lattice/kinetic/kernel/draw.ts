// From an event's random numbers to its site and its move. They depend only on the domain's seed and the event's number,
// so they are dealt a block at a time, ahead of the work that must wait for them.
import { address, word } from '../../../../engine/parallel/kernel/records';
import { fillRandomBytes, scalarKey } from '../../../../engine/random/kernel/sfc64';
import { splitMix, uniformFrom } from '../../../../engine/random/kernel/split-mix';
import { Dealt, Domain, EVENTS_AHEAD, Job, MenuItem, SIGNATURE_MASK } from '../layout';
import { countOf, slotAddress } from './lists';
import { speciesAt } from './rates';

/** The address of an event's `Dealt` record. */
export function dealtFor(domain: usize, event: u64): usize {
  return address(domain, Domain.Dealt) + 4 * Dealt.Words * <usize>(event % EVENTS_AHEAD);
}

/** Deals the numbers of the block that holds this event. */
export function deal(domain: usize, event: u64): void {
  fillRandomBytes(dealtFor(domain, 0), 4 * Dealt.Words * EVENTS_AHEAD, domain + 4 * Domain.Seed, event / EVENTS_AHEAD);
}

/** The number that an event needs only if its move's rate may be below its bound. */
export function lastUniform(domain: usize, block: u64, dealt: usize): f64 {
  return uniformFrom(splitMix(scalarKey(domain + 4 * Domain.Seed, block / EVENTS_AHEAD), dealt - dealtFor(domain, 0)));
}

export function classAt(domain: usize, dealt: usize): i32 {
  const pick = load<u64>(dealt + 4 * Dealt.Class) >> 1;
  let group = 0;
  while (pick >= load<u64>(domain + 8 * group, 4 * Domain.Shares)) group++;
  return group;
}

/** The address of the event's slot in a class's list, or 0 if that is past the end. */
export function slotAt(domain: usize, dealt: usize, group: i32): usize {
  const capacity = <u64>load<u32>(domain + 4 * group, 4 * Domain.Capacities);
  const carry = (<u64>load<u32>(dealt, 4 * Dealt.Place) * capacity) >> 32;
  const slot = <i32>((<u64>load<u32>(dealt, 4 * Dealt.Place + 4) * capacity + carry) >> 32);
  return slot < countOf(domain, group) ? inline.always(slotAddress(domain, group, slot)) : 0;
}

export function itemAt(job: usize, dealt: usize, bits: i32): usize {
  const pick = load<u64>(dealt, 4 * Dealt.Item) >> 1;
  let item = load<usize>(address(job, Job.Menus) + 4 * (bits & SIGNATURE_MASK));
  while (pick >= load<u64>(item, 4 * MenuItem.End)) item += 4 * MenuItem.Words;
  return item;
}

/** Which of so many moves the event makes. It takes the bits that matter least to the slot. */
export function moveAt(dealt: usize, moves: i32): i32 {
  return <i32>((<u64>load<u32>(dealt, 4 * Dealt.Place) * <u64>(<u32>moves)) >> 32);
}

/** The stride to the nth neighbour of this species. */
export function strideToNth(job: usize, site: i32, strides: usize, species: i32, nth: i32): i32 {
  let left = nth;
  for (let step = 0; step < word(job, Job.Steps); step++) {
    const stride = word(strides, step);
    if (stride !== 0 && speciesAt(job, site + stride) === species && left-- === 0) return stride;
  }
  return 0;
}
