import type { LinearMap } from '../../../engine/numerics/krylov.js';
import { lineOf } from '../../../engine/space/geometry.js';
import type { Grid } from '../../../engine/space/grid.js';
import type { Spectrum } from '../../../engine/space/spectrum.js';
import type { SchemeOptions } from './scheme.js';

/**
 * Solves a linearised step in which each potential has one curvature everywhere. The bulk is then diagonal in the grid's modes.
 * Two facing walls add, for each wave along them, one unknown source λ on the modes that are even across the gap, and one on the odd.
 * With walls across one axis this is exact, so the count of Krylov's steps does not grow with the grid. It leaves out corners.
 */
export function uniformStepSolver(
  grid: Grid,
  spectrum: Spectrum,
  options: SchemeOptions,
  step: number,
  curvatures: { bulk: number; wall: number },
): LinearMap {
  const { mobility, wallMobility, tension, width, wallStiffness, wallWidth } = options;
  const { stiffness } = spectrum;
  const damping = stiffness.map((q) => 1 / (1 + step * mobility * q * (tension * width * q + curvatures.bulk)));

  const addWalls = (axis: number, given: Float64Array, modes: Float64Array): void => {
    const count = grid.counts[axis];
    const responseOf = (mode: number): number =>
      (4 * step * mobility * stiffness[mode] * damping[mode]) / grid.spacing[axis];
    for (let line = 0; line < grid.cells / count; line++) {
      const [first, stride] = lineOf(grid.counts, axis, line);
      const along = stiffness[first];
      const flow = step * wallMobility * (options.wall === 'allen-cahn' ? 1 : along);
      const own = 1 + flow * (wallStiffness * wallWidth * along + curvatures.wall);
      for (let parity = 0; parity < 2; parity++) {
        // The wall's equation is own × value − flow × λ = what is given there, and its value falls by λ × the response.
        let [mismatch, response] = [0, 0];
        for (let across = parity, mode = first + parity * stride; across < count; across += 2, mode += 2 * stride) {
          const weight = grid.widthOf(axis, across) / (count - 1);
          mismatch += weight * (own * modes[mode] - given[mode]);
          response += weight * responseOf(mode);
        }
        const source = mismatch / (own * response + flow) || 0;
        for (let across = parity, mode = first + parity * stride; across < count; across += 2, mode += 2 * stride)
          modes[mode] -= source * responseOf(mode);
      }
    }
  };

  return (rightSide) => {
    const given = spectrum.forward(rightSide.slice());
    const modes = given.map((value, mode) => value * damping[mode]);
    for (const [axis, ends] of grid.ends.entries()) if (ends !== 'periodic') addWalls(axis, given, modes);
    return spectrum.backward(modes);
  };
}
