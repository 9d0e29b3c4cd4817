import { lengthOf, modulo, type Triple } from './geometry.js';

/** Each bond once, as a step in lattice coordinates. The triangular lattice's axes meet at 120°. */
const BOND_DIRECTIONS = {
  square: [
    [1, 0, 0],
    [0, 1, 0],
  ],
  triangular: [
    [1, 0, 0],
    [0, 1, 0],
    [1, 1, 0],
  ],
  cubic: [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ],
} as const satisfies Record<string, readonly Triple[]>;

export type LatticeKind = keyof typeof BOND_DIRECTIONS;
export const LATTICE_KINDS = Object.keys(BOND_DIRECTIONS) as [LatticeKind, ...LatticeKind[]];

/** Walls are numbered 2 × axis for the low one, and one more for the high one. */
const WALL_COUNT = 6;
/** In place of a neighbour that is the site itself, across a periodic axis of length 1. */
export const NO_NEIGHBOUR = ~WALL_COUNT;

export function dimensionsOf(kind: LatticeKind): 2 | 3 {
  return kind === 'cubic' ? 3 : 2;
}

function endsAt(position: number, length: number): number {
  return (position === 0 ? 1 : 0) | (position === length - 1 ? 2 : 0);
}

/**
 * The geometry of a lattice. Sites are numbered with x running fastest.
 * Along a periodic axis of length 2, two sites share two bonds, as in the lattice repeated without end.
 */
export class Lattice {
  readonly dimensions: 2 | 3;
  readonly sites: number;
  readonly directions: readonly Triple[];
  /** The steps to all neighbours: the directions, then their opposites. */
  readonly steps: readonly Triple[];
  /** By border and step: the neighbour less the site, or else what `neighbours` reports in its place. */
  private readonly strides = new Int32Array(64 * 6);
  /** All bits set where the stride leads to a site. */
  private readonly isSite = new Int32Array(64 * 6);

  /** In two dimensions, `size[2]` is 1. */
  constructor(
    readonly kind: LatticeKind,
    readonly size: Triple,
    readonly walled: readonly boolean[] = [false, false, false],
  ) {
    this.dimensions = dimensionsOf(kind);
    this.sites = size[0] * size[1] * size[2];
    this.directions = BOND_DIRECTIONS[kind];
    this.steps = [...this.directions, ...this.directions.map(([x, y, z]): Triple => [0 - x, 0 - y, 0 - z])];
    this.tabulateBorders();
  }

  /** The axes' lengths, slowest first. */
  get shape(): number[] {
    return this.size.slice(0, this.dimensions).reverse();
  }

  coordinates(site: number): Triple {
    const row = Math.floor(site / this.size[0]);
    return [site - row * this.size[0], row % this.size[1], Math.floor(row / this.size[1])];
  }

  /** The site at these coordinates, wrapped; or, beyond a wall, `~wall`. A corner belongs to the later axis. */
  siteAt(x: number, y: number, z = 0): number {
    const { size, walled } = this;
    if (walled[2] && (z < 0 || z >= size[2])) return ~(z < 0 ? 4 : 5);
    if (walled[1] && (y < 0 || y >= size[1])) return ~(y < 0 ? 2 : 3);
    if (walled[0] && (x < 0 || x >= size[0])) return ~(x < 0 ? 0 : 1);
    return modulo(x, size[0]) + size[0] * (modulo(y, size[1]) + size[1] * modulo(z, size[2]));
  }

  /** What lies one step from `site`, for each of `steps`: a site, or a negative number where there is none. */
  neighbours(site: number, found: Int32Array = new Int32Array(this.steps.length)): Int32Array {
    const { strides, isSite } = this;
    const first = this.borderOf(site) * found.length;
    for (let step = 0; step < found.length; step++) found[step] = (site & isSite[first + step]) + strides[first + step];
    return found;
  }

  /** @internal Which ends of the axes a site lies at, two bits an axis. Sites with the same border have the same strides. */
  borderOf(site: number): number {
    const { size } = this;
    const row = (site / size[0]) | 0;
    const z = this.dimensions === 3 ? (row / size[1]) | 0 : 0;
    return (
      endsAt(site - row * size[0], size[0]) | (endsAt(row - z * size[1], size[1]) << 2) | (endsAt(z, size[2]) << 4)
    );
  }

  /** @internal At least one site of each border. */
  borderSites(): number[] {
    const [xs, ys, zs] = this.size.map((length) => [0, length >> 1, length - 1]);
    return xs.flatMap((x) => ys.flatMap((y) => zs.map((z) => this.siteAt(x, y, z))));
  }

  private tabulateBorders(): void {
    for (const site of this.borderSites()) {
      const [x, y, z] = this.coordinates(site);
      for (const [step, [dx, dy, dz]] of this.steps.entries()) {
        const reached = this.siteAt(x + dx, y + dy, z + dz);
        const neighbour = reached === site ? NO_NEIGHBOUR : reached;
        const entry = this.borderOf(site) * this.steps.length + step;
        this.isSite[entry] = neighbour >= 0 ? -1 : 0;
        this.strides[entry] = neighbour >= 0 ? neighbour - site : neighbour;
      }
    }
  }

  /** A displacement in lattice coordinates, in Cartesian ones with the bond length as the unit. */
  cartesian([x, y, z]: Triple): Triple {
    return this.kind === 'triangular' ? [x - y / 2, y * Math.sqrt(0.75), z] : [x, y, z];
  }

  /** A difference of coordinates along an axis, to the nearest periodic image. */
  nearestImage(axis: number, gap: number): number {
    return this.walled[axis] ? gap : gap - this.size[axis] * Math.round(gap / this.size[axis]);
  }

  /** The shortest Cartesian vector between two points given in lattice coordinates. */
  separation(from: Triple, to: Triple): Triple {
    const dy = this.nearestImage(1, to[1] - from[1]);
    if (this.kind !== 'triangular')
      return [this.nearestImage(0, to[0] - from[0]), dy, this.nearestImage(2, to[2] - from[2])];
    // Rows are sheared against each other, so the nearest image may lie in the next copy along y.
    const images = (this.walled[1] ? [dy] : [dy, dy - this.size[1], dy + this.size[1]]).map((rows) =>
      this.cartesian([this.nearestImage(0, to[0] - from[0] - rows / 2) + rows / 2, rows, 0]),
    );
    return images.reduce((best, image) => (lengthOf(image) < lengthOf(best) ? image : best));
  }
}
