// The geometry of a face-centred cubic grain. A deviator is five numbers in an orthonormal basis, so that a : b is their dot product.
import { dot, upTo } from '../../../engine/numerics/vectors.js';
import { byAxis, cross, scaled, type Triple, unitVector } from '../../../engine/space/geometry.js';

/** w, x, y and z of a rotation from the crystal's axes to the sample's. */
export type Quaternion = readonly number[];

/** Of the symmetric part of a ⊗ b. */
export function deviatorOf(a: Triple, b: Triple): number[] {
  return [
    (a[0] * b[0] - a[1] * b[1]) / Math.SQRT2,
    (2 * a[2] * b[2] - a[0] * b[0] - a[1] * b[1]) / Math.sqrt(6),
    ...upTo(3).map((axis) => (a[axis] * b[(axis + 1) % 3] + a[(axis + 1) % 3] * b[axis]) / Math.SQRT2),
  ];
}

const PLANES: Triple[] = [
  [1, 1, 1],
  [-1, 1, 1],
  [1, -1, 1],
  [1, 1, -1],
];

/** The three ⟨110⟩ directions in each {111} plane: Schmid's tensor, and how far unit slip turns the lattice if the grain does not turn. */
export const SYSTEMS = PLANES.flatMap((plane) =>
  upTo(3).map((axis) => {
    const [normal, direction] = [
      plane,
      cross(
        plane,
        byAxis((other) => Number(other === axis)),
      ),
    ].map(unitVector);
    return { schmid: deviatorOf(direction, normal), turn: scaled(cross(direction, normal), 0.5) };
  }),
);

/** First the second, and then the first. */
export function compose([a, ...u]: Quaternion, [b, ...v]: Quaternion): number[] {
  const across = cross([u[0], u[1], u[2]], [v[0], v[1], v[2]]);
  return [a * b - dot(u, v), ...byAxis((axis) => a * v[axis] + b * u[axis] + across[axis])];
}

/** About a vector, by its length. */
export function rotationBy(vector: Triple): number[] {
  const half = Math.hypot(...vector) / 2;
  return [Math.cos(half), ...scaled(vector, half ? Math.sin(half) / (2 * half) : 0)];
}

/** From Bunge's φ₁, Φ and φ₂, in degrees. */
export function fromEuler(angles: readonly number[]): number[] {
  return [2, 0, 2]
    .map((about, nth) => rotationBy(byAxis((axis) => (Number(axis === about) * angles[nth] * Math.PI) / 180)))
    .reduce(compose);
}

/** Uniform over all rotations, from three uniform numbers, by Shoemake's method. */
export function fromUniform([share, first, second]: readonly number[]): number[] {
  return [
    [1 - share, first],
    [share, second],
  ].flatMap(([square, turn]) =>
    [Math.sin(2 * Math.PI * turn), Math.cos(2 * Math.PI * turn)].map((part) => part * Math.sqrt(square)),
  );
}

/** The sample's z, along which it is pulled, in the crystal's axes. */
export function tensileAxis([w, x, y, z]: Quaternion): Triple {
  return unitVector([2 * (x * z - w * y), 2 * (y * z + w * x), w * w - x * x - y * y + z * z]);
}
