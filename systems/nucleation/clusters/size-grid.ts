import { InputError } from '../../../engine/errors.js';
import { risingRoot } from '../../../engine/numerics/roots.js';
import { solveTridiagonal, type Tridiagonal, tridiagonal } from '../../../engine/numerics/tridiagonal.js';
import { type Material, ratesOf } from './rates.js';

const MOST_CLASSES = 1e6;
const STEEPEST = 600;
/** Of the solute, as a share. */
const TOLERANCE = 1e-11;

/**
 * The Becker–Döring equations on sizes that lie further apart as they grow. The flux between two classes is that of a steady
 * state with constant rates between them (Scharfetter and Gummel's fitting), which is exact where they are one atom apart.
 */
export class SizeGrid {
  /** Class 0 is the monomers. */
  readonly sizes: Float64Array;
  /** The sizes that each class stands for. */
  readonly widths: Float64Array;
  /** For each gap: emission from above it; and absorption from below, less that, with no monomers and per monomer. */
  private gaps: { emission: number; drift: number; capture: number }[] = [];
  private readonly matrix: Tridiagonal;
  private readonly scratch: Float64Array;

  constructor(grading: number, largest: number) {
    const sizes = [1];
    for (let size = 2; size <= largest; size += Math.max(1, grading * size)) {
      if (sizes.push(size) > MOST_CLASSES)
        throw new InputError('It needs over a million classes. Lower it, or raise "grading".', ['largestSize']);
    }
    this.sizes = Float64Array.from(sizes);
    this.widths = this.sizes.map((size, at) =>
      at ? ((sizes[at + 1] ?? 2 * size - sizes[at - 1]) - sizes[at - 1]) / 2 : 1,
    );
    this.matrix = tridiagonal(sizes.length);
    this.scratch = new Float64Array(sizes.length);
  }

  setMaterial(material: Material): void {
    const { sizes } = this;
    this.gaps = Array.from(sizes.subarray(1), (above, below) => {
      const middle = (sizes[below] + above - 1) / 2;
      const [{ recapture, capture }, { emission }] = [ratesOf(material, middle), ratesOf(material, middle + 1)];
      return { emission, drift: recapture - emission, capture };
    });
  }

  soluteIn(densities: Float64Array): number {
    let solute = 0;
    for (let at = 0; at < densities.length; at++) solute += this.sizes[at] * densities[at];
    return solute;
  }

  /**
   * The densities n at which dn/dt = lead × n + past. For given monomers that is linear, and the monomers are those that
   * conserve the solute. Nothing if there are none.
   */
  implicitStep(lead: number, past: Float64Array, solute: number, guess: number): Float64Array | undefined {
    const densities = new Float64Array(past.length);
    const excess = (monomers: number): number => {
      this.fillMatrix(lead, monomers);
      for (let at = 0; at < past.length; at++) densities[at] = at ? -past[at] : monomers;
      return this.soluteIn(solveTridiagonal(this.matrix, densities, this.scratch)) - solute;
    };
    return risingRoot(excess, guess, [0, solute], TOLERANCE * solute) === undefined ? undefined : densities;
  }

  /** The first row only states the monomers. Nothing leaves the last class. */
  private fillMatrix(lead: number, monomers: number): void {
    const { sizes, widths, gaps } = this;
    const { lower, diagonal, upper } = this.matrix;
    diagonal.fill(lead);
    for (let at = 0; at < gaps.length; at++) {
      const { emission } = gaps[at];
      const drift = gaps[at].drift + gaps[at].capture * monomers;
      const gap = sizes[at + 1] - sizes[at];
      const peclet = gap > 1 ? Math.min(Math.abs(gap * Math.log1p(Math.max(drift / emission, -1))), STEEPEST) : 0;
      const against = peclet > 0 ? Math.abs(drift) / Math.expm1(peclet) : (emission + Math.min(drift, 0)) / gap;
      const [up, down] = [(against + Math.max(drift, 0)) / widths[at], (against - Math.min(drift, 0)) / widths[at + 1]];
      diagonal[at] += up;
      lower[at + 1] = -up;
      diagonal[at + 1] += down;
      upper[at] = -down;
    }
    [diagonal[0], upper[0]] = [1, 0];
  }
}
