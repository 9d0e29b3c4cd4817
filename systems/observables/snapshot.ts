import { encode } from 'fast-png';
import { z } from 'zod';
import { InputError } from '../../engine/errors.js';
import { defineSystem } from '../../engine/schedule/system.js';
import { modulo } from '../../engine/space/geometry.js';
import { lattice } from '../lattice/lattice.js';
import { type LatticeModel, SITE } from '../lattice/model.js';
import { paletteOf } from './palette.js';

const options = z.object({
  scale: z.int().min(1).max(64).default(1).describe('Pixels along the side of a site.'),
  maxPixels: z.int().min(1).max(16384).default(2048).describe('A longer picture keeps only every nth pixel.'),
  layer: z.int().nonnegative().optional().describe('In three dimensions, the z of the slice. By default, the middle.'),
});

/** An indexed PNG whose pixel values are the species, with y = 0 at the top. */
function draw(model: LatticeModel, { scale, maxPixels, layer }: z.output<typeof options>): Uint8Array {
  const { size, kind, walled } = model.geometry;
  const sitesPerPixel = Math.ceil((Math.max(size[0], size[1]) * scale) / maxPixels) / scale;
  const [width, height] = [Math.ceil(size[0] / sitesPerPixel), Math.ceil(size[1] / sitesPerPixel)];
  // Each row of a periodic triangular lattice lies half a site to the left of the one before.
  const shear = kind === 'triangular' && !walled[0] ? 0.5 : 0;
  const data = new Uint8Array(width * height);
  for (let row = 0; row < height; row++) {
    const y = Math.floor(row * sitesPerPixel + 1e-9);
    const start = model.geometry.siteAt(0, y, layer ?? size[2] >> 1);
    for (let column = 0; column < width; column++) {
      data[row * width + column] =
        model.site.species[start + modulo(Math.floor(column * sitesPerPixel + shear * y + 1e-9), size[0])];
    }
  }
  return encode(
    { width, height, data, depth: 8, channels: 1, palette: paletteOf(model.sections.species) },
    { zlib: { level: 1 } },
  );
}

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
      observe: (sample) => sample.saveFile('snapshots', 'png', draw(model, context.options)),
    };
  },
});
