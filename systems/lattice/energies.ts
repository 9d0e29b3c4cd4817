import { InputError } from '../../engine/errors.js';
import { AXES } from '../../engine/space/geometry.js';
import type { Lattice } from '../../engine/space/lattice.js';
import type { SpeciesList } from '../species.js';
import { CONTACT_CODES, FIRST_WALL_CODE } from './limits.js';
import { type LatticeSections, WALL_NAMES } from './sections.js';

/** H = Σ_bonds contact(sᵢ, sⱼ) + Σ_sites site(sᵢ), where a bond may also end on a wall. */
export interface Energies {
  readonly beta: number;
  /** At species × CONTACT_CODES + the code of what it touches. */
  readonly contact: Float64Array;
  readonly site: Float64Array;
}

/** The contact code of an entry of `Lattice.neighbours`. */
export function contactCode(neighbour: number, species: Uint8Array): number {
  return neighbour >= 0 ? species[neighbour] : FIRST_WALL_CODE + ~neighbour;
}

export function readEnergies(sections: LatticeSections, species: SpeciesList, lattice: Lattice): Energies {
  const contact = new Float64Array(species.count * CONTACT_CODES);
  const named = new Map<number, string>();
  for (const [name, energy] of Object.entries(sections.bonds)) {
    const [low, high] = species.pairOf(name, 'bonds', name).sort((a, b) => a - b);
    const twin = named.get(low * CONTACT_CODES + high);
    if (twin) throw new InputError(`It is the same bond as ${twin}. Keep one of the two.`, ['bonds', name]);
    named.set(low * CONTACT_CODES + high, name);
    contact[low * CONTACT_CODES + high] = contact[high * CONTACT_CODES + low] = energy;
  }

  for (const [wall, wallName] of WALL_NAMES.entries()) {
    const axisName = AXES[wall >> 1];
    // What is said of one wall overrides what is said of its axis.
    for (const key of [axisName, wallName]) {
      const energies = sections.wallEnergies[key];
      if (energies && !lattice.walled[wall >> 1]) {
        throw new InputError(`The ${axisName} axis has no walls. Add it to space.walls.`, ['wallEnergies', key]);
      }
      for (const [name, energy] of Object.entries(energies ?? {})) {
        contact[species.indexOf(name, 'wallEnergies', key, name) * CONTACT_CODES + FIRST_WALL_CODE + wall] = energy;
      }
    }
  }

  const site = Float64Array.from(Object.values(sections.species), (properties) => properties?.energy ?? 0);
  const { beta } = sections;
  if (![...contact, ...site].every((energy) => Math.abs(energy) * Math.max(1, beta) < 1e290)) {
    throw new InputError('The energies, times beta, are too large to add up. Use smaller ones.', ['beta']);
  }
  return { beta, contact, site };
}
