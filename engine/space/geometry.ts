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
