// The critical bubble on the lattice. It is even about site 0, so half the ring holds it, and that also keeps it from sliding.
import { InputError } from '../../../engine/errors.js';
import { valueAt } from '../../../engine/numerics/polynomial.js';
import {
  eigenvaluesOf,
  solveTridiagonal,
  type Tridiagonal,
  tridiagonal,
} from '../../../engine/numerics/tridiagonal.js';
import type { Ring, Well } from './well.js';

/** The first guess is followed in from where it is this share of its height. */
const TAIL = 1e-4;
/** A ring is cut short at the first of these, unless the bubble needs more. */
const SITES = { enough: 2048, most: 20_000 };

export interface Bubble {
  /** From its centre outwards. */
  readonly field: Float64Array;
  readonly energy: number;
  /** Of the fluctuations about it, in rising order: the first is its growth, and the second its translation. */
  readonly eigenvalues: readonly number[];
  /** ln D, with D² the product of the metastable phase's eigenvalues over that of all the bubble's but those two. */
  readonly logRatio: number;
}

/** The continuum's bubble at one exit of a well, roughly: φ'' = V'(φ), integrated from the tail to the centre. */
export class Outline {
  /** Over which the field changes, at the steepest. */
  readonly detail: number;
  /** A ring of this length holds it to rounding. */
  readonly extent: number;
  private readonly values: number[];
  private readonly step: number;

  constructor(
    readonly well: Well,
    readonly exit: number,
  ) {
    const bends = Array.from({ length: 101 }, (_, point) => Math.abs(valueAt(well.curvature, (exit * point) / 100)));
    this.detail = 1 / Math.sqrt(Math.max(...bends));
    this.step = this.detail / 200;
    const mass = Math.sqrt(well.massSquared);
    const start = TAIL * exit;
    const values = [start];
    // Rounding must not carry it over a hill that it can only just climb, so its slope follows from V: ½φ'² = V.
    const slopeAt = (field: number): number =>
      Math.sign(exit) * Math.sqrt(Math.max(0, 2 * valueAt(well.energy, field)));
    for (let field = start; Math.abs(field) < Math.abs(exit) * (1 - 1e-7); values.push(field)) {
      const rise = this.step * slopeAt(field + (this.step * slopeAt(field)) / 2);
      field = rise ? field + rise : exit;
    }
    this.values = values.reverse();
    this.extent = 2 * (values.length * this.step + 6 / mass);
  }

  at(distance: number): number {
    return this.values[Math.round(distance / this.step)] ?? 0;
  }
}

/** −Δ + V''(φ), on fields that are even about site 0. */
function evenOperator(well: Well, field: Float64Array, { sites, spacing }: Ring): Tridiagonal {
  const [coupling, last] = [spacing ** -2, field.length - 1];
  const operator = tridiagonal(field.length, -coupling, 0, -coupling);
  operator.diagonal.set(field.map((value) => 2 * coupling + valueAt(well.curvature, value)));
  operator.upper[0] *= 2;
  if (sites % 2 === 0) operator.lower[last] *= 2;
  else operator.diagonal[last] -= coupling;
  return operator;
}

/** The same on odd fields, which vanish at site 0 and across the ring from it. */
function oddOperator(even: Tridiagonal, { sites, spacing }: Ring): Tridiagonal {
  const [lower, diagonal, upper] = [even.lower, even.diagonal, even.upper].map((band) =>
    band.slice(1, Math.ceil(sites / 2)),
  );
  if (sites % 2 === 1) diagonal[diagonal.length - 1] += 2 * spacing ** -2;
  return { lower, diagonal, upper };
}

/** By Newton's method. */
export function findBubble(outline: Outline, given: Ring): Bubble {
  const { well, exit } = outline;
  const { spacing } = given;
  const ring = { spacing, sites: Math.min(given.sites, Math.max(SITES.enough, Math.ceil(outline.extent / spacing))) };
  const { sites } = ring;
  if (sites > SITES.most)
    throw new InputError(
      `Its bubble spans ${sites} cells, and ${SITES.most} is the limit. Use wider cells, or minima further apart in energy.`,
      ['potential'],
    );
  const field = new Float64Array((sites >> 1) + 1).map((_, site) => outline.at(site * spacing));
  const at = (site: number): number => field[Math.min(Math.abs(site), sites - site)];
  let change = Number.POSITIVE_INFINITY;
  for (let iteration = 0; iteration < 100 && change > 1e-10; iteration++) {
    const forces = field.map(
      (value, site) => (at(site + 1) - 2 * value + at(site - 1)) / spacing ** 2 - valueAt(well.slope, value),
    );
    solveTridiagonal(evenOperator(well, field, ring), forces);
    change = forces.reduce((most, step) => Math.max(most, Math.abs(step / exit)), 0);
    for (const [site, step] of forces.entries()) field[site] += step * Math.min(1, 0.1 / change);
  }

  const operator = evenOperator(well, field, ring);
  const [growth, ...even] = change <= 1e-10 ? eigenvaluesOf(operator) : [];
  if (!(growth < 0 && even[0] > 0 && Math.abs((field[0] - at(sites >> 1)) / exit) > 1e-3)) {
    const remedy = `Use cells narrower than ${outline.detail.toPrecision(2)}, on a ring near ${outline.extent.toPrecision(2)} long`;
    throw new InputError(`Newton's method found no critical bubble on this grid. ${remedy}.`);
  }
  const [translation, ...odd] = eigenvaluesOf(oddOperator(operator, ring));
  const stable = [...even, ...odd].sort((a, b) => a - b);
  let [energy, logRatio] = [0, 0];
  for (let site = 0; site < sites; site++) {
    energy += (at(site + 1) - at(site)) ** 2 / (2 * spacing) + spacing * valueAt(well.energy, at(site));
    logRatio +=
      Math.log((well.massSquared + ((2 * Math.sin((Math.PI * site) / sites)) / spacing) ** 2) / (stable[site] ?? 1)) /
      2;
  }
  return { field, energy, eigenvalues: [growth, translation, ...stable], logRatio };
}

/** From three ever finer lattices, whose errors go as the even powers of the spacing (Richardson). */
export function continuumBubble(outline: Outline): Pick<Bubble, 'energy' | 'logRatio'> {
  const [coarse, middle, fine] = [0.4, 0.2, 0.1].map((share) =>
    findBubble(outline, {
      sites: Math.ceil(outline.extent / (share * outline.detail)),
      spacing: share * outline.detail,
    }),
  );
  const limit = (key: 'energy' | 'logRatio'): number => (64 * fine[key] - 20 * middle[key] + coarse[key]) / 45;
  return { energy: limit('energy'), logRatio: limit('logRatio') };
}
