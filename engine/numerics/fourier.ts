import FFT from 'fft.js';
import { lineOf, type Triple } from '../space/geometry.js';

/**
 * The forward transform of one length, unnormalised: X(k) = Σ x(n) e^(−2πikn/length). Complex numbers are stored as
 * pairs of real and imaginary part. The input is left as it is, and the output is reused by the next call.
 */
export type Transform = (input: Float64Array) => Float64Array;

export function fourierTransform(length: number): Transform {
  if (length === 1) return (input) => input;
  return (length & (length - 1)) === 0 ? powerOfTwo(length) : bluestein(length);
}

/** The wavenumber of a transform's nth output, in radians per sample, from −π to π. */
export function wavenumber(index: number, length: number): number {
  return (2 * Math.PI * (2 * index > length ? index - length : index)) / length;
}

/** Transforms a grid of complex numbers along one axis, in place. */
export function transformAlong(modes: Float64Array, size: Triple, axis: number): void {
  const length = size[axis];
  const transform = fourierTransform(length);
  const line = new Float64Array(2 * length);
  for (let nth = 0; nth < modes.length / line.length; nth++) {
    const [start, stride] = lineOf(size, axis, nth);
    const placeOf = (entry: number): number => 2 * (start + (entry >> 1) * stride) + (entry & 1);
    for (let entry = 0; entry < line.length; entry++) line[entry] = modes[placeOf(entry)];
    const transformed = transform(line);
    for (let entry = 0; entry < line.length; entry++) modes[placeOf(entry)] = transformed[entry];
  }
}

/** The modes of a real field on a periodic grid, with x running fastest. */
export function modesOf(field: Float64Array, size: Triple): Float64Array {
  const modes = new Float64Array(2 * field.length);
  for (let cell = 0; cell < field.length; cell++) modes[2 * cell] = field[cell];
  return transformed(modes, size);
}

/** The inverse. */
export function fieldOf(modes: Float64Array, size: Triple): Float64Array {
  const cells = modes.length / 2;
  const values = transformed(
    modes.map((part, at) => (at & 1 ? -part : part)),
    size,
  );
  return new Float64Array(cells).map((_, cell) => values[2 * cell] / cells);
}

function transformed(values: Float64Array, size: Triple): Float64Array {
  for (const [axis, length] of size.entries()) {
    if (length > 1) transformAlong(values, size, axis);
  }
  return values;
}

function powerOfTwo(length: number): Transform {
  const plan = new FFT(length);
  const output = new Float64Array(2 * length);
  return (input) => {
    plan.transform(output, input);
    return output;
  };
}

/** Any length, as a convolution with a chirp, padded to a power of two. */
function bluestein(length: number): Transform {
  const padded = 2 ** Math.ceil(Math.log2(2 * length - 1));
  const plan = new FFT(padded);
  const [chirp, output] = [new Float64Array(2 * length), new Float64Array(2 * length)];
  const [signal, spectrum, filter] = Array.from({ length: 3 }, () => new Float64Array(2 * padded));
  for (let n = 0; n < length; n++) {
    const angle = (Math.PI * Number(BigInt(n) ** 2n % BigInt(2 * length))) / length;
    chirp.set([Math.cos(angle), -Math.sin(angle)], 2 * n);
    for (const place of [n, (padded - n) % padded]) signal.set([Math.cos(angle), Math.sin(angle)], 2 * place);
  }
  plan.transform(filter, signal);

  return (input) => {
    multiply(input, chirp, signal.fill(0, 2 * length));
    plan.transform(spectrum, signal);
    multiply(spectrum, filter, spectrum);
    plan.inverseTransform(signal, spectrum);
    multiply(signal, chirp, output);
    return output;
  };
}

/** Multiplies as many complex numbers as `factors` holds. */
function multiply(values: Float64Array, factors: Float64Array, products: Float64Array): void {
  for (let at = 0; at < factors.length; at += 2) {
    const real = values[at] * factors[at] - values[at + 1] * factors[at + 1];
    products[at + 1] = values[at] * factors[at + 1] + values[at + 1] * factors[at];
    products[at] = real;
  }
}
