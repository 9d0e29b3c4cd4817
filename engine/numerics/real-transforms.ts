// The real transforms in which the second difference along a line is diagonal, for each way that the line can end.
// Each does two lines in one complex Fourier transform, as its real and its imaginary part.
import type { Ends } from '../space/grid.js';
import { fourierTransform } from './fourier.js';

export interface RealTransform {
  /** In place, on two lines whose entries alternate. */
  forward(pair: Float64Array): void;
  /** The same; after `forward` it gives the lines back, times the period. */
  backward(pair: Float64Array): void;
  /** In cells: of the line together with its mirror image, if it has one. Mode k has k waves in that. */
  readonly period: number;
}

export function realTransform(ends: Ends, count: number): RealTransform {
  return { periodic: hartley, walls: cosinesBetweenWalls, 'half-cells': cosinesOnWalls }[ends](count);
}

/** Σ x(n) [cos + sin](2πkn/N), which is its own inverse. */
function hartley(count: number): RealTransform {
  const transform = fourierTransform(count);
  const both = (pair: Float64Array): void => {
    const modes = count > 1 ? transform(pair) : pair.slice();
    for (let at = 0; at < 2 * count; at += 2) {
      const mirror = at && 2 * count - at;
      pair[at] = (modes[at] + modes[mirror] - modes[at + 1] + modes[mirror + 1]) / 2;
      pair[at + 1] = (modes[at + 1] + modes[mirror + 1] + modes[at] - modes[mirror]) / 2;
    }
  };
  return { forward: both, backward: both, period: count };
}

/** The Fourier transform of the line continued evenly about its end points. That is real, and its own inverse. */
function cosinesOnWalls(count: number): RealTransform {
  const period = 2 * (count - 1);
  const transform = fourierTransform(period);
  const mirrored = new Float64Array(2 * period);
  const both = (pair: Float64Array): void => {
    mirrored.set(pair);
    for (let at = 2; at < period; at += 2) {
      mirrored[2 * period - at] = pair[at];
      mirrored[2 * period - at + 1] = pair[at + 1];
    }
    pair.set(transform(mirrored).subarray(0, 2 * count));
  };
  return { forward: both, backward: both, period };
}

/**
 * 2 Σ x(n) cos(πk(n + ½)/N), by Makhoul's method: with the even entries first and then the odd ones backwards, it is
 * w V(k) + w* V(−k), where V is their Fourier transform and w = e^(−iπk/2N).
 */
function cosinesBetweenWalls(count: number): RealTransform {
  const transform = fourierTransform(count);
  const work = new Float64Array(2 * count);
  const places = Int32Array.from({ length: count }, (_, nth) => (nth % 2 ? 2 * count - nth - 1 : nth));
  const [cosines, sines] = [Math.cos, Math.sin].map((part) =>
    Float64Array.from(places, (_, mode) => part((Math.PI * mode) / (2 * count))),
  );
  return {
    period: 2 * count,
    forward(pair) {
      for (let nth = 0; nth < count; nth++) {
        work[places[nth]] = pair[2 * nth];
        work[places[nth] + 1] = pair[2 * nth + 1];
      }
      const modes = transform(work);
      for (let mode = 0, at = 0; mode < count; mode++, at += 2) {
        const mirror = at && 2 * count - at;
        pair[at] = cosines[mode] * (modes[at] + modes[mirror]) + sines[mode] * (modes[at + 1] - modes[mirror + 1]);
        pair[at + 1] = cosines[mode] * (modes[at + 1] + modes[mirror + 1]) - sines[mode] * (modes[at] - modes[mirror]);
      }
    },
    // 2V(k) = w* [X(k) − iX(N − k)]. Its inverse transform is the conjugate of the transform of its conjugate.
    backward(pair) {
      for (let mode = 0, at = 0; mode < count; mode++, at += 2) {
        const real = pair[at] + (at && pair[2 * count - at + 1]);
        const imaginary = pair[at + 1] - (at && pair[2 * count - at]);
        work[at] = cosines[mode] * real - sines[mode] * imaginary;
        work[at + 1] = -(cosines[mode] * imaginary + sines[mode] * real);
      }
      const values = transform(work);
      for (let nth = 0; nth < count; nth++) {
        pair[2 * nth] = values[places[nth]];
        pair[2 * nth + 1] = -values[places[nth] + 1];
      }
    },
  };
}
