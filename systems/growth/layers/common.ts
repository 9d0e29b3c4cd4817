// Laws and boundaries that several models have.
import { z } from 'zod';
import type { Condition } from '../conditions.js';
import type { Boundary, Layer } from './parts.js';

/** An endless layer is followed to this many times √(Dt), where the profile is flat to rounding. */
const DIFFUSION_LENGTHS = 12;

export function cellsOption(byDefault: number): z.ZodDefault<z.ZodInt> {
  return z.int().min(3).max(5000).default(byDefault).describe('Across the layer.');
}

/** Fick's law for one component. */
export function fickian(diffusivity: Condition): Layer['conduct'] {
  return (time, low, high, { fluxes, diffusivities }) => {
    diffusivities[0] = diffusivity(time, (low[0] + high[0]) / 2);
    fluxes[0] = diffusivities[0] * (low[0] - high[0]);
  };
}

/** It stands still, and nothing crosses it. */
export function wall(side: 'inside' | 'outside'): Boundary {
  return { conditions: (contact) => [contact.sweep, ...contact[side].fluxes] };
}

/**
 * The far end of an endless layer of one component. It runs ahead of the diffusion, so that the cells keep up with the profile
 * over any number of decades.
 */
export function farField(concentration: number, diffusivity: Condition): Boundary {
  return {
    store: ({ before }) => [before.thickness ** 2],
    conditions({ time, before, inside: { values }, rates }) {
      const fastest = Math.max(diffusivity(time, concentration), diffusivity(time, before.inner[0]));
      return [rates[0] - DIFFUSION_LENGTHS ** 2 * fastest, values[0] - concentration];
    },
  };
}
