import { exp } from '../../../engine/numerics/elementary.js';
import { Records } from '../../../engine/parallel/kernels.js';
import type { SharedMemory } from '../../../engine/world/memory.js';
import type { Energies } from '../energies.js';
import { CONTACT_CODES } from '../limits.js';
import type { LatticeModel } from '../model.js';
import { MOST_DIGITS, Odds, STRIPS } from './layout.js';

/** With fewer, ties are so common that slicing gains nothing. */
const FEWEST_DIGITS = 4;
/** Anchors repeat every four rows, and every strip must have the same ones. */
const ROWS_IN_PERIOD = 4;
/** On a narrower lattice, most of a vector would be idle. */
const NARROWEST = 32;
const ROUNDING = 1e-14;

/** βΔH of the swap of a and b, over (a − b)(A − B). NaN unless the bonds are those of spins, which makes that one number. */
function stepOf({ beta, contact }: Energies, speciesCount: number): number {
  const coupling = (a: number, b: number): number =>
    contact[a * CONTACT_CODES] + contact[b] - contact[a * CONTACT_CODES + b] - contact[0];
  const isSpinLike = (a: number, b: number): boolean =>
    Math.abs(coupling(a, b) - a * b * coupling(1, 1)) <= ROUNDING * coupling(1, 1);
  return speciesCount === 2 || (speciesCount === 3 && isSpinLike(1, 2) && isSpinLike(2, 2))
    ? beta * coupling(1, 1)
    : Number.NaN;
}

/** As many as keep every climb of two steps or more within one tie's probability. */
function digitsFor(step: number): number {
  return Math.min(MOST_DIGITS, Math.floor((2 * step) / Math.LN2));
}

/** What keeps this model's swaps from being sliced, if anything does. */
export function obstacleToSlicing({ geometry, energies, species }: LatticeModel): string | undefined {
  const { kind, walled, size } = geometry;
  const step = stepOf(energies, species.count);
  if (kind !== 'square' || walled.includes(true)) return 'a periodic square lattice';
  if (Number.isNaN(step)) return 'two species, or three with the bonds of spins';
  if (size[0] < NARROWEST || size[1] % (STRIPS * ROWS_IN_PERIOD) !== 0)
    return `${NARROWEST} sites or more along x, and a multiple of ${STRIPS * ROWS_IN_PERIOD} along y`;
  return digitsFor(step) >= FEWEST_DIGITS ? undefined : 'a deeper quench';
}

/** The `Odds` record. */
export class SlicedOdds {
  readonly address: number;
  private readonly record: Records;

  constructor(
    private readonly speciesCount: number,
    memory: SharedMemory,
  ) {
    this.record = Records.allocate(memory, Odds.Words);
    this.address = this.record.addressOf();
  }

  fill(energies: Energies): void {
    const { record } = this;
    const step = stepOf(energies, this.speciesCount);
    const digits = digitsFor(step);
    const inTies = (steps: number): number => 2 ** digits * exp(-steps * step);
    // The square of the probability is at most one tie's, so the high half of its digits are zeros.
    const lowDigits = Math.ceil(digits / 2);
    const leading = Math.min(Math.floor(inTies(1)), 2 ** lowDigits - 1);
    record.words[Odds.Digits] = digits;
    for (let digit = 0; digit <= lowDigits; digit++) {
      const turns = ((leading ^ (leading << 1)) >> digit) & 1;
      record.words.fill(-turns, Odds.Turns + 4 * digit, Odds.Turns + 4 * (digit + 1));
    }
    for (let entry = 0; entry < 16; entry++) {
      const steps = ((entry % 8) + 1) * (entry < 8 ? 1 : 2);
      record.setShare(Odds.Remainders + 2 * entry, inTies(steps) - (steps === 1 ? leading : 0));
    }
  }
}
