export type Triple = readonly [x: number, y: number, z: number];

export const AXES = ['x', 'y', 'z'] as const;

export function modulo(value: number, period: number): number {
  return ((value % period) + period) % period;
}

export function lengthOf([x, y, z]: Triple): number {
  return Math.sqrt(x * x + y * y + z * z);
}

export function byAxis(along: (axis: number) => number): Triple {
  return [along(0), along(1), along(2)];
}

/** The first index of the nth line along an axis of a grid, and the distance between its entries. */
export function lineOf(size: Triple, axis: number, nth: number): [start: number, stride: number] {
  const stride = axis === 0 ? 1 : axis === 1 ? size[0] : size[0] * size[1];
  return [(nth % stride) + Math.floor(nth / stride) * stride * size[axis], stride];
}

export function difference(to: Triple, from: Triple): Triple {
  return [to[0] - from[0], to[1] - from[1], to[2] - from[2]];
}

export function scaled([x, y, z]: Triple, factor: number): Triple {
  return [factor * x, factor * y, factor * z];
}

export function cross(first: Triple, second: Triple): Triple {
  return [
    first[1] * second[2] - first[2] * second[1],
    first[2] * second[0] - first[0] * second[2],
    first[0] * second[1] - first[1] * second[0],
  ];
}

export function unitVector(vector: Triple): Triple {
  return scaled(vector, 1 / lengthOf(vector));
}

/** From an array with three coordinates for each point. */
export function pointOf(points: ArrayLike<number>, nth: number): Triple {
  return [points[3 * nth], points[3 * nth + 1], points[3 * nth + 2]];
}

export function addToPoint(points: Float64Array, nth: number, vector: Triple, factor = 1): void {
  for (let axis = 0; axis < 3; axis++) points[3 * nth + axis] += factor * vector[axis];
}
