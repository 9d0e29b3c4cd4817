import { leastSquares } from '../../engine/numerics/least-squares.js';
import { dot, upTo } from '../../engine/numerics/vectors.js';
import { cross, difference, pointOf, type Triple, unitVector } from '../../engine/space/geometry.js';
import type { Mesh } from '../../engine/space/mesh.js';
import type { Derivatives } from './mechanics.js';

/** Keeps the weight of the centre finite. */
const SOFTENING = 0.01;
/** Where the usual rings do not determine a fit, as at a rim, so many more are tried. */
const SPARE_RINGS = 3;

/** Taylor polynomials of both surfaces, fitted at a vertex to the rings around it, over the deformed tangent plane. */
export class SurfaceFit {
  /** Of u and v in each term, by rising degree. */
  private readonly powers: number[][];
  private readonly seenFrom: Int32Array;
  private visits = 0;
  private room = new Float64Array(0);

  constructor(
    private readonly mesh: Mesh,
    private readonly surfaces: { rest: Float64Array; deformed: Float64Array; normals: readonly Triple[] },
    private readonly degree: number,
    private readonly rings = Math.ceil(degree / 2) + 1,
  ) {
    this.powers = upTo(degree + 1).flatMap((total) => upTo(total + 1).map((ofV) => [total - ofV, ofV]));
    this.seenFrom = new Int32Array(mesh.vertices);
  }

  /** Nothing if too few neighbours face the same way. */
  at(vertex: number): Derivatives | undefined {
    for (let rings = this.rings; rings <= this.rings + SPARE_RINGS; rings++) {
      const fitted = this.fit(this.within(vertex, rings));
      if (!fitted) continue;
      const term = (nth: number, surface: number, factor = 1): Triple => [
        factor * fitted[surface][nth],
        factor * fitted[surface + 1][nth],
        factor * fitted[surface + 2][nth],
      ];
      return {
        tangents: [term(1, 0), term(2, 0)],
        bends: [term(3, 0, 2), term(4, 0), term(5, 0, 2)],
        restTangents: [term(1, 3), term(2, 3)],
      };
    }
    return undefined;
  }

  /** The vertex itself comes first. */
  private within(vertex: number, rings: number): number[] {
    const found = [vertex];
    this.seenFrom[vertex] = ++this.visits;
    for (let ring = 0, next = 0; ring < rings; ring++) {
      for (const end = found.length; next < end; next++) {
        for (const neighbour of this.mesh.neighbours[found[next]]) {
          if (this.seenFrom[neighbour] !== this.visits) found.push(neighbour);
          this.seenFrom[neighbour] = this.visits;
        }
      }
    }
    return found;
  }

  /** The coefficients of the three deformed coordinates, and of the three at rest. */
  private fit(members: readonly number[]): number[][] | undefined {
    const { rest, deformed, normals } = this.surfaces;
    const { powers, degree } = this;
    const [centre] = members;
    const normal = normals[centre];
    const along = unitVector(cross(normal, Math.abs(normal[0]) < 0.6 ? [1, 0, 0] : [0, 1, 0]));
    const across = cross(normal, along);
    const offsets = members.map((member) => difference(pointOf(deformed, member), pointOf(deformed, centre)));
    const [us, vs] = [along, across].map((direction) => offsets.map((offset) => dot(offset, direction)));
    const meanSquare = (dot(us, us) + dot(vs, vs)) / (members.length - 1);
    if (this.room.length < (powers.length + 6) * members.length)
      this.room = new Float64Array(2 * (powers.length + 6) * members.length);
    const columns = upTo(powers.length + 6).map((nth) =>
      this.room.subarray(nth * members.length, (nth + 1) * members.length),
    );
    for (const [row, member] of members.entries()) {
      const [u, v] = [us[row], vs[row]];
      const weight =
        Math.max(0, dot(normals[member], normal)) / ((u * u + v * v) / meanSquare + SOFTENING) ** (degree / 2);
      columns[0][row] = weight;
      // Each term is u or v times one of the degree below.
      for (let nth = 1; nth < powers.length; nth++) {
        const total = powers[nth][0] + powers[nth][1];
        columns[nth][row] = powers[nth][0] > 0 ? u * columns[nth - total][row] : v * columns[nth - total - 1][row];
      }
      for (let axis = 0; axis < 3; axis++) {
        columns[powers.length + axis][row] = weight * offsets[row][axis];
        columns[powers.length + 3 + axis][row] = weight * (rest[3 * member + axis] - rest[3 * centre + axis]);
      }
    }
    return leastSquares(columns, powers.length);
  }
}
