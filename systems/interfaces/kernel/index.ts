import { address, addTo, real, word } from '../../../engine/parallel/kernel/records';
import { entropyOf } from '../../entropy/layout';
import { Logged } from '../../reactions/journal-layout';
import { BESIDE_CONDENSED, BIN_BITS, CONTACTS, Job, Term } from '../layout';

/**
 * Credits events, from the one at word `first` on, to their distances and phases. It stops after one that adds or
 * removes a condensing site at the condensate, and returns its position, for the caller to bring the phases up to date.
 */
export function credit(job: usize, events: usize, first: i32, end: i32): i32 {
  const last = events + 4 * end;
  for (let event = events + 4 * first; event < last; event += 4 * Logged.Words) {
    event = creditFreeHops(job, event, last);
    if (event < last && creditAny(job, event)) return <i32>((event - events) / 4);
  }
  return end;
}

/** A byte of an event's change: 0 and 1 are the site's species before and after, 2 and 3 the partner's. */
function speciesIn(event: usize, place: i32): i32 {
  return load<u8>(event + 4 * Logged.Change + place);
}

/**
 * Nearly all events are hops into the first species, far from the condensate, that cost nothing. This does for a row
 * of them what `creditAny` would, in far fewer steps, and returns the address of the first event that is not one.
 */
function creditFreeHops(job: usize, first: usize, last: usize): usize {
  const contacts = address(job, Job.Contacts);
  const distances = address(job, Job.Distances);
  const standings = address(job, Job.Standings);
  const chosen = address(job, Job.Chosen);
  const sums = address(job, Job.Sums);
  const cellBytes = 8 * word(job, Job.CellLength);
  const spare = job + 4 * Job.Spare;
  let event = first;
  do {
    const change = load<i32>(event, 4 * Logged.Change);
    const species = change & 255;
    if (change !== (species | (species << 24)) || load<i64>(event, 4 * Logged.Energy) !== 0) break;
    const site = load<i32>(event, 4 * Logged.Site);
    const partner = load<i32>(event, 4 * Logged.Partner);
    const contact = <i32>load<u8>(contacts + site) | <i32>load<u8>(contacts + partner);
    if (contact & BESIDE_CONDENSED) break;
    const from = load<i32>(distances + 4 * site);
    const to = load<i32>(distances + 4 * partner);
    addTo(
      sums + cellBytes * (((from + to) >>> (BIN_BITS + 1)) * CONTACTS + contact),
      Term.Flux + 3 * species,
      to - from,
    );
    // Most molecules have no bearing on the condensate. They write to a spare byte, and so spare the cache.
    const matters = load<u8>(chosen) !== load<u8>(chosen + species);
    store<u8>(select<usize>(standings + site, spare, matters), load<u8>(chosen));
    store<u8>(select<usize>(standings + partner, spare, matters), load<u8>(chosen + species));
    event += 4 * Logged.Words;
  } while (event < last);
  return event;
}

/** Returns whether the event may have changed the phases. */
function creditAny(job: usize, event: usize): bool {
  const site = word(event, Logged.Site);
  const isPair = word(event, Logged.Partner) >= 0;
  const partner = isPair ? word(event, Logged.Partner) : site;
  const contact =
    <i32>load<u8>(address(job, Job.Contacts) + site) | <i32>load<u8>(address(job, Job.Contacts) + partner);
  const from = word(address(job, Job.Distances), site);
  const to = word(address(job, Job.Distances), partner);
  const first = inline.always(cellAt(job, from, contact));
  const second = inline.always(cellAt(job, to, contact));

  const drive = load<f64>(address(job, Job.Drives) + 8 * word(event, Logged.Way));
  const entropy = entropyOf(real(event, Logged.Energy), drive, real(job, Job.Beta));
  addTo(first, Term.Entropy, 0.5 * entropy);
  addTo(second, Term.Entropy, 0.5 * entropy);
  if (isPair && speciesIn(event, 0) === speciesIn(event, 3) && speciesIn(event, 1) === speciesIn(event, 2)) {
    transfer(cellAt(job, (from + to) >>> 1, contact), Term.Flux, speciesIn(event, 1), speciesIn(event, 0), to - from);
  } else {
    transfer(first, Term.Production, speciesIn(event, 0), speciesIn(event, 1), 1);
    transfer(second, Term.Production, speciesIn(event, 2), speciesIn(event, 3), 1);
  }

  if (contact & BESIDE_CONDENSED)
    return (
      condenses(job, event, 0) !== condenses(job, event, 1) || condenses(job, event, 2) !== condenses(job, event, 3)
    );
  store<u8>(address(job, Job.Standings) + partner, condenses(job, event, 3));
  store<u8>(address(job, Job.Standings) + site, condenses(job, event, 1));
  return false;
}

function cellAt(job: usize, distance: i32, contact: i32): usize {
  return address(job, Job.Sums) + 8 * word(job, Job.CellLength) * ((distance >> BIN_BITS) * CONTACTS + contact);
}

/** Takes from one species' term and adds to another's. The first species is the background, and is not reported. */
function transfer(cell: usize, term: Term, from: i32, to: i32, amount: f64): void {
  if (from !== 0) addTo(cell, term + 3 * from, -amount);
  if (to !== 0) addTo(cell, term + 3 * to, amount);
}

function condenses(job: usize, event: usize, place: i32): i32 {
  return load<u8>(address(job, Job.Chosen) + speciesIn(event, place));
}
