import { expect, test } from 'vitest';
import { fourierTransform } from '../../../engine/numerics/fourier.js';

test.each([1, 2, 3, 4, 5, 8, 12, 97, 128])('a transform of length %i equals the direct sum', (length) => {
  const transform = fourierTransform(length);
  for (const phase of [0, 1]) {
    const input = Float64Array.from({ length: 2 * length }, (_, n) => Math.sin(n * n + phase));
    const output = transform(input);
    for (let k = 0; k < length; k++) {
      let [real, imaginary] = [0, 0];
      for (let n = 0; n < length; n++) {
        const angle = (-2 * Math.PI * k * n) / length;
        real += input[2 * n] * Math.cos(angle) - input[2 * n + 1] * Math.sin(angle);
        imaginary += input[2 * n] * Math.sin(angle) + input[2 * n + 1] * Math.cos(angle);
      }
      expect(Math.hypot(output[2 * k] - real, output[2 * k + 1] - imaginary)).toBeLessThan(1e-10);
    }
  }
});
