import { z } from 'zod';
import { under } from '../../engine/errors.js';
import { defineSystem } from '../../engine/schedule/system.js';
import { chooseField, drawField, encodePng } from '../observables/pictures.js';
import { requireLayer, snapshot, snapshotOptions } from '../observables/snapshot.js';
import { grid } from './grid.js';

export const fieldSnapshot = defineSystem({
  name: snapshot.name,
  role: 'observer',
  description:
    'A PNG picture of one field, or of one layer of it, from dark at its least value to bright at its greatest.',
  options: snapshotOptions.extend({
    field: z.string().optional().describe('As component.field. By default, the first.'),
  }),
  trigger: snapshot.trigger,
  create(context) {
    const model = context.model(grid);
    return {
      configure: () => requireLayer(model.geometry.lattice, context.options.layer),
      observe(sample) {
        const values = under(['field'], () => chooseField(context.world.fields(), context.options.field));
        sample.saveFile('snapshots', 'png', encodePng(drawField(model.view(), values, context.options)));
      },
    };
  },
});
