import { z } from 'zod';
import { defineSystem } from '../../engine/schedule/system.js';
import { lattice } from '../lattice/lattice.js';
import { SITE } from '../lattice/model.js';
import { camelCase } from '../observables/names.js';
import { CondensateFrame } from './frame.js';
import { BESIDE_DILUTE } from './layout.js';
import { condensateOptions, PhaseFinder } from './phases.js';

export const farFieldOption = {
  farMargin: z
    .number()
    .nonnegative()
    .default(10)
    .describe("The far field starts this far beyond the condensate's radius."),
};

export const condensate = defineSystem({
  name: 'condensate',
  role: 'observer',
  description: 'The size of the largest cluster, and the densities in the dilute phase far from it.',
  options: condensateOptions.extend(farFieldOption),
  reads: [SITE],
  create(context) {
    const model = context.model(lattice);
    const finder = PhaseFinder.for(model, context.options);
    const frame = new CondensateFrame(model.geometry, context.options);
    const distances = new Float64Array(model.geometry.sites);
    const [background, ...others] = model.species.names;
    const densities = others.map((name) => [
      camelCase('far', name),
      { description: `Density of ${name} in the far field` },
    ]);
    return {
      outputs: {
        values: {
          dropletSize: { description: 'Size of the condensed phase', unit: 'sites' },
          dropletRadius: { description: 'The radius, or half width, that goes with that size', unit: 'bond lengths' },
          vapourDensity: { description: `Density of all but ${background} in the far field` },
          ...Object.fromEntries(densities),
        },
      },
      observe(sample) {
        const { size, center, contacts } = finder.phases;
        const { species } = model.site;
        const radius = frame.radiusOf(size);
        const counts = new Float64Array(model.species.count);
        if (frame.fits(center)) {
          const start = radius + context.options.farMargin;
          frame.measure(center, distances);
          for (let site = 0; site < species.length; site++) {
            if (distances[site] > start && contacts[site] === BESIDE_DILUTE) counts[species[site]]++;
          }
        }
        const far = counts.reduce((sum, count) => sum + count);
        sample.record({ dropletSize: size, dropletRadius: radius, vapourDensity: (far - counts[0]) / far });
        sample.record(
          Object.fromEntries(others.map((name, index) => [camelCase('far', name), counts[index + 1] / far])),
        );
      },
    };
  },
});
