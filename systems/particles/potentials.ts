import { InputError, under } from '../../engine/errors.js';
import { pow } from '../../engine/numerics/elementary.js';
import { hermiteCurve } from '../../engine/numerics/hermite.js';
import type { PairSection } from './sections.js';

/** Two particles overlap where their energy exceeds this many times k_BT, or the potential's own scale if that is more. */
export const OVERLAP_ENERGY = 256;
const SAMPLES = 1024;

/** U(r), shifted to be 0 at its cutoff. Neither function is to be asked beyond that. */
export interface Potential {
  /** Equal for equal potentials. */
  readonly key: string;
  readonly cutoff: number;
  /** Nearer than this, two particles overlap. It is 0 for a soft potential. */
  readonly core: number;
  /** Its typical energy, or k_BT if that is more. */
  readonly scale: number;
  energy(distance: number): number;
  /** −dU/dr. */
  force(distance: number): number;
  /** A kernel has this form built in, and takes any other as a table. */
  readonly lennardJones?: { readonly epsilon: number; readonly sigma: number; readonly shift: number };
}

const KEYS = {
  'lennard-jones': ['epsilon', 'sigma', 'cutoff'],
  wca: ['epsilon', 'sigma'],
  soft: ['epsilon', 'sigma'],
  table: ['table'],
};

/** Nothing, if the pair does not interact. */
export function readPotential(section: PairSection, beta: number): Potential | undefined {
  const { potential, epsilon = 1, sigma = 1, cutoff = 2.5 * sigma, table } = section;
  if (potential === 'none') return undefined;
  const stray = Object.keys(section).find((key) => key !== 'potential' && !KEYS[potential].includes(key));
  if (stray)
    throw new InputError(`The potential ${potential} takes only: ${KEYS[potential].join(', ')}. Remove this.`, [stray]);
  if (potential === 'table') return under(['table'], () => tabulated(table ?? [], beta));
  if (epsilon === 0) return undefined;
  if (potential === 'soft') return soft(epsilon, sigma, beta);
  if (cutoff < sigma)
    throw new InputError(`It is a length, and must be at least sigma, which is ${sigma}.`, ['cutoff']);
  return lennardJones(epsilon, sigma, potential === 'wca' ? sigma * pow(2, 1 / 6) : cutoff, beta);
}

/** The greatest distance, from the core outwards and to within a small step, at which something holds; 0 if there is none. */
export function lastWhere(
  { core, cutoff }: Pick<Potential, 'core' | 'cutoff'>,
  holds: (distance: number) => boolean,
): number {
  const step = (cutoff - core) / SAMPLES;
  for (let sample = SAMPLES - 1; sample >= 0; sample--) {
    if (holds(core + sample * step)) return core + (sample + 1) * step;
  }
  return 0;
}

export function largestForce({ core, cutoff, force }: Potential): number {
  let largest = 0;
  for (let sample = 0; sample <= SAMPLES; sample++) {
    largest = Math.max(largest, Math.abs(force(core + (sample * (cutoff - core)) / SAMPLES)));
  }
  return largest;
}

/** U = 4ε ((σ/r)¹² − (σ/r)⁶). */
function lennardJones(epsilon: number, sigma: number, cutoff: number, beta: number): Potential {
  const sixth = (distance: number): number => {
    const square = (sigma * sigma) / (distance * distance);
    return square * square * square;
  };
  const unshifted = (power: number): number => 4 * epsilon * power * (power - 1);
  const shift = unshifted(sixth(cutoff));
  const scale = Math.max(epsilon, 1 / beta);
  return {
    key: `lennard-jones ${epsilon} ${sigma} ${cutoff}`,
    cutoff,
    core: sigma * pow((1 + Math.sqrt(1 + (OVERLAP_ENERGY * scale) / epsilon)) / 2, -1 / 6),
    scale,
    energy: (distance) => unshifted(sixth(distance)) - shift,
    force: (distance) => (48 * epsilon * sixth(distance) * (sixth(distance) - 0.5)) / distance,
    lennardJones: { epsilon, sigma, shift },
  };
}

/** U = ε (1 − r/σ)². */
function soft(epsilon: number, sigma: number, beta: number): Potential {
  return {
    key: `soft ${epsilon} ${sigma}`,
    cutoff: sigma,
    core: 0,
    scale: Math.max(epsilon, 1 / beta),
    energy: (distance) => epsilon * (1 - distance / sigma) * (1 - distance / sigma),
    force: (distance) => ((2 * epsilon) / sigma) * (1 - distance / sigma),
  };
}

function tabulated(written: readonly (readonly number[])[], beta: number): Potential {
  const numbered = written.every((row, index) => row.length === 4 && row[0] === index + 1);
  const rows = numbered ? written.map((row) => row.slice(1)) : written;
  if (rows.length < 2 || ![2, 3].some((width) => rows.every((row) => row.length === width))) {
    throw new InputError('Give at least two rows, each of distance and energy, or each of distance, energy and force.');
  }
  const disordered = rows.findIndex(([distance], index) => (index > 0 ? distance <= rows[index - 1][0] : distance < 0));
  if (disordered >= 0)
    throw new InputError(`Distances must rise from 0 or more, but row ${disordered + 1} has ${rows[disordered][0]}.`);

  const [cutoff, shift] = rows[rows.length - 1];
  const energies = rows.map((row) => row[1] - shift);
  const slopes = rows[0].length === 3 ? rows.map((row) => -row[2]) : undefined;
  const agreement = slopes
    ?.slice(1)
    .reduce((sum, slope, row) => sum + Math.sign(slope * (energies[row + 1] - energies[row])), 0);
  if ((agreement ?? 0) < 0)
    throw new InputError('The third column must be the force, −dU/dr. This one has the sign of dU/dr.');
  const curve = hermiteCurve(
    rows.map((row) => row[0]),
    energies,
    slopes,
  );
  const scale = energies.reduce((deepest, energy) => Math.max(deepest, -energy), 1 / beta);
  const whole = { core: rows[0][0], cutoff };
  const core = Math.max(
    whole.core,
    lastWhere(whole, (distance) => curve.value(distance) > OVERLAP_ENERGY * scale),
  );
  if (core >= cutoff)
    throw new InputError(`Its energies are all above ${OVERLAP_ENERGY} k_BT. Check their unit, and beta.`);
  return {
    key: `table ${rows}`,
    cutoff,
    core,
    scale,
    energy: (distance) => (distance < whole.core ? Number.POSITIVE_INFINITY : curve.value(distance)),
    force: (distance) => -curve.slope(distance),
  };
}
