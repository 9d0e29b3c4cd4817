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
