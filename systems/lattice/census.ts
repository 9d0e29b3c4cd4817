import type { Lattice } from '../../engine/space/lattice.js';
import { contactCode } from './energies.js';
import { CONTACT_CODES } from './limits.js';

/** What is on the lattice, in whole numbers. Energy, fractions and interfaces all follow from it. */
export interface Census {
  readonly sites: Float64Array;
  /** Bonds, at species × CONTACT_CODES + the code of the other end. One between two sites is counted at one end only. */
  readonly contacts: Float64Array;
}

export function takeCensus(lattice: Lattice, species: Uint8Array, speciesCount: number): Census {
  const contacts = new Float64Array(speciesCount * CONTACT_CODES);
  const sites = new Float64Array(speciesCount);
  const [sizeX, sizeY, sizeZ] = lattice.size;
  const forward = lattice.directions.length;
  const neighbours = new Int32Array(lattice.steps.length);

  const countSite = (site: number): void => {
    sites[species[site]]++;
    lattice.neighbours(site, neighbours);
    for (let step = 0; step < neighbours.length; step++) {
      if (step < forward || neighbours[step] < 0)
        contacts[species[site] * CONTACT_CODES + contactCode(neighbours[step], species)]++;
    }
  };

  for (let row = 0; row < sizeY * sizeZ; row++) {
    const [first, last] = [row * sizeX, (row + 1) * sizeX - 1];
    // Between a row's two ends, and away from walls, each bond direction is a fixed stride.
    const strides = sizeX > 2 ? lattice.neighbours(first + 1) : undefined;
    if (strides?.every((neighbour) => neighbour >= 0)) {
      countSite(first);
      countSite(last);
      for (let site = first + 1; site < last; site++) sites[species[site]]++;
      for (let step = 0; step < forward; step++)
        countPairs(species, first + 1, last, strides[step] - first - 1, contacts);
    } else {
      for (let site = first; site <= last; site++) countSite(site);
    }
  }
  if (sites.reduce((sum, count) => sum + count) !== lattice.sites) {
    throw new Error(`A system has given a site a species outside 0 to ${speciesCount - 1}.`);
  }
  return { sites, contacts };
}

function countPairs(species: Uint8Array, first: number, end: number, stride: number, contacts: Float64Array): void {
  for (let site = first; site < end; site++) contacts[species[site] * CONTACT_CODES + species[site + stride]]++;
}
