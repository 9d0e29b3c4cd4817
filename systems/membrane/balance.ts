import type { LinearMap } from '../../engine/numerics/krylov.js';
import { SparseSymmetric } from '../../engine/numerics/sparse.js';
import { addScaled, dot, upTo } from '../../engine/numerics/vectors.js';
import {
  addToPoint,
  byAxis,
  cross,
  difference,
  lengthOf,
  pointOf,
  scaled,
  type Triple,
} from '../../engine/space/geometry.js';
import type { Mesh } from '../../engine/space/mesh.js';
import { type Elasticity, inverse, lameOf, metricOf, product, stressOf, type Tensor } from './mechanics.js';

/** On a closed surface, a spring of this share of the diagonal holds each vertex, so that the stiffness can be factored. */
const TETHER = 1e-9;

export interface Load extends Elasticity {
  readonly pressure: number;
  readonly tension: number;
}

/** ∇·σ + pn = 0 in its weak form, on triangles of constant strain. Vectors have three numbers for each vertex. */
export class Balance {
  private readonly restMetrics: Tensor[];

  constructor(
    private readonly mesh: Mesh,
    rest: Float64Array,
  ) {
    this.restMetrics = upTo(mesh.count).map((triangle) => metricOf(mesh.edgesOf(rest, triangle)));
  }

  forces(points: Float64Array, load: Load): Float64Array {
    const { mesh } = this;
    const forces = new Float64Array(points.length);
    for (let triangle = 0; triangle < mesh.count; triangle++) {
      const [corners, edges] = [mesh.cornersOf(triangle), mesh.edgesOf(points, triangle)];
      const [metric, normal] = [metricOf(edges), cross(...edges)];
      const pulls = product(stressOf(metric, this.restMetrics[triangle], load, load.tension), inverse(metric));
      const area = lengthOf(normal) / 2;
      for (let nth = 0; nth < 4; nth++) {
        addToPoint(forces, corners[1 + (nth & 1)], edges[nth >> 1], -area * pulls[nth]);
        addToPoint(forces, corners[0], edges[nth >> 1], area * pulls[nth]);
      }
      for (const vertex of corners) addToPoint(forces, vertex, normal, load.pressure / 6);
    }
    return forces;
  }

  /** How an unstressed membrane of this shape, with a uniform tension put on it, resists. A rim is held. */
  stiffness(points: Float64Array, elasticity: Elasticity, tension: number): SparseSymmetric {
    const { mesh } = this;
    const [lambda, shear] = lameOf(elasticity);
    const matrix = new SparseSymmetric(points.length);
    for (let triangle = 0; triangle < mesh.count; triangle++) {
      const { area, normal, slopes } = this.slopesOf(points, triangle);
      const corners = mesh.cornersOf(triangle);
      for (let entry = 0; entry < 81; entry++) {
        const [first, second, row, column] = [
          entry % 3,
          Math.floor(entry / 3) % 3,
          Math.floor(entry / 9) % 3,
          Math.floor(entry / 27),
        ];
        const isDiagonal = first === second && row === column;
        if (!isDiagonal && (mesh.onRim[corners[first]] || mesh.onRim[corners[second]])) continue;
        const [own, other, same] = [slopes[first], slopes[second], Number(row === column)];
        const value =
          lambda * own[row] * other[column] +
          shear * own[column] * other[row] +
          dot(own, other) * (shear * (same - normal[row] * normal[column]) + tension * same);
        matrix.add(
          3 * corners[first] + row,
          3 * corners[second] + column,
          area * value * (isDiagonal ? 1 + TETHER : 1),
        );
      }
    }
    return matrix;
  }

  /** The part of that which comes from a unit tension, as a map. */
  smoothing(points: Float64Array): LinearMap {
    const { mesh } = this;
    const elements = upTo(mesh.count).map((triangle) => ({
      corners: mesh.cornersOf(triangle),
      ...this.slopesOf(points, triangle),
    }));
    return (shifts) => {
      const forces = new Float64Array(shifts.length);
      for (const { corners, area, slopes } of elements) {
        for (let pair = 0; pair < 9; pair++) {
          const [first, second] = [pair % 3, Math.floor(pair / 3)];
          addToPoint(
            forces,
            corners[first],
            pointOf(shifts, corners[second]),
            area * dot(slopes[first], slopes[second]),
          );
        }
      }
      return forces;
    };
  }

  /** Takes out of a vector what may not move: the rim, or else the six motions of a rigid body. */
  constraint(points: Float64Array): LinearMap {
    const { onRim } = this.mesh;
    if (onRim.includes(1)) return (vector) => vector.map((part, at) => (onRim[Math.floor(at / 3)] ? 0 : part));
    const rigid: Float64Array[] = [];
    const without = (vector: Float64Array): Float64Array =>
      rigid.reduce((left, motion) => addScaled(left, -dot(left, motion), motion), vector.slice());
    for (const nth of upTo(6)) {
      const direction = byAxis((axis) => Number(axis === nth % 3));
      const motion = without(
        points.map(
          (_, at) =>
            (nth < 3
              ? direction
              : cross(direction, difference(pointOf(points, Math.floor(at / 3)), pointOf(points, 0))))[at % 3],
        ),
      );
      const size = Math.sqrt(dot(motion, motion));
      rigid.push(motion.map((part) => part / size));
    }
    return without;
  }

  /** The gradients of a triangle's three hat functions. */
  private slopesOf(points: Float64Array, triangle: number): { area: number; normal: Triple; slopes: Triple[] } {
    const [first, second] = this.mesh.edgesOf(points, triangle);
    const twice = lengthOf(cross(first, second));
    const normal = scaled(cross(first, second), 1 / twice);
    return {
      area: twice / 2,
      normal,
      slopes: [difference(second, first), scaled(second, -1), first].map((opposite) =>
        scaled(cross(normal, opposite), 1 / twice),
      ),
    };
  }
}
