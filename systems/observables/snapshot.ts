import { z } from 'zod';
import { InputError } from '../../engine/errors.js';
import { defineSystem } from '../../engine/schedule/system.js';
import { lattice } from '../lattice/lattice.js';
import { SITE } from '../lattice/model.js';
import { drawGrid, encodePng } from './pictures.js';

const options = z.object({
  scale: z.int().min(1).max(64).default(1).describe('Pixels along the side of a site.'),
  maxPixels: z.int().min(1).max(16384).default(2048).describe('A longer picture keeps only every nth pixel.'),
  layer: z.int().nonnegative().optional().describe('In three dimensions, the z of the slice. By default, the middle.'),
});

export const snapshot = defineSystem({
  name: 'snapshot',
  role: 'observer',
  description: 'A PNG picture of the lattice, or of one layer of it.',
  options,
  reads: [SITE],
  trigger: { perDecade: 1 },
  create(context) {
    const model = context.model(lattice);
    return {
      configure() {
        const layers = model.geometry.size[2];
        if ((context.options.layer ?? 0) >= layers)
          throw new InputError(`It is outside the lattice. Use at most ${layers - 1}.`, ['layer']);
      },
      observe: (sample) => sample.saveFile('snapshots', 'png', encodePng(drawGrid(model.view(), context.options))),
    };
  },
});
