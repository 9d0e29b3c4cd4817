import { modulo, type Triple } from '../../../engine/space/geometry.js';
import type { Lattice } from '../../../engine/space/lattice.js';

/** How anchors repeat along one axis. */
interface Repeat {
  /** The distance between anchors. */
  readonly spacing: number;
  /** Along y and z: whether every other row is shifted by half the spacing in x. */
  readonly staggered: boolean;
}

/** Sites four apart along x: the first, and how many. */
export type Run = readonly [firstX: number, count: number];

/**
 * The sites at which one pass anchors its moves, so far apart that no move reads a site that another may write.
 * For swaps along x on the square lattice, with each anchor A and its partner b:
 *
 *     A b . . A b . .
 *     . . A b . . A b
 *
 * The arrangement fills a window, a whole number of its periods on each axis, and each pass lays the window at a random
 * origin. So on a lattice of any size every site is an anchor equally often.
 */
export class Anchors {
  /** The anchors in a pass. */
  readonly count: number;
  /** For each axis, the number of origins that differ. */
  readonly origins: Triple;
  /** For each y and each z, counted from the origin: the stagger, 0 or 1; or −1 where there are no anchors. */
  readonly staggers: readonly [y: number[], z: number[]];
  private readonly spacingX: number;
  private readonly windowX: number;
  private readonly sizeX: number;

  /** @param partner The step from an anchor to the other end of its bond; none for flips. */
  constructor(lattice: Lattice, partner?: Triple) {
    const repeats = repeatsFor(lattice, partner);
    const periods = repeats.map(({ spacing, staggered }) => (staggered ? 2 * spacing : spacing));
    const windows = lattice.size.map((size, axis) => size - (size % periods[axis]) || 1);
    const origins = lattice.size.map((size, axis) => (size % periods[axis] === 0 ? periods[axis] : size));
    const staggersAlong = (axis: number): number[] =>
      Array.from({ length: lattice.size[axis] }, (_, position) => {
        const { spacing, staggered } = repeats[axis];
        if (position >= windows[axis] || position % spacing !== 0) return -1;
        return staggered ? (position / spacing) % 2 : 0;
      });
    this.origins = [origins[0], origins[1], origins[2]];
    this.staggers = [staggersAlong(1), staggersAlong(2)];
    this.spacingX = repeats[0].spacing;
    this.windowX = windows[0];
    this.sizeX = lattice.size[0];

    const [inY, inZ] = this.staggers.map((staggers) =>
      [0, 1].map((stagger) => staggers.filter((s) => s === stagger).length),
    );
    const inRow = (stagger: number): number => this.runs(0, stagger).reduce((sum, [, count]) => sum + count, 0);
    this.count = (inY[0] * inZ[0] + inY[1] * inZ[1]) * inRow(0) + (inY[0] * inZ[1] + inY[1] * inZ[0]) * inRow(1);
  }

  /** The anchors of a row. Where the window wraps around a length that 4 does not divide, a run breaks in two. */
  runs(originX: number, stagger: number): Run[] {
    const { sizeX, windowX, spacingX } = this;
    const runs: Run[] = [];
    for (let offset = (stagger * spacingX) / 2; offset < Math.min(4, windowX); offset += spacingX) {
      const count = Math.ceil((windowX - offset) / 4);
      const first = modulo(originX + offset, sizeX % 4 === 0 ? 4 : sizeX);
      const beforeSeam = Math.min(count, Math.ceil((sizeX - first) / 4));
      runs.push([first, beforeSeam]);
      if (beforeSeam < count) runs.push([first + 4 * beforeSeam - sizeX, count - beforeSeam]);
    }
    return runs;
  }
}

function repeatsFor({ kind, dimensions }: Lattice, partner: Triple = [0, 0, 0]): Repeat[] {
  const plain = (spacing: number): Repeat => ({ spacing, staggered: false });
  const staggered = (spacing: number): Repeat => ({ spacing, staggered: true });
  const [x, y, z] = partner;
  // On the triangular lattice any shifted row would touch the one before it, so an idle row lies between.
  if (kind === 'triangular') return [plain(x + y > 0 ? 4 : 2), plain(2 + y), plain(1)];
  return [plain(2 + 2 * x), staggered(1 + y), dimensions === 3 ? staggered(1 + z) : plain(1)];
}
