import { z } from 'zod';
import { defineSystem } from '../../engine/schedule/system.js';
import { particles } from '../particles/particles.js';
import { reactionRule } from '../particles/reacting/channels.js';
import { reactionOf, reactionOptions, stating, titled } from './stating.js';

export const particleReaction = defineSystem({
  name: 'reaction',
  role: 'dynamics',
  titleOf: titled('reaction'),
  description:
    'Converts, creates, removes, binds or splits particles. The reverse rate follows from the energies and the drive.',
  options: reactionOptions.extend({
    radius: z.number().positive().optional().describe('Within which a pair reacts, or count() counts.'),
  }),
  create(context) {
    const model = context.model(particles);
    return stating(
      model.journal,
      () => reactionOf(context.options),
      (reaction, pathway) => reactionRule(reaction, pathway, context.options.radius, model),
    );
  },
});
