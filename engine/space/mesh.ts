import { InputError } from '../errors.js';
import { dot, upTo } from '../numerics/vectors.js';
import { addToPoint, cross, difference, lengthOf, pointOf, type Triple, unitVector } from './geometry.js';

/** A triangle whose height is less than this share of its longest side has no area to speak of. */
const FLATTEST = 1e-7;

/** Which vertices and triangles of a surface touch. Points are given apart, with three coordinates for each vertex. */
export class Mesh {
  /** By vertex. */
  readonly neighbours: readonly number[][];
  /** By vertex: 1 if it is on an edge that has only one triangle. */
  readonly onRim: Uint8Array;
  /** By edge: the corners of triangles at which it starts. */
  private readonly edges = new Map<number, number[]>();

  /** @param triangles Three vertices for each. */
  constructor(
    readonly vertices: number,
    readonly triangles: Int32Array,
  ) {
    const neighbours = upTo(vertices).map((): number[] => []);
    for (let corner = 0; corner < triangles.length; corner++) {
      const [from, to] = this.sideOf(corner);
      const sharing = this.edges.get(this.keyOf(from, to));
      if (sharing) sharing.push(corner);
      else this.edges.set(this.keyOf(from, to), [corner]);
      if (!sharing) neighbours[from].push(to);
      if (!sharing) neighbours[to].push(from);
    }
    // In order, so that nothing depends on which way a triangle was written.
    this.neighbours = neighbours.map((around) => around.sort((a, b) => a - b));
    this.onRim = new Uint8Array(vertices);
    for (const corners of this.edges.values()) {
      if (corners.length === 1) for (const vertex of this.sideOf(corners[0])) this.onRim[vertex] = 1;
    }
  }

  get count(): number {
    return this.triangles.length / 3;
  }

  cornersOf(triangle: number): Triple {
    return pointOf(this.triangles, triangle);
  }

  /** From its first corner to the other two. */
  edgesOf(points: Float64Array, triangle: number): [Triple, Triple] {
    const corners = this.cornersOf(triangle);
    const origin = pointOf(points, corners[0]);
    return [difference(pointOf(points, corners[1]), origin), difference(pointOf(points, corners[2]), origin)];
  }

  /** By vertex: a third of the area of its triangles, and the mean of their normals weighted by area. */
  around(points: Float64Array): { areas: Float64Array; normals: Triple[] } {
    const [areas, sums] = [new Float64Array(this.vertices), new Float64Array(points.length)];
    for (let triangle = 0; triangle < this.count; triangle++) {
      const normal = cross(...this.edgesOf(points, triangle));
      for (const vertex of this.cornersOf(triangle)) {
        areas[vertex] += lengthOf(normal) / 6;
        addToPoint(sums, vertex, normal);
      }
    }
    return { areas, normals: upTo(this.vertices).map((vertex) => unitVector(pointOf(sums, vertex))) };
  }

  /** What closed triangles enclose. It is negative if they face inwards. */
  volumeOf(points: Float64Array, triangles = upTo(this.count), origin = pointOf(points, 0)): number {
    return triangles.reduce(
      (sum, triangle) =>
        sum +
        dot(
          difference(pointOf(points, this.triangles[3 * triangle]), origin),
          cross(...this.edgesOf(points, triangle)),
        ) /
          6,
      0,
    );
  }

  /** @param name What to call a vertex in a message. */
  requireSound(points: Float64Array, name: (vertex: number) => number): void {
    for (const corners of this.edges.values()) {
      if (corners.length > 2)
        throw new InputError(
          `${corners.length} triangles meet at the edge between vertices ${this.sideOf(corners[0]).map(name).join(' and ')}. A surface has at most 2: remove the doubled or inner ones.`,
        );
    }
    for (let triangle = 0; triangle < this.count; triangle++) {
      const [first, second] = this.edgesOf(points, triangle);
      const longest = Math.max(...[first, second, difference(first, second)].map(lengthOf));
      if (lengthOf(cross(first, second)) > FLATTEST * longest ** 2) continue;
      throw new InputError(
        `The triangle of vertices ${this.cornersOf(triangle).map(name).join(', ')} has no area. Collapse it in a mesh editor, or remesh.`,
      );
    }
  }

  /** The triangles of each connected piece, and by triangle whether it is wound against the first of its piece. */
  pieces(): { pieces: number[][]; against: Int8Array } {
    const against = new Int8Array(this.count).fill(-1);
    const pieces: number[][] = [];
    for (let first = 0; first < this.count; first++) {
      if (against[first] >= 0) continue;
      const piece = [first];
      against[first] = 0;
      for (const triangle of piece) {
        for (let corner = 3 * triangle; corner < 3 * triangle + 3; corner++) {
          const facing = this.edges.get(this.keyOf(...this.sideOf(corner)))?.find((other) => other !== corner);
          if (facing === undefined) continue;
          // Two triangles that are wound alike run along their edge in opposite ways.
          const [next, wanted] = [
            Math.floor(facing / 3),
            against[triangle] ^ Number(this.triangles[facing] === this.triangles[corner]),
          ];
          if (against[next] < 0) piece.push(next);
          else if (against[next] !== wanted)
            throw new InputError(
              'The surface has only one side, as a Möbius strip has, so no pressure can be across it. Cut it open.',
            );
          against[next] = wanted;
        }
      }
      pieces.push(piece);
    }
    return { pieces, against };
  }

  /** The triangles, wound alike: outwards on a closed piece, and on an open one as most of them are. */
  oriented(points: Float64Array): Int32Array {
    const { pieces, against } = this.pieces();
    const triangles = this.triangles.slice();
    const turn = (triangle: number): void => void triangles.subarray(3 * triangle + 1, 3 * triangle + 3).reverse();
    for (const piece of pieces) {
      const [turned, kept] = [1, 0].map((which) => piece.filter((triangle) => against[triangle] === which));
      const isOpen = piece.some((triangle) => this.cornersOf(triangle).some((vertex) => this.onRim[vertex]));
      const origin = pointOf(points, this.triangles[3 * piece[0]]);
      const keepsFirst = isOpen
        ? kept.length >= turned.length
        : this.volumeOf(points, kept, origin) > this.volumeOf(points, turned, origin);
      (keepsFirst ? turned : kept).forEach(turn);
    }
    return triangles;
  }

  /** The edge that starts at a corner of a triangle. */
  private sideOf(corner: number): [from: number, to: number] {
    return [this.triangles[corner], this.triangles[corner % 3 === 2 ? corner - 2 : corner + 1]];
  }

  private keyOf(first: number, second: number): number {
    return Math.min(first, second) * this.vertices + Math.max(first, second);
  }
}
