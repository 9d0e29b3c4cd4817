import { exp } from '../../../../engine/numerics/elementary';
import { address, word } from '../../../../engine/parallel/kernel/records';
import { splitMix, uniformFrom } from '../../../../engine/random/kernel/split-mix';
import { CONTACT_CODES, FIRST_WALL_CODE } from '../../limits';
import { ATTEMPT_PROBABILITY, Job, Pattern, UNDECIDED_ENTRY_BYTES } from '../layout';
import { columnsFor, slotBase } from './places';

/** Above this βΔE the probability is less than 1/256, so only a random byte of 0 can accept. */
const BEYOND_ONE_BYTE: f64 = 5.6;

/**
 * Decides, one at a time and from the energies themselves, the moves that the vector loop left open.
 * A move's uniform number is its random byte, continued by 53 bits that its place in the tile keys.
 */
export function settle(job: usize, pattern: usize, first: usize, end: usize, randomBytes: usize, key: u64): void {
  for (let open = first; open < end; open += UNDECIDED_ENTRY_BYTES) {
    const entry = address(open, 0);
    const firstX = word(open, 1);
    for (let lanes = word(open, 3); lanes !== 0; lanes &= lanes - 1) {
      const lane = ctz(lanes);
      const byte = address(open, 2) + lane;
      const draw = <f64>(<i32>load<i8>(byte) + 128) + uniformFrom(inline.always(splitMix(key, byte - randomBytes)));
      attempt(job, pattern, entry, firstX + 4 * lane, draw);
    }
  }
}

/** Metropolis's rule for the move anchored at x, given a number uniform in [0, 256). */
function attempt(job: usize, pattern: usize, entry: usize, x: i32, draw: f64): void {
  const isSwap = word(pattern, Pattern.IsSwap);
  const columns = columnsFor(pattern, x);
  const anchor = slotBase(pattern, entry, columns, 0) + (x >> 2);
  const partner = slotBase(pattern, entry, columns, 1) + (x >> 2);
  const before = <i32>load<u8>(anchor);
  const after = <i32>load<u8>(isSwap ? partner : address(pattern, Pattern.Proposals) + before);
  if (after === before || after >= FIRST_WALL_CODE) return;

  let cost = contactChange(job, pattern, entry, x, 2, before, after);
  if (isSwap) {
    cost += contactChange(job, pattern, entry, x, 2 + word(pattern, Pattern.PaddedNeighbours), after, before);
  } else {
    const energies = address(job, Job.SiteEnergies);
    cost += load<f64>(energies + 8 * after) - load<f64>(energies + 8 * before);
  }
  if (cost > BEYOND_ONE_BYTE && draw >= 1) return;
  if (draw >= 256 * ATTEMPT_PROBABILITY * (cost > 0 ? exp(-cost) : 1)) return;
  store<u8>(anchor, after);
  if (isSwap) store<u8>(partner, before);
}

/** β × the change in energy of one site's contacts, which start at `firstSlot`, as its species changes. */
function contactChange(job: usize, pattern: usize, entry: usize, x: i32, firstSlot: i32, from: i32, to: i32): f64 {
  const contacts = address(job, Job.Contacts);
  const columns = columnsFor(pattern, x);
  const endSlot = firstSlot + word(pattern, Pattern.Neighbours);
  let change: f64 = 0;
  for (let slot = firstSlot; slot < endSlot; slot++) {
    const code = <i32>load<u8>(inline.always(slotBase(pattern, entry, columns, slot)) + (x >> 2));
    change +=
      load<f64>(contacts + 8 * (to * CONTACT_CODES + code)) - load<f64>(contacts + 8 * (from * CONTACT_CODES + code));
  }
  return change;
}
