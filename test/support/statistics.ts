import { expect } from 'vitest';
import { meanOf } from '../../engine/numerics/average.js';
import { STANDARD_ERRORS } from '../../tools/validate/check.js';

export function expectWithinError(measured, reference, standardError) {
  expect(Math.abs(measured - reference), `${measured} against ${reference}`).toBeLessThan(
    STANDARD_ERRORS * standardError,
  );
}

/** For independent samples. */
export function expectMean(samples, reference) {
  const mean = meanOf(samples);
  const variance = meanOf(samples.map((value) => (value - mean) ** 2));
  expectWithinError(mean, reference, Math.sqrt(variance / (samples.length - 1)));
}

export function expectChiSquared({ chiSquared, freedom }) {
  expect(freedom).toBeGreaterThan(10);
  expectWithinError(chiSquared, freedom, Math.sqrt(2 * freedom));
}
