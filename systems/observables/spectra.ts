import { fourierTransform, transformAlong, wavenumber } from '../../engine/numerics/fourier.js';
import { lineOf, type Triple } from '../../engine/space/geometry.js';

/** A real field on a periodic grid, with x running fastest. */
export interface Field {
  readonly size: Triple;
  /** Copies the values at `start`, `start + stride`, … into the real (0) or imaginary (1) parts of a complex line. */
  readLine(start: number, stride: number, line: Float64Array, part: 0 | 1): void;
}

/**
 * Σ C(k) and Σ |k_axis| C(k) over the Brillouin zone, where C(k) = |Σ σ(x) e^(ik·x)|² / N.
 * By Parseval's theorem, summing C over the other axes' wavenumbers gives the summed spectra of the lines along this
 * one. So it takes the memory of a few lines, however large the field.
 */
export function axisMoments(field: Field, axis: number): { power: number; moment: number } {
  const { size } = field;
  const length = size[axis];
  const lines = (size[0] * size[1] * size[2]) / length;
  const transform = fourierTransform(length);
  const line = new Float64Array(2 * length);
  const spectrum = new Float64Array(length);
  // Two real lines share a transform. Their cross term is odd in k, and drops out of both sums.
  for (let nth = 0; nth < lines; nth += 2) {
    if (nth + 1 < lines) field.readLine(...lineOf(size, axis, nth + 1), line, 1);
    else line.fill(0);
    field.readLine(...lineOf(size, axis, nth), line, 0);
    addPower(transform(line), spectrum);
  }
  return {
    power: spectrum.reduce((sum, value) => sum + value, 0) / length,
    moment: spectrum.reduce((sum, value, k) => sum + Math.abs(wavenumber(k, length)) * value, 0) / length,
  };
}

function addPower(modes: Float64Array, spectrum: Float64Array): void {
  for (let k = 0; k < spectrum.length; k++)
    spectrum[k] += modes[2 * k] * modes[2 * k] + modes[2 * k + 1] * modes[2 * k + 1];
}

/**
 * Calls `visit` with C(k) for each wavevector with k_x ≥ 0. `copies` is 2 where it also stands for −k, which is
 * not visited. It takes 8 bytes a site while it runs.
 */
export function visitModes(field: Field, visit: (k: Triple, power: number, copies: number) => void): void {
  const [sizeX, sizeY, sizeZ] = field.size;
  const half: Triple = [(sizeX >> 1) + 1, sizeY, sizeZ];
  const modes = transformRows(field, half[0]);
  transformAlong(modes, half, 1);
  if (sizeZ > 1) transformAlong(modes, half, 2);
  for (let row = 0, at = 0; row < sizeY * sizeZ; row++) {
    const [ky, kz] = [wavenumber(row % sizeY, sizeY), wavenumber(Math.floor(row / sizeY), sizeZ)];
    for (let x = 0; x < half[0]; x++, at += 2) {
      const power = (modes[at] * modes[at] + modes[at + 1] * modes[at + 1]) / (sizeX * sizeY * sizeZ);
      visit([wavenumber(x, sizeX), ky, kz], power, x === 0 || 2 * x === sizeX ? 1 : 2);
    }
  }
}

/** The first `kept` modes of each row. */
function transformRows(field: Field, kept: number): Float64Array {
  const [sizeX, sizeY, sizeZ] = field.size;
  const transform = fourierTransform(sizeX);
  const line = new Float64Array(2 * sizeX);
  const modes = new Float64Array(2 * kept * sizeY * sizeZ);
  for (let row = 0; row < sizeY * sizeZ; row++) {
    field.readLine(row * sizeX, 1, line, 0);
    modes.set(transform(line).subarray(0, 2 * kept), 2 * kept * row);
  }
  return modes;
}
