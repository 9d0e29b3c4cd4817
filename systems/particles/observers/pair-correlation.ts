import { z } from 'zod';
import { InputError } from '../../../engine/errors.js';
import { defineSystem, type Outputs } from '../../../engine/schedule/system.js';
import type { Box } from '../../../engine/space/box.js';
import type { Triple } from '../../../engine/space/geometry.js';
import { ANY } from '../../../engine/space/neighbour-search.js';
import { isReportDue, reportOption } from '../../observables/reporting.js';
import { PARTICLE, type ParticleModel } from '../model.js';
import { forEachPair } from '../pairs.js';
import { particles } from '../particles.js';

const DEFAULT_RANGE = 5;

const OUTPUTS: Outputs = {
  tables: {
    'pair-correlation': {
      distance: { description: 'The middle of the bin', unit: 'length' },
      correlation: { description: 'g(r): the pairs in the bin, over those of an ideal gas' },
    },
  },
};

/** The share of the box that a pair with this separation can be in, given the walls. */
function roomFor({ size, walled }: Box, separation: Triple): number {
  return separation.reduce((room, gap, axis) => (walled[axis] ? room * (1 - Math.abs(gap) / size[axis]) : room), 1);
}

function pairsOf({ count, particle }: ParticleModel, pair?: readonly [number, number]): number {
  const [first, second] = pair?.map((species) => particle.species.filter((each) => each === species).length) ?? [count];
  return pair && pair[0] !== pair[1] ? first * second : (first * (first - 1)) / 2;
}

export const pairCorrelation = defineSystem({
  name: 'pair-correlation',
  role: 'observer',
  description: 'The mean radial distribution function, g(r).',
  options: z.object({
    pair: z.string().optional().describe('Two species, as A-B. By default, all particles.'),
    range: z.number().positive().optional().describe('By default 5, or half the box if that is less.'),
    bins: z.int().min(1).max(1e5).default(100),
    ...reportOption,
  }),
  reads: [PARTICLE],
  create(context) {
    const model = context.model(particles);
    const { box, species } = model;
    const half = Math.min(...box.size.slice(0, box.dimensions)) / 2;
    const { range = Math.min(DEFAULT_RANGE, half), bins } = context.options;
    if (range > half) throw new InputError(`It is more than half the box. Use at most ${half}.`, ['range']);
    const pair = context.options.pair === undefined ? undefined : species.pairOf(context.options.pair, 'pair');
    const partners = species.names.map((_, each) =>
      pair ? (Number(each === pair[0]) << pair[1]) | (Number(each === pair[1]) << pair[0]) : ANY,
    );
    const hasWalls = box.walled.includes(true);
    let state = { lastTime: 0, pairs: 0, found: new Float64Array(bins) };
    return {
      outputs: OUTPUTS,
      observe(sample) {
        if (sample.relaxed) {
          state.pairs += pairsOf(model, pair);
          forEachPair(model, partners, range, (first, second, distance) => {
            const room = hasWalls ? roomFor(box, box.separation(model.positionOf(first), model.positionOf(second))) : 1;
            state.found[Math.min(bins - 1, Math.floor((bins * distance) / range))] += 1 / room;
          });
        }
        for (const [bin, found] of isReportDue(sample, state.lastTime, context.options.reportEvery)
          ? state.found.entries()
          : []) {
          const shell = box.ballVolume(((bin + 1) * range) / bins) - box.ballVolume((bin * range) / bins);
          sample.addRow('pair-correlation', [
            ((bin + 0.5) * range) / bins,
            (found * box.volume) / (state.pairs * shell),
          ]);
        }
        state.lastTime = sample.time;
      },
      save: () => state,
      restore(saved) {
        state = saved as typeof state;
      },
    };
  },
});
