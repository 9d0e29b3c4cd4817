import { expect, test } from 'vitest';
import { lengthOf } from '../../../engine/space/geometry.js';
import { Lattice, NO_NEIGHBOUR } from '../../../engine/space/lattice.js';
import { WALL_NAMES } from '../../../systems/lattice/sections.js';
import { contactsOf } from '../../support/hamiltonian.js';
import { smallSpaces } from '../../support/spaces.js';

test('with 1 to 4 sites an axis, periodic or walled, the contacts equal brute force', () => {
  for (const { space, geometry } of smallSpaces([1, 2, 3, 4])) {
    const contacts = Array.from({ length: geometry.sites }, (_, site) =>
      [...geometry.neighbours(site)].flatMap((other, step) => {
        if (other < 0) return other === NO_NEIGHBOUR ? [] : [[site, WALL_NAMES[~other]]];
        return step < geometry.directions.length ? [[site, other]] : [];
      }),
    );
    expect(contacts.flat().sort(), JSON.stringify(space)).toEqual(contactsOf(space).sort());
  }
});

test.each(['square', 'triangular', 'cubic'])(
  'on the %s lattice, the sites at distance 1 are the neighbours',
  (kind) => {
    const geometry = new Lattice(kind, [5, 7, kind === 'cubic' ? 4 : 1]);
    const sites = [...Array(geometry.sites).keys()];
    for (const site of sites) {
      const near = sites.filter(
        (other) =>
          Math.abs(lengthOf(geometry.separation(geometry.coordinates(site), geometry.coordinates(other))) - 1) < 1e-12,
      );
      expect(near).toEqual([...geometry.neighbours(site).sort()]);
    }
  },
);
