import { InputError, under } from '../../engine/errors.js';
import type { Box } from '../../engine/space/box.js';
import { lengthOf, type Triple } from '../../engine/space/geometry.js';
import type { SpeciesList } from '../species.js';
import { type Potential, readPotential } from './potentials.js';
import type { ParticleSections } from './sections.js';
import { readTrap, type Trap, trapEnergy } from './traps.js';

const DEFAULT_PAIR = 'default';

/** One potential, with all the pairs of species that have it. */
export interface Law {
  readonly potential: Potential;
  /** By species: the mask of its partners under this law. */
  readonly partners: Int32Array;
}

/** E = Σ_pairs U(r) + Σ_particles (w + the traps' energy), where w is the species' own. */
export class Interactions {
  readonly beta: number;
  readonly internal: readonly number[];
  readonly laws: Law[] = [];
  readonly traps: readonly Trap[];
  /** The longest cutoff; 0 if there is none. */
  readonly range: number;

  constructor(
    sections: ParticleSections,
    species: SpeciesList,
    private readonly box: Box,
  ) {
    this.beta = sections.beta;
    this.internal = Object.values(sections.species).map((properties) => properties?.energy ?? 0);
    this.traps = sections.traps.map((trap, index) => under(['traps', index], () => readTrap(trap, box, species)));
    for (const [name, pairs] of pairsByName(Object.keys(sections.pairs), species)) {
      const potential = under(['pairs', name], () => this.fitted(readPotential(sections.pairs[name], this.beta)));
      if (!potential || pairs.length === 0) continue;
      const law = this.laws.find((other) => other.potential.key === potential.key) ?? {
        potential,
        partners: new Int32Array(species.count),
      };
      if (!this.laws.includes(law)) this.laws.push(law);
      for (const [a, b] of pairs) {
        law.partners[a] |= 1 << b;
        law.partners[b] |= 1 << a;
      }
    }
    this.range = Math.max(0, ...this.laws.map(({ potential }) => potential.cutoff));
  }

  potentialOf(first: number, second: number): Potential | undefined {
    return this.laws.find(({ partners }) => (partners[first] >> second) & 1)?.potential;
  }

  /** The mask of all that a species interacts with. */
  partnersOf(species: number): number {
    return this.laws.reduce((mask, { partners }) => mask | partners[species], 0);
  }

  pairEnergy(first: number, firstPlace: Triple, second: number, secondPlace: Triple): number {
    const potential = this.potentialOf(first, second);
    const distance = lengthOf(this.box.separation(firstPlace, secondPlace));
    return potential && distance < potential.cutoff ? potential.energy(distance) : 0;
  }

  trapEnergy(species: number, place: Triple): number {
    let energy = 0;
    for (const trap of this.traps) {
      if ((trap.mask >> species) & 1) energy += trapEnergy(trap, this.box, place);
    }
    return energy;
  }

  private fitted(potential?: Potential): Potential | undefined {
    if (potential) checkRange(this.box, potential.cutoff, 'Its cutoff');
    return potential;
  }
}

/** Refuses a distance within which a particle could meet two images of another. */
export function checkRange({ longestRange }: Box, range: number, title: string, ...key: string[]): void {
  if (range <= longestRange) return;
  throw new InputError(
    `${title} is ${range}, and this box allows at most ${longestRange}: half its length, or all of it between walls. Use a shorter one, or a larger box.`,
    key,
  );
}

/** The pairs of species that each key of `pairs` stands for. */
function pairsByName(names: readonly string[], species: SpeciesList): Map<string, [number, number][]> {
  const byName = new Map(names.map((name) => [name, [] as [number, number][]]));
  const owners = new Map<string, string>();
  for (const name of names.filter((key) => key !== DEFAULT_PAIR)) {
    const pair = String(species.pairOf(name, 'pairs', name).sort((a, b) => a - b));
    if (owners.has(pair))
      throw new InputError(`It is the same pair as ${owners.get(pair)}. Keep one of the two.`, ['pairs', name]);
    owners.set(pair, name);
  }
  for (let b = 0; b < species.count; b++) {
    for (let a = 0; a <= b; a++) byName.get(owners.get(`${a},${b}`) ?? DEFAULT_PAIR)?.push([a, b]);
  }
  return byName;
}
