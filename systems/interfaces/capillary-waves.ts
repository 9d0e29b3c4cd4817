import { z } from 'zod';
import { InputError } from '../../engine/errors.js';
import { defineSystem, type Outputs } from '../../engine/schedule/system.js';
import { lattice } from '../lattice/lattice.js';
import { SITE } from '../lattice/model.js';
import { isReportDue, reportOption } from '../observables/reporting.js';
import { CondensateFrame } from './frame.js';
import { condensateOptions, PhaseFinder } from './phases.js';
import { dropletRipples, slabRipples } from './ripples.js';

const OUTPUTS: Outputs = {
  values: {
    heightVariance: {
      description: 'Mean square deviation of the surface from flat, or from round',
      unit: 'bond lengths²',
    },
    tension: { description: 'σ from the mean spectrum so far, as 1/(βσq²)', unit: 'energy/area', cumulative: true },
  },
  tables: {
    'capillary-spectrum': {
      q: { description: 'Wavenumber', log: true, unit: 'radians per bond length' },
      spectrum: { description: 'Mean of |h(q)|², times the area', log: true },
    },
  },
};

interface Sums {
  frames: number;
  lastTime: number;
  /** By mode: the sums of q, of the power, and of the amplitude's two parts. */
  modes: Record<number, number[]>;
}

/** A mode's mean amplitude is the mean shape, such as a droplet's squareness, and no fluctuation. */
function spectrumOf({ frames, modes }: Sums): [q: number, spectrum: number][] {
  return Object.values(modes).map(([q, power, real, imaginary]) => [
    q / frames,
    power / frames - (real * real + imaginary * imaginary) / frames ** 2,
  ]);
}

export const capillaryWaves = defineSystem({
  name: 'capillary-waves',
  role: 'observer',
  description: "The spectrum of the ripples on a condensate's surface, and the tension that it implies.",
  options: condensateOptions.extend({
    fitBelow: z.number().positive().default(0.6).describe('The tension comes from the modes with q below this.'),
    ...reportOption,
  }),
  reads: [SITE],
  create(context) {
    const model = context.model(lattice);
    const finder = PhaseFinder.for(model, context.options);
    const frame = new CondensateFrame(model.geometry, context.options);
    if (!frame.isSlab && model.geometry.dimensions === 3) {
      throw new InputError('In three dimensions it takes the spectrum of a slab only.', ['shape']);
    }
    let sums: Sums = { frames: 0, lastTime: 0, modes: {} };
    return {
      outputs: OUTPUTS,
      observe(sample) {
        const { phases } = finder;
        const ripples = frame.fits(phases.center)
          ? (frame.isSlab ? slabRipples : dropletRipples)(frame, phases)
          : undefined;
        if (ripples && sample.relaxed) {
          sums.frames++;
          for (const { key, q, power, mean } of ripples.modes)
            sums.modes[key] = [q, power, ...mean].map((term, at) => term + (sums.modes[key]?.[at] ?? 0));
        }
        const spectrum = spectrumOf(sums);
        const fitted = spectrum.filter(([q]) => q < context.options.fitBelow);
        const compliance = fitted.reduce((sum, [q, power]) => sum + q * q * power, 0) / fitted.length;
        const tension = sums.frames > 1 ? 1 / (model.energies.beta * compliance) : Number.NaN;
        sample.record({ heightVariance: ripples?.heightVariance ?? Number.NaN, tension });
        for (const row of isReportDue(sample, sums.lastTime, context.options.reportEvery) ? spectrum : [])
          sample.addRow('capillary-spectrum', row);
        sums.lastTime = sample.time;
      },
      save: () => sums,
      restore(saved) {
        sums = saved as Sums;
      },
    };
  },
});
