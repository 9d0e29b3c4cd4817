import { byAxis, modulo, type Triple } from './geometry.js';

/** A rectangular box from the origin to `size`. Each axis is periodic, or ends in walls. */
export class Box {
  readonly dimensions: 2 | 3;
  /** In two dimensions, `size[2]` is 0. */
  readonly size: Triple;
  /** Its area, in two dimensions. */
  readonly volume: number;
  /** @internal The length over which a kernel's coordinates wrap. Between walls, they use only half of it. */
  readonly period: Triple;

  /** @internal */
  constructor(
    lengths: readonly number[],
    readonly walled: readonly boolean[] = [false, false, false],
  ) {
    this.dimensions = lengths.length === 2 ? 2 : 3;
    this.size = byAxis((axis) => lengths[axis] ?? 0);
    this.volume = lengths.reduce((product, length) => product * length);
    this.period = byAxis((axis) => (walled[axis] ? 2 : 1) * this.size[axis]);
  }

  /** @internal The longest range within which no two points meet twice. */
  get longestRange(): number {
    return Math.min(...this.period.slice(0, this.dimensions)) / 2;
  }

  /** @internal */
  get center(): Triple {
    return byAxis((axis) => this.size[axis] / 2);
  }

  /** Whether a point lies between the walls. */
  contains(point: Triple): boolean {
    return point.every((value, axis) => !this.walled[axis] || (value >= 0 && value <= this.size[axis]));
  }

  /** The periodic image of a point that lies in the box. */
  wrap(point: Triple): Triple {
    return byAxis((axis) => (this.wraps(axis) ? modulo(point[axis], this.size[axis]) : point[axis]));
  }

  /** The shortest vector from one point to another. */
  separation(from: Triple, to: Triple): Triple {
    return byAxis((axis) => this.nearestImage(axis, to[axis] - from[axis]));
  }

  /** @internal A difference of coordinates along an axis, to the nearest periodic image. */
  nearestImage(axis: number, gap: number): number {
    return this.wraps(axis) ? gap - this.size[axis] * Math.round(gap / this.size[axis]) : gap;
  }

  /** @internal Its coordinates are Cartesian already. */
  cartesian(displacement: Triple): Triple {
    return displacement;
  }

  /** @internal Of a ball, or the area of a disc. */
  ballVolume(radius: number): number {
    return Math.PI * radius * radius * (this.dimensions === 2 ? 1 : (4 * radius) / 3);
  }

  private wraps(axis: number): boolean {
    return axis < this.dimensions && !this.walled[axis];
  }
}
