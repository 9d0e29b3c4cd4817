import { z } from 'zod';
import { defineSystem } from '../../../engine/schedule/system.js';
import { drawPoints, encodePng } from '../../observables/pictures.js';
import { speciesOption } from '../../species.js';
import { PARTICLE } from '../model.js';
import { particles } from '../particles.js';

const options = z.object({
  species: speciesOption.optional().describe('Those to draw. By default, all.'),
  pixels: z.int().min(1).max(8192).default(600).describe('Along the longer side.'),
  diameter: z.number().positive().default(1).describe('Of a particle.'),
});

export const particleSnapshot = defineSystem({
  name: 'snapshot',
  role: 'observer',
  description: 'A PNG picture of the particles, seen along z.',
  options,
  reads: [PARTICLE],
  trigger: { perDecade: 1 },
  create(context) {
    const model = context.model(particles);
    const mask = model.species.maskOf(context.options.species, 'species');
    return {
      observe: (sample) =>
        sample.saveFile('snapshots', 'png', encodePng(drawPoints(model.view(), { ...context.options, mask }))),
    };
  },
});
