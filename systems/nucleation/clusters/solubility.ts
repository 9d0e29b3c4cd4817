import { defineSystem } from '../../../engine/schedule/system.js';
import { type Material, materialOptions, ratesOf } from './rates.js';

/** Beyond the inverse of this, the sum takes this share of the size in one stride. */
const STRIDE = 1e-4;
const LARGEST = 1e18;

/** q* = Σ N g(N), in equilibrium with saturated monomers. NaN if the sum has not converged by the largest size. */
function totalSolubility(material: Material): number {
  let [total, logarithm, term] = [1, 0, 1];
  for (let size = 1; size < LARGEST; ) {
    const stride = Math.max(1, Math.floor(STRIDE * size));
    const middle = size + (stride - 1) / 2;
    const { recapture, capture } = ratesOf(material, middle);
    logarithm += stride * Math.log((recapture + capture) / ratesOf(material, middle + 1).emission);
    size += stride;
    const next = size * Math.exp(logarithm);
    total += (term * (stride - 1) + next * (stride + 1)) / 2;
    term = next;
    if (term * size < 1e-12 * total) return total;
  }
  return Number.NaN;
}

export const solubility = defineSystem({
  name: 'solubility',
  role: 'observer',
  description: 'The solute that a saturated solution holds, small clusters included.',
  options: materialOptions,
  trigger: { at: 0 },
  create: (context) => ({
    outputs: { values: { solubility: { description: "q*, over the monomers' solubility", cumulative: true } } },
    observe: (sample) => sample.record({ solubility: totalSolubility(context.options) }),
    warnings: () =>
      Number.isNaN(totalSolubility(context.options))
        ? ['The sum for the solubility does not converge: the capillarity is too weak.']
        : [],
  }),
});
