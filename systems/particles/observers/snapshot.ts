import { encode } from 'fast-png';
import { z } from 'zod';
import { defineSystem } from '../../../engine/schedule/system.js';
import { paletteOf } from '../../observables/palette.js';
import { speciesOption } from '../../species.js';
import { PARTICLE, type ParticleModel } from '../model.js';
import { particles } from '../particles.js';

const BACKGROUND = 250;
/** How far the furthest particles fade into the background. */
const HAZE = 0.55;

const options = z.object({
  species: speciesOption.optional().describe('Those to draw. By default, all.'),
  pixels: z.int().min(1).max(8192).default(600).describe('Along the longer side.'),
  diameter: z.number().positive().default(1).describe('Of a particle.'),
});

/** Shaded balls, seen along z, with y = 0 at the top. */
function draw(model: ParticleModel, mask: number, { pixels, diameter }: z.output<typeof options>): Uint8Array {
  const { box } = model;
  const scale = pixels / Math.max(box.size[0], box.size[1]);
  const [width, height] = [0, 1].map((axis) => Math.max(1, Math.round(scale * box.size[axis])));
  const radius = Math.max(0.75, (scale * diameter) / 2);
  const palette = paletteOf(model.sections.species, 1);
  const data = new Uint8Array(3 * width * height).fill(BACKGROUND);
  const nearest = new Float32Array(width * height).fill(Number.POSITIVE_INFINITY);
  for (const [particle, species] of model.particle.species.entries()) {
    if (!((mask >> species) & 1)) continue;
    const [x, y, z] = box.wrap(model.positionOf(particle)).map((coordinate) => scale * coordinate);
    const haze = z && (HAZE * z) / (scale * box.size[2]);
    for (let row = Math.max(0, Math.floor(y - radius)); row < Math.min(height, y + radius); row++) {
      for (let column = Math.max(0, Math.floor(x - radius)); column < Math.min(width, x + radius); column++) {
        const bulge = Math.sqrt(radius ** 2 - (column + 0.5 - x) ** 2 - (row + 0.5 - y) ** 2);
        const pixel = row * width + column;
        if (!(z - bulge < nearest[pixel])) continue;
        nearest[pixel] = z - bulge;
        const light = (1 - haze) * (0.45 + (0.55 * bulge) / radius);
        for (let channel = 0; channel < 3; channel++)
          data[3 * pixel + channel] = light * palette[species][channel] + haze * BACKGROUND;
      }
    }
  }
  return encode({ width, height, data, depth: 8, channels: 3 }, { zlib: { level: 3 } });
}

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
    return { observe: (sample) => sample.saveFile('snapshots', 'png', draw(model, mask, context.options)) };
  },
});
