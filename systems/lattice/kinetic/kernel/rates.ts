// Exact energies and rates, as `MoveCosts` works them out. A partner of −1 means a move on one site.
import { exp } from '../../../../engine/numerics/elementary';
import { address, real, word } from '../../../../engine/parallel/kernel/records';
import { logRateFactor, rateFactor } from '../../../reactions/rate-law';
import { CONTACT_CODES } from '../../limits';
import { BORDER_SHIFT, ChannelRecord, Job, SIGNATURE_MASK } from '../layout';
import { siteRecord } from './lists';

/** The address of the strides of a site with these bits. */
export function stridesOf(job: usize, bits: i32): usize {
  return address(job, Job.Borders) + 64 * ((bits >>> BORDER_SHIFT) & 63);
}

export function speciesAt(job: usize, site: i32): i32 {
  return load<i32>(siteRecord(job, site)) & word(job, Job.SpeciesMask);
}

/** A byte of a channel's change: 0 and 1 are the site's species before and after, 2 and 3 the partner's. */
export function speciesIn(channel: usize, place: i32): i32 {
  return load<u8>(channel + 4 * ChannelRecord.Change + place);
}

function codeAt(job: usize, site: i32, strides: usize, step: i32): i32 {
  const stride = word(strides, step);
  return stride !== 0 ? inline.always(speciesAt(job, site + stride)) : word(strides, 8 + step);
}

function contact(job: usize, species: i32, code: i32): f64 {
  return load<f64>(address(job, Job.Contacts) + 8 * (species * CONTACT_CODES + code));
}

function siteEnergy(job: usize, species: i32): f64 {
  return load<f64>(address(job, Job.SiteEnergies) + 8 * species);
}

/** ΔE from the energies of the signatures before and after, where `Job.Energies` has them. */
export function tabledChange(job: usize, channel: usize, site: i32, partner: i32): f64 {
  const energies = address(job, Job.Energies);
  const first = energies + 8 * (load<i32>(siteRecord(job, site)) & SIGNATURE_MASK);
  const firstStep = speciesIn(channel, 1) - speciesIn(channel, 0) + word(channel, ChannelRecord.SecondChange);
  const change = load<f64>(first + 8 * firstStep) - load<f64>(first);
  if (partner < 0) return change;
  const second = energies + 8 * (load<i32>(siteRecord(job, partner)) & SIGNATURE_MASK);
  const secondStep = speciesIn(channel, 3) - speciesIn(channel, 2) + word(channel, ChannelRecord.FirstChange);
  // Both signatures hold the bond between the two.
  return change + (load<f64>(second + 8 * secondStep) - load<f64>(second)) - real(channel, ChannelRecord.MutualChange);
}

export function energyChange(job: usize, channel: usize, site: i32, partner: i32): f64 {
  const first = inline.always(contactChange(job, channel, 0, site, partner));
  const own = siteEnergy(job, speciesIn(channel, 1)) - siteEnergy(job, speciesIn(channel, 0));
  if (partner < 0) return first + own;
  const partnersOwn = siteEnergy(job, speciesIn(channel, 3)) - siteEnergy(job, speciesIn(channel, 2));
  return first + inline.always(contactChange(job, channel, 2, partner, site)) + (own + partnersOwn);
}

/** @param side 0 for the channel's first site, 2 for its second. Of a bond between the two, each end takes half. */
function contactChange(job: usize, channel: usize, side: i32, site: i32, other: i32): f64 {
  const strides = stridesOf(job, load<i32>(siteRecord(job, site)));
  const before = speciesIn(channel, side);
  const after = speciesIn(channel, side + 1);
  const mutual =
    0.5 *
    (inline.always(contact(job, after, speciesIn(channel, 3 - side))) -
      inline.always(contact(job, before, speciesIn(channel, 2 - side))));
  let change: f64 = 0;
  for (let step = 0; step < word(job, Job.Steps); step++) {
    const code = inline.always(codeAt(job, site, strides, step));
    const outer = inline.always(contact(job, after, code)) - inline.always(contact(job, before, code));
    const isMutual = <f64>(<i32>(site + word(strides, step) === other));
    change += isMutual * mutual + (1 - isMutual) * outer;
  }
  return change;
}

export function rateOf(job: usize, channel: usize, site: i32, partner: i32, energy: f64): f64 {
  let held: f64 = 0;
  let index = 0;
  for (let side = 0; side < (partner < 0 ? 1 : 2); side++) {
    const centre = side === 0 ? site : partner;
    const species = speciesIn(channel, 2 * side);
    const strides = stridesOf(job, load<i32>(siteRecord(job, centre)));
    for (let step = 0; step < word(job, Job.Steps); step++) {
      const code = codeAt(job, centre, strides, step);
      const isMutual = centre + word(strides, step) === (side === 0 ? partner : site);
      held += contact(job, species, code) * (isMutual ? 0.5 : 1);
      if (!isMutual) index += word(address(channel, ChannelRecord.FirstWeights + side), code);
    }
    if (!word(channel, ChannelRecord.IsExchange)) held += siteEnergy(job, species);
  }
  const prefactor = load<f64>(address(channel, ChannelRecord.Prefactors) + 8 * index);
  if (prefactor === 0) return 0;
  const form = word(channel, ChannelRecord.Form);
  const beta = real(job, Job.Beta);
  const drive = real(channel, ChannelRecord.Drive);
  const reversed = (word(channel, ChannelRecord.Way) & 1) === 1;
  const factor = rateFactor(
    form,
    exp(logRateFactor(form, reversed, beta * (energy - drive), beta * (held + 0.5 * drive))),
  );
  return prefactor * real(channel, ChannelRecord.Rate) * factor;
}
