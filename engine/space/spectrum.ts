import { type RealTransform, realTransform } from '../numerics/real-transforms.js';
import { lineOf, type Triple } from './geometry.js';
import type { Grid } from './grid.js';

/** A grid's fields as sums of the waves that fit its ends. Modes are laid out as cells are. */
export class Spectrum {
  /** By axis and mode: the eigenvalue of minus the second difference. */
  readonly stiffnessAlong: readonly Float64Array[];
  /** By mode: that of minus the Laplacian, which tends to k². */
  readonly stiffness: Float64Array;
  private readonly transforms: readonly RealTransform[];

  constructor(private readonly grid: Grid) {
    this.transforms = grid.ends.map((ends, axis) => realTransform(ends, grid.counts[axis]));
    this.stiffnessAlong = this.transforms.map(({ period }, axis) =>
      Float64Array.from(
        { length: grid.counts[axis] },
        (_, mode) => ((2 * Math.sin((Math.PI * mode) / period)) / grid.spacing[axis]) ** 2,
      ),
    );
    this.stiffness = this.tabulate((mode) =>
      this.stiffnessAlong.reduce((sum, along, axis) => sum + along[mode[axis]], 0),
    );
  }

  /** In cells, by axis: of the grid together with its mirror image, if it has one. */
  get periods(): number[] {
    return this.transforms.map(({ period }) => period);
  }

  tabulate(valueAt: (mode: Triple) => number): Float64Array {
    return new Float64Array(this.grid.cells).map((_, mode) => valueAt(this.grid.lattice.coordinates(mode)));
  }

  /** In place. */
  forward(field: Float64Array): Float64Array {
    return this.transform(field, 'forward');
  }

  /** In place. */
  backward(modes: Float64Array): Float64Array {
    return this.transform(modes, 'backward');
  }

  /** Multiplies each mode by its factor, in place. That solves any equation with constant coefficients, and convolves. */
  filter(field: Float64Array, factors: Float64Array): Float64Array {
    this.forward(field);
    for (let mode = 0; mode < field.length; mode++) field[mode] *= factors[mode];
    return this.backward(field);
  }

  private transform(values: Float64Array, way: 'forward' | 'backward'): Float64Array {
    const { counts, cells } = this.grid;
    for (const [axis, transform] of this.transforms.entries()) {
      const [count, lines] = [counts[axis], cells / counts[axis]];
      const scale = way === 'forward' ? 1 : 1 / transform.period;
      const pair = new Float64Array(2 * count);
      for (let line = 0; line < lines; line += 2) {
        const [first, stride] = lineOf(counts, axis, line);
        const [second] = lineOf(counts, axis, Math.min(line + 1, lines - 1));
        for (let nth = 0; nth < count; nth++) {
          pair[2 * nth] = values[first + nth * stride];
          pair[2 * nth + 1] = values[second + nth * stride];
        }
        transform[way](pair);
        for (let nth = 0; nth < count; nth++) {
          values[second + nth * stride] = scale * pair[2 * nth + 1];
          values[first + nth * stride] = scale * pair[2 * nth];
        }
      }
    }
    return values;
  }
}
