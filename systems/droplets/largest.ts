// The size of the largest cluster alone, for when it is wanted very often. It follows no droplet, and finds no shape.
import { z } from 'zod';
import { defineSystem, type Outputs } from '../../engine/schedule/system.js';
import type { Lattice } from '../../engine/space/lattice.js';
import { lattice } from '../lattice/lattice.js';
import { SITE } from '../lattice/model.js';
import { PARTICLE } from '../particles/model.js';
import { largestOf, sizeOf } from './clusters.js';
import { dropletCriterion } from './droplets.js';
import { Criterion, criterionOptions } from './on-particles.js';

const COMMON = {
  name: 'largest-droplet',
  role: 'observer',
  description: 'The size of the largest cluster, however small, at a fraction of the cost of following droplets.',
} as const;

function outputsIn(unit: string): Outputs {
  return { values: { largestDroplet: { description: 'Size of the largest cluster, or 0', unit } } };
}

/** Erases each cluster from a copy of the sites as it counts it. The vapour between them is skipped four sites at a time. */
class Eraser {
  private readonly words: Int32Array;
  private readonly copy: Uint8Array;
  private readonly queue: Int32Array;
  private readonly around: Int32Array;
  /** A species that droplets are not made of. If they are made of all, it is a number that is no species. */
  private readonly blank: number;

  constructor(
    private readonly geometry: Lattice,
    private readonly chosen: Uint8Array,
  ) {
    this.blank = [...chosen, 0].indexOf(0);
    this.words = new Int32Array(Math.ceil(geometry.sites / 4));
    this.copy = new Uint8Array(this.words.buffer).fill(this.blank);
    this.queue = new Int32Array(geometry.sites);
    this.around = new Int32Array(geometry.steps.length);
  }

  largest(species: Uint8Array): number {
    const { words, copy, chosen } = this;
    const blanks = this.blank * 0x01010101;
    let largest = 0;
    copy.set(species);
    for (let word = 0; word < words.length; word++) {
      if (words[word] === blanks) continue;
      for (let site = 4 * word; site < 4 * word + 4; site++) {
        if (chosen[copy[site]]) largest = Math.max(largest, this.erase(site));
      }
    }
    return largest;
  }

  private erase(seed: number): number {
    const { copy, chosen, queue, around, blank } = this;
    let size = 1;
    queue[0] = seed;
    copy[seed] = blank;
    for (let next = 0; next < size; next++) {
      this.geometry.neighbours(queue[next], around);
      for (let step = 0; step < around.length; step++) {
        const site = around[step];
        if (site < 0 || !chosen[copy[site]]) continue;
        copy[site] = blank;
        queue[size++] = site;
      }
    }
    return size;
  }
}

export const largestDroplet = defineSystem({
  ...COMMON,
  options: z.object({ species: dropletCriterion.species }),
  reads: [SITE],
  create(context) {
    const { species, geometry, site, stickiest } = context.model(lattice);
    const eraser = new Eraser(geometry, species.select(context.options.species ?? stickiest, 'species'));
    return {
      outputs: outputsIn('sites'),
      observe: (sample) => sample.record({ largestDroplet: eraser.largest(site.species) }),
    };
  },
});

export const largestParticleDroplet = defineSystem({
  ...COMMON,
  options: criterionOptions.omit({ minSize: true }),
  reads: [PARTICLE],
  create(context) {
    const criterion = new Criterion(context);
    return {
      outputs: outputsIn('particles'),
      observe(sample) {
        const clusters = criterion.clusters();
        sample.record({ largestDroplet: clusters.count && sizeOf(clusters, largestOf(clusters)) });
      },
    };
  },
});
