import { z } from 'zod';
import { InputError } from '../../engine/errors.js';
import { defineSystem } from '../../engine/schedule/system.js';
import type { Lattice } from '../../engine/space/lattice.js';
import { lattice } from '../lattice/lattice.js';
import { SITE } from '../lattice/model.js';
import { drawGrid, encodePng } from './pictures.js';

export const snapshotOptions = z.object({
  scale: z.int().min(1).max(64).default(1).describe('Pixels along the side of a site.'),
  maxPixels: z.int().min(1).max(16384).default(2048).describe('A longer picture keeps only every nth pixel.'),
  layer: z.int().nonnegative().optional().describe('In three dimensions, the z of the slice. By default, the middle.'),
});

export function requireLayer({ size }: Lattice, layer = 0): void {
  if (layer >= size[2]) throw new InputError(`It is outside the lattice. Use at most ${size[2] - 1}.`, ['layer']);
}

export const snapshot = defineSystem({
  name: 'snapshot',
  role: 'observer',
  description: 'A PNG picture of the lattice, or of one layer of it.',
  options: snapshotOptions,
  reads: [SITE],
  trigger: { perDecade: 1 },
  create(context) {
    const model = context.model(lattice);
    return {
      configure: () => requireLayer(model.geometry, context.options.layer),
      observe: (sample) => sample.saveFile('snapshots', 'png', encodePng(drawGrid(model.view(), context.options))),
    };
  },
});
