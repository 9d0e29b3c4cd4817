import { describe, expect, test } from 'vitest';
import { Random } from '../../../engine/random/random.js';
import { FiniteVolumes } from '../../../engine/space/finite-volumes.js';
import { Grid } from '../../../engine/space/grid.js';
import { Spectrum } from '../../../engine/space/spectrum.js';
import { largestGap } from '../../support/fields.js';

describe.each([
  [[7], ['periodic']],
  [
    [1, 6],
    ['periodic', 'walls'],
  ],
  [
    [2, 5],
    ['periodic', 'half-cells'],
  ],
  [
    [8, 3],
    ['walls', 'walls'],
  ],
  [
    [5, 4, 3],
    ['half-cells', 'periodic', 'walls'],
  ],
  [
    [2, 1, 9],
    ['half-cells', 'walls', 'periodic'],
  ],
])('a grid of %j with %j', (counts, ends) => {
  const grid = new Grid(
    counts,
    counts.map((_, axis) => 1.5 + axis),
    ends,
  );
  const volumes = new FiniteVolumes(grid);
  const random = new Random('field');
  const [field, other] = [0, 1].map(() => new Float64Array(grid.cells).map(() => random.uniform()));

  test('its cells fill it', () => {
    expect(volumes.integral(() => 1)).toBeCloseTo(grid.volume, 12);
  });

  test('its Laplacian conserves, and sums by parts', () => {
    const bends = volumes.laplacian(field);
    expect(volumes.integral((cell) => bends[cell])).toBeCloseTo(0, 11);
    expect(volumes.integral((cell) => bends[cell] * other[cell])).toBeCloseTo(
      -volumes.gradientProduct(field, other),
      11,
    );
  });

  test('its spectrum gives the same Laplacian', () => {
    const spectrum = new Spectrum(grid);
    expect(
      largestGap(
        spectrum.filter(
          field.slice(),
          spectrum.stiffness.map((q) => -q),
        ),
        volumes.laplacian(field),
      ),
    ).toBeLessThan(1e-11);
  });

  test("a field at a cell's centre is that cell's", () => {
    expect(
      largestGap(
        field,
        field.map((_, cell) => grid.interpolate(field, grid.positionOf(cell))),
      ),
    ).toBeLessThan(1e-12);
  });
});
