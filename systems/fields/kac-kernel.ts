import { InputError } from '../../engine/errors.js';
import { dot, upTo } from '../../engine/numerics/vectors.js';
import { type GivenFunction, readFunction } from '../../engine/scenario/function.js';
import { byAxis, lengthOf, lineOf, type Triple } from '../../engine/space/geometry.js';
import type { Grid } from '../../engine/space/grid.js';
import type { Spectrum } from '../../engine/space/spectrum.js';

/** With fewer cells than this across its range, the kernel is hardly more than the cell itself. */
const LEAST_CELLS_IN_RANGE = 1.5;

/** Ĵ by mode. It is even along each axis, so its transform is a sum of cosines, taken one axis at a time. */
export function transformKernel(
  { spacing, size, counts }: Grid,
  { periods }: Spectrum,
  { range, kernel }: { range: number; kernel: GivenFunction },
): Float64Array {
  const widest = Math.max(...spacing.filter((_, axis) => counts[axis] > 1));
  if (range < LEAST_CELLS_IN_RANGE * widest)
    throw new InputError(
      `The cells are too wide for it. Make it at least ${(LEAST_CELLS_IN_RANGE * widest).toPrecision(3)}, or use more cells.`,
      ['range'],
    );
  if (size.some((length, axis) => counts[axis] > 1 && 2 * range > length))
    throw new InputError('It is more than half the box. Make it shorter, or the box larger.', ['range']);
  const shape = readFunction(kernel, ['r'], ['kernel']);
  const reach = byAxis((axis) => (axis < spacing.length ? Math.ceil(range / spacing[axis]) : 1));
  const samples = new Float64Array(reach[0] * reach[1] * reach[2]).map((_, at) => {
    const offset = [at % reach[0], Math.floor(at / reach[0]) % reach[1], Math.floor(at / (reach[0] * reach[1]))];
    const share = lengthOf(byAxis((axis) => offset[axis] * (spacing[axis] ?? 0))) / range;
    return share < 1 - 1e-9 ? shape.at([share]) : 0;
  });
  let [values, lengths] = [samples, reach];
  for (const [axis, period] of periods.entries()) {
    const cosines = upTo(counts[axis]).map((mode) =>
      upTo(reach[axis]).map((step) => (step ? 2 : 1) * Math.cos((2 * Math.PI * mode * step) / period)),
    );
    [values, lengths] = alongAxis(values, lengths, axis, cosines);
  }
  if (samples.some((value) => value < 0) || !(values[0] > 0))
    throw new InputError('It must be at least 0 everywhere, and more than that somewhere.', ['kernel']);
  return values.map((value) => value / values[0]);
}

/** Multiplies each line along an axis by a matrix. Returns the new values, and how many lie along each axis. */
function alongAxis(
  values: Float64Array,
  lengths: Triple,
  axis: number,
  matrix: readonly number[][],
): [Float64Array<ArrayBuffer>, Triple] {
  const grown = byAxis((other) => (other === axis ? matrix.length : lengths[other]));
  const result = new Float64Array(grown[0] * grown[1] * grown[2]);
  for (let nth = 0; nth < values.length / lengths[axis]; nth++) {
    const [[from, stride], [to]] = [lineOf(lengths, axis, nth), lineOf(grown, axis, nth)];
    const line = upTo(lengths[axis]).map((step) => values[from + step * stride]);
    for (const [mode, row] of matrix.entries()) result[to + mode * stride] = dot(row, line);
  }
  return [result, grown];
}
