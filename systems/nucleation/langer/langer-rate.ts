import { defineSystem, type Outputs } from '../../../engine/schedule/system.js';
import { steady } from '../../steady.js';
import { type Bubble, continuumBubble, findBubble, Outline } from './bubble.js';
import { fieldOptions, ringOf, Well } from './well.js';

export const RATE = { unit: '1/(length time)', cumulative: true };
const FIXED = { cumulative: true };
/** Below this barrier, in units of the temperature, corrections to the formula are as large as it is. */
const LOWEST_BARRIER = 3;

const OUTPUTS: Outputs = {
  values: {
    langerRate: { ...RATE, description: "Langer's rate in the continuum" },
    latticeLangerRate: { ...RATE, description: "Langer's rate on this grid" },
    bubbleEnergy: {
      ...FIXED,
      description: 'Of the critical bubble on this grid; the lower, if there are two',
      unit: 'energy',
    },
    determinantRatio: { ...FIXED, description: 'D, the factor that its fluctuations give' },
    growthEigenvalue: { ...FIXED, description: 'Its negative eigenvalue' },
    translationEigenvalue: { ...FIXED, description: 'The one that is 0 in the continuum' },
    stableEigenvalue: { ...FIXED, description: 'The lowest of the others' },
  },
  tables: {
    bubble: {
      x: { description: 'Distance from its centre', unit: 'length' },
      field: { description: 'The critical bubble' },
    },
    'bubble-spectrum': {
      mode: { description: 'From the lowest' },
      eigenvalue: { description: 'Of the fluctuations about the bubble' },
    },
  },
};

/** Γ = Σ (D/2π) √(E/2πT) e^(−E/T), over the bubbles. */
function rateOf(bubbles: readonly Pick<Bubble, 'energy' | 'logRatio'>[], temperature: number): number {
  const turn = 2 * Math.PI;
  return bubbles.reduce(
    (sum, { energy, logRatio }) =>
      sum + (Math.sqrt(energy / (turn * temperature)) * Math.exp(logRatio - energy / temperature)) / turn,
    0,
  );
}

export const langerRate = defineSystem({
  name: 'langer-rate',
  role: 'observer',
  description: "The critical bubble of a scalar field on a ring, its spectrum, and Langer's nucleation rate.",
  options: fieldOptions,
  create(context) {
    const [ring, well] = [ringOf(context), new Well(context.options.potential)];
    const outlines = well.exits.toReversed().map((exit) => new Outline(well, exit));
    const bubbles = outlines.map((outline) => findBubble(outline, ring)).sort((a, b) => a.energy - b.energy);
    const limits = outlines.map(continuumBubble);
    const [{ field, energy, eigenvalues, logRatio }] = bubbles;
    return {
      outputs: OUTPUTS,
      configure: steady(context, ['potential']),
      observe(sample) {
        const { temperature } = context.options;
        const [growthEigenvalue, translationEigenvalue, stableEigenvalue] = eigenvalues;
        sample.record({
          langerRate: rateOf(limits, temperature),
          latticeLangerRate: rateOf(bubbles, temperature),
          bubbleEnergy: energy,
          determinantRatio: Math.exp(logRatio),
          ...{ growthEigenvalue, translationEigenvalue, stableEigenvalue },
        });
        if (!sample.isLast) return;
        for (let site = 1 - field.length; site < field.length; site++)
          sample.addRow('bubble', [site * ring.spacing, well.vacuum + field[Math.abs(site)]]);
        for (const row of eigenvalues.entries()) sample.addRow('bubble-spectrum', row);
      },
      warnings() {
        const barrier = energy / context.options.temperature;
        return barrier < LOWEST_BARRIER
          ? [`The barrier is only ${barrier.toPrecision(2)} T, and Langer's formula needs a high one.`]
          : [];
      },
    };
  },
});
