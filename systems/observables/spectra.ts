import { fourierTransform, wavenumber } from '../../engine/numerics/fourier.js';
import type { Triple } from '../../engine/space/lattice.js';

/** A real field on a periodic grid, with x running fastest. */
export interface Field {
  readonly size: Triple;
  /** Copies the values at `start`, `start + stride`, … into the line. */
  readLine(start: number, stride: number, line: Float64Array): void;
}

/** The first index of the nth line along an axis, and the distance between its entries. */
function lineOf(size: Triple, axis: number, nth: number): [start: number, stride: number] {
  const stride = size.slice(0, axis).reduce((product, length) => product * length, 1);
  return [(nth % stride) + Math.floor(nth / stride) * stride * size[axis], stride];
}

/**
 * Σ C(k) and Σ |k_axis| C(k) over the Brillouin zone, where C(k) = |Σ σ(x) e^(ik·x)|² / N.
 * By Parseval's theorem, summing C over the other axes' wavenumbers gives the summed spectra of the lines along this
 * one. So it takes the memory of two lines, however large the field.
 */
export function axisMoments(field: Field, axis: number): { power: number; moment: number } {
  const { size } = field;
  const length = size[axis];
  const lines = (size[0] * size[1] * size[2]) / length;
  const transform = fourierTransform(length);
  const [real, imaginary, spectrum] = Array.from({ length: 3 }, () => new Float64Array(length));
  // Two real lines share a transform. Their cross term is odd in k, and drops out of both sums.
  for (let nth = 0; nth < lines; nth += 2) {
    field.readLine(...lineOf(size, axis, nth), real);
    if (nth + 1 < lines) field.readLine(...lineOf(size, axis, nth + 1), imaginary);
    else imaginary.fill(0);
    transform(real, imaginary);
    for (let k = 0; k < length; k++) spectrum[k] += real[k] * real[k] + imaginary[k] * imaginary[k];
  }
  return {
    power: spectrum.reduce((sum, value) => sum + value, 0) / length,
    moment: spectrum.reduce((sum, value, k) => sum + Math.abs(wavenumber(k, length)) * value, 0) / length,
  };
}

/**
 * Calls `visit` with C(k) for each wavevector with k_x ≥ 0. `copies` is 2 where it also stands for −k, which is
 * not visited. It takes 8 bytes a site while it runs.
 */
export function visitModes(field: Field, visit: (k: Triple, power: number, copies: number) => void): void {
  const [sizeX, sizeY, sizeZ] = field.size;
  const half: Triple = [(sizeX >> 1) + 1, sizeY, sizeZ];
  const modes = half[0] * sizeY * sizeZ;
  const [allReal, allImaginary] = [new Float64Array(modes), new Float64Array(modes)];

  for (let axis = 0; axis < 3; axis++) {
    const transform = fourierTransform(field.size[axis]);
    const [real, imaginary] = [new Float64Array(field.size[axis]), new Float64Array(field.size[axis])];
    for (let nth = 0; (axis === 0 || half[axis] > 1) && nth < modes / half[axis]; nth++) {
      const [start, stride] = lineOf(half, axis, nth);
      if (axis === 0) field.readLine(nth * sizeX, 1, real);
      for (let n = 0; n < real.length; n++) {
        if (axis > 0) real[n] = allReal[start + n * stride];
        imaginary[n] = axis > 0 ? allImaginary[start + n * stride] : 0;
      }
      transform(real, imaginary);
      for (let n = 0; n < half[axis]; n++) {
        allReal[start + n * stride] = real[n];
        allImaginary[start + n * stride] = imaginary[n];
      }
    }
  }

  for (let mode = 0; mode < modes; mode++) {
    const x = mode % half[0];
    const row = (mode - x) / half[0];
    const k: Triple = [
      wavenumber(x, sizeX),
      wavenumber(row % sizeY, sizeY),
      wavenumber(Math.floor(row / sizeY), sizeZ),
    ];
    visit(
      k,
      (allReal[mode] ** 2 + allImaginary[mode] ** 2) / (sizeX * sizeY * sizeZ),
      x === 0 || 2 * x === sizeX ? 1 : 2,
    );
  }
}
