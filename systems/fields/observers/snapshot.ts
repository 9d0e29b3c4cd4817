import { z } from 'zod';
import { under } from '../../../engine/errors.js';
import { defineSystem } from '../../../engine/schedule/system.js';
import { drawCells, encodePng } from '../../observables/pictures.js';
import { requireLayer, snapshot, snapshotOptions } from '../../observables/snapshot.js';
import { grid } from '../grid.js';

export const fieldSnapshot = defineSystem({
  name: snapshot.name,
  role: 'observer',
  description: 'A PNG picture of the mixture, or of one field from dark at its least value to bright at its greatest.',
  options: snapshotOptions.extend({
    field: z.string().optional().describe('By default, the mixture, or else the first field.'),
  }),
  trigger: snapshot.trigger,
  create(context) {
    const model = context.model(grid);
    return {
      configure: () => requireLayer(model.geometry.lattice, context.options.layer),
      observe(sample) {
        const picture = under(['field'], () => drawCells(model.view(), context.world.fields(), context.options));
        sample.saveFile('snapshots', 'png', encodePng(picture));
      },
    };
  },
});
