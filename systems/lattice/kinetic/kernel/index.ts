// Kinetic Monte Carlo with null events. Sites are filed by a bound on their total rate. An event draws a class, a site of
// it, and a move from the site's menu. If the move is blocked, or falls in the gap between its rate and its bound,
// nothing happens but that time passes. That is exact, and no step depends on the size of the lattice.
import { address, real, word } from '../../../../engine/parallel/kernel/records';
import { exponential } from '../../../../engine/random/kernel/exponential';
import { Logged } from '../../../reactions/journal-layout';
import { ChannelRecord, COUNTED, Dealt, Domain, EVENTS_AHEAD, EXACT, FREE_HOP, Job, MenuItem } from '../layout';
import { changePair, changeSite, setPair } from './apply';
import { classAt, deal, dealtFor, itemAt, lastUniform, moveAt, slotAt, strideToNth } from './draw';
import { addUp, siteRecord } from './lists';
import { lookAhead } from './look-ahead';
import { energyChange, rateOf, speciesAt, speciesIn, stridesOf, tabledChange } from './rates';

export { publish } from './publish';

/** A tile is three strips. They take turns in the order 0, 1, 2, 2, 1, 0, whose symmetry cancels the first-order error. */
export function runPhase(job: usize, phase: i32, tile: i32, _thread: i32): void {
  const turn = (word(job, Job.FirstTurn) + phase) % 6;
  const domain = word(job, Job.FirstTurn) < 0 ? 0 : 3 * tile + min(turn, 5 - turn);
  runDomain(job, address(job, Job.Domains) + 4 * Domain.Words * domain);
}

/** Runs a domain's events up to the job's end, or until it must pause. */
function runDomain(job: usize, domain: usize): void {
  let event = <u64>real(domain, Domain.Drawn);
  let total = addUp(job, domain);
  deal(domain, event);
  if (word(job, Job.Restart)) {
    const wait = total > 0 ? waitAfter(job, dealtFor(domain, event++)) / total : 0;
    store<f64>(domain + 4 * Domain.Time, real(job, Job.From) + wait);
  }
  while (total > 0 && real(domain, Domain.Time) <= real(job, Job.Until) && event < <u64>real(job, Job.PauseAt)) {
    if (address(domain, Domain.Log) + 4 * Logged.Words * EVENTS_AHEAD > address(domain, Domain.EndOfLog)) break;
    if (event % EVENTS_AHEAD === 0) {
      deal(domain, event);
      if (word(job, Job.LookAhead) !== 0) lookAhead(job, domain);
    }
    event += runBlock(job, domain, event, total);
    total = real(domain, Domain.Total);
  }
  store<f64>(domain + 4 * Domain.Drawn, <f64>event);
}

function waitAfter(job: usize, dealt: usize): f64 {
  return inline.always(exponential(load<u64>(dealt, 4 * Dealt.Wait), address(job, Job.Layers)));
}

/** Runs events up to the end of their block at most, and returns how many were drawn. */
function runBlock(job: usize, domain: usize, firstEvent: u64, total: f64): u64 {
  const first = dealtFor(domain, firstEvent);
  let end = dealtFor(domain, 0) + 4 * Dealt.Words * EVENTS_AHEAD;
  let dealt = first;
  let meanWait = 1 / total;
  let time = real(domain, Domain.Time);
  let events = 0;
  do {
    events += <i32>inline.always(attempt(job, domain, firstEvent, dealt));
    if (word(domain, Domain.Stale) !== 0) {
      const newTotal = addUp(job, domain);
      meanWait = newTotal > 0 ? 1 / newTotal : 0;
      if (newTotal === 0) end = dealt;
    }
    time += inline.always(waitAfter(job, dealt)) * meanWait;
    dealt += 4 * Dealt.Words;
  } while (dealt < end && time <= real(job, Job.Until));
  store<f64>(domain + 4 * Domain.Time, time);
  store<f64>(domain + 4 * Domain.Events, real(domain, Domain.Events) + events);
  return (dealt - first) / (4 * Dealt.Words);
}

/** Returns whether the event was real. `block` is any event of its block. */
function attempt(job: usize, domain: usize, block: u64, dealt: usize): bool {
  const slot = inline.always(slotAt(domain, dealt, inline.always(classAt(domain, dealt))));
  if (slot === 0) return false;
  const site = load<i32>(slot);
  const bits = load<i32>(siteRecord(job, site));
  const item = inline.always(itemAt(job, dealt, bits));
  if (!(word(item, MenuItem.Flags) & FREE_HOP)) return attemptMove(job, domain, block, dealt, site, item);

  const channel = address(item, MenuItem.Channel);
  const partner = site + word(stridesOf(job, bits), moveAt(dealt, word(job, Job.Steps)));
  const partnerBits = load<i32>(siteRecord(job, partner));
  if ((partnerBits & word(job, Job.SpeciesMask)) !== speciesIn(channel, 2)) return false;
  const step = speciesIn(channel, 1) - speciesIn(channel, 0);
  inline.always(setPair(job, domain, site, bits + step, partner, partnerBits - step, slot));
  inline.always(log(job, domain, channel, site, partner, 0));
  return true;
}

/** The same for any item of a menu. */
function attemptMove(job: usize, domain: usize, block: u64, dealt: usize, site: i32, item: usize): bool {
  const channel = address(item, MenuItem.Channel);
  if (channel === 0) return false;
  const flags = word(item, MenuItem.Flags);

  let partner = -1;
  if (word(channel, ChannelRecord.IsPair)) {
    const strides = stridesOf(job, load<i32>(siteRecord(job, site)));
    const wanted = speciesIn(channel, 2);
    if (flags & COUNTED)
      partner = site + strideToNth(job, site, strides, wanted, moveAt(dealt, word(item, MenuItem.Moves)));
    else partner = site + word(strides, moveAt(dealt, word(job, Job.Steps)));
    if (partner === site || inline.always(speciesAt(job, partner)) !== wanted) return false;
  }

  const tabled = address(job, Job.Energies) !== 0;
  const energy = tabled
    ? inline.always(tabledChange(job, channel, site, partner))
    : energyChange(job, channel, site, partner);
  if (
    !(flags & EXACT) &&
    lastUniform(domain, block, dealt) * real(item, MenuItem.Bound) >= rateOf(job, channel, site, partner, energy)
  ) {
    return false;
  }

  if (partner < 0) changeSite(job, domain, channel, site);
  else inline.always(changePair(job, domain, channel, site, partner));
  inline.always(log(job, domain, channel, site, partner, energy));
  return true;
}

function log(job: usize, domain: usize, channel: usize, site: i32, partner: i32, energy: f64): void {
  if (!word(job, Job.Logging)) return;
  const record = address(domain, Domain.Log);
  store<f64>(record + 4 * Logged.Energy, energy);
  store<i32>(record + 4 * Logged.Site, site);
  store<i32>(record + 4 * Logged.Partner, partner);
  store<i32>(record + 4 * Logged.Change, word(channel, ChannelRecord.Change));
  store<i32>(record + 4 * Logged.Way, word(channel, ChannelRecord.Way));
  store<usize>(domain + 4 * Domain.Log, record + 4 * Logged.Words);
}
