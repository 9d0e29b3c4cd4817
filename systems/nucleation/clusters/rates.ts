// Spheres of N atoms gain and lose one at a time. Densities are in units of the monomers' solubility c_eq, and time in 1/(4π r₀ D c_eq).
import { z } from 'zod';
import { InputError } from '../../../engine/errors.js';
import { exp, pow } from '../../../engine/numerics/elementary.js';

export const materialOptions = z.object({
  capillarity: z.number().nonnegative().max(500).describe('α = 2γω/(k_BT r₀).'),
  resistance: z
    .number()
    .nonnegative()
    .describe("λ: the interface's resistance, as a length, over the radius of an atom."),
  rateLaw: z
    .enum(['interface', 'classical'])
    .default('interface')
    .describe('Whether atoms that are emitted and at once recaptured count as events, or only the net flux does.'),
});

export const soluteOption = {
  solute: z.number().positive().describe('q: all the atoms per volume. They start as monomers.'),
};

export type Material = z.output<typeof materialOptions>;

/** Per cluster. It absorbs at the rate recapture + capture × g₁. */
export interface Rates {
  readonly emission: number;
  readonly recapture: number;
  readonly capture: number;
}

export function ratesOf({ capillarity, resistance, rateLaw }: Material, size: number): Rates {
  if (rateLaw === 'interface' && resistance === 0)
    throw new InputError(
      'With no resistance, the interface law has infinite rates. Use more than 0, or the classical law.',
      ['resistance'],
    );
  const radius = pow(size, 1 / 3);
  const capture = (radius * radius) / (resistance + radius);
  const loss = capture * exp(capillarity / radius);
  const recapture = rateLaw === 'interface' ? (loss * radius) / resistance : 0;
  return { emission: loss + recapture, recapture, capture };
}

/** Text that changes whenever the rates do. */
export function signatureOf({ capillarity, resistance, rateLaw }: Material): string {
  return `${capillarity} ${resistance} ${rateLaw}`;
}
