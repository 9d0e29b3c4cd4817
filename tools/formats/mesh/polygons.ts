import { InputError } from '../../../engine/errors.js';

/** More is taken for a damaged header. */
export const MOST_VERTICES = 5e6;

/** A file's vertices and faces, as it lists them. A polygon becomes a fan of triangles. */
export class Polygons {
  readonly points: number[] = [];
  readonly triangles: number[] = [];

  constructor(private readonly path: string) {}

  get vertices(): number {
    return this.points.length / 3;
  }

  addVertex(coordinates: readonly number[]): number {
    if (!coordinates.every(Number.isFinite))
      throw new InputError(`${this.path}: Vertex ${this.vertices + 1} is not at a finite place.`);
    if (this.vertices >= MOST_VERTICES)
      throw new InputError(`${this.path} has more than ${MOST_VERTICES} vertices. Make the mesh coarser.`);
    return this.points.push(...coordinates) / 3 - 1;
  }

  /** Its corners count from 0. */
  addFace(corners: readonly number[]): void {
    if (corners.length < 3)
      throw new InputError(
        `${this.path}: After ${this.triangles.length / 3} triangles comes a face with only ${corners.length} corners.`,
      );
    for (let last = 2; last < corners.length; last++) this.triangles.push(corners[0], corners[last - 1], corners[last]);
  }

  checked(): this {
    if (this.triangles.length === 0)
      throw new InputError(`${this.path} has no faces. Export it as a mesh, and not as points or curves.`);
    const stranger = this.triangles.find(
      (corner) => !Number.isInteger(corner) || corner < 0 || corner >= this.vertices,
    );
    if (stranger === undefined) return this;
    throw new InputError(
      `${this.path}: A face names vertex ${stranger + 1}, counted from 1, and there are ${this.vertices}.`,
    );
  }
}
