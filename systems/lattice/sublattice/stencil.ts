import type { Triple } from '../../../engine/space/geometry.js';
import type { Lattice } from '../../../engine/space/lattice.js';

const ANCHOR: Triple = [0, 0, 0];

/** The sites that one move reads, as steps from its anchor. */
export interface Stencil {
  readonly isSwap: boolean;
  /** The neighbours that bear on the energy: of each end for a swap, of the site for a flip. */
  readonly neighbours: number;
  /** The kernel's loops take 3 or 5 for a swap, and 4 or 6 for a flip. The anchor itself fills the spare places. */
  readonly padded: number;
  /** The anchor, its partner, the anchor's padded neighbours, and for a swap the partner's. */
  readonly slots: readonly Triple[];
}

/** The stencil of a swap with this partner, or else of a flip. Nothing, if the partner is the anchor's own image. */
export function stencilOf(lattice: Lattice, partner?: Triple): Stencil | undefined {
  const same = (a: Triple, b: Triple): boolean =>
    a.every((_, axis) => (lattice.walled[axis] ? a[axis] === b[axis] : (a[axis] - b[axis]) % lattice.size[axis] === 0));
  const around = (centre: Triple): Triple[] =>
    lattice.steps
      .map(([x, y, z]): Triple => [centre[0] + x, centre[1] + y, centre[2] + z])
      .filter((site) => !same(site, ANCHOR) && !same(site, partner ?? ANCHOR));
  const pad = (sites: Triple[], length: number): Triple[] => Array.from({ length }, (_, slot) => sites[slot] ?? ANCHOR);

  if (!partner) {
    const neighbours = around(ANCHOR);
    const padded = neighbours.length > 4 ? 6 : 4;
    return {
      isSwap: false,
      neighbours: neighbours.length,
      padded,
      slots: [ANCHOR, ANCHOR, ...pad(neighbours, padded)],
    };
  }
  if (same(partner, ANCHOR)) return undefined;
  // A site that touches both ends keeps one bond to each species, so it drops out.
  const apartFrom = (sites: Triple[], others: Triple[]): Triple[] =>
    sites.filter((site) => !others.some((other) => String(other) === String(site)));
  const near = apartFrom(around(ANCHOR), around(partner));
  const far = apartFrom(around(partner), around(ANCHOR));
  const padded = near.length > 3 ? 5 : 3;
  return {
    isSwap: true,
    neighbours: near.length,
    padded,
    slots: [ANCHOR, partner, ...pad(near, padded), ...pad(far, padded)],
  };
}
