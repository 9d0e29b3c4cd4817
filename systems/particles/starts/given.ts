// The starts that are told where each particle goes.
import { z } from 'zod';
import { InputError, under } from '../../../engine/errors.js';
import { tableOption } from '../../../engine/scenario/options.js';
import { defineSystem } from '../../../engine/schedule/system.js';
import { Box } from '../../../engine/space/box.js';
import { AXES, byAxis } from '../../../engine/space/geometry.js';
import { previousRunOptions, readPreviousRun, withSpecies } from '../../previous-run.js';
import { BOX, PARTICLE } from '../model.js';
import { particles } from '../particles.js';
import { readPoint } from '../traps.js';

export const place = defineSystem({
  name: 'place',
  role: 'initial',
  description: 'Adds particles of one species at given positions.',
  options: z.object({
    species: z.string(),
    positions: tableOption.describe('A row for each particle, or a file of them.'),
  }),
  writes: [PARTICLE],
  create(context) {
    const model = context.model(particles);
    const species = model.species.indexOf(context.options.species, 'species');
    const positions = context.options.positions.map((row, nth) =>
      under(['positions', nth], () => readPoint(model.box, row)),
    );
    return {
      act() {
        for (const position of positions) model.add(species, position);
      },
    };
  },
});

export const previousParticles = defineSystem({
  name: 'previous-run',
  role: 'initial',
  description: 'Adds the particles of another run. Species are matched by name, and time starts again from 0.',
  options: previousRunOptions,
  writes: [PARTICLE],
  create(context) {
    const model = context.model(particles);
    const { box } = model;
    const { columns, speciesOf } = withSpecies(readPreviousRun(context), model.species, PARTICLE);
    const size = AXES.map((axis) => columns[`${BOX}.${axis}`].data[0]);
    if (
      size.some(
        (length, axis) =>
          Math.abs(length - box.size[axis]) > 1e-9 * length || (length === 0) !== (box.size[axis] === 0),
      )
    ) {
      throw new InputError(
        `That run's box does not match this one. Set space.box to [${size.filter(Boolean).join(', ')}].`,
        ['directory'],
      );
    }
    const stored = AXES.map((axis) => columns[`${PARTICLE}.${axis}`].data);
    // That run may have had no walls where this one has.
    const periodic = new Box(size.filter(Boolean));
    return {
      act() {
        const first = model.extend(stored[0].length);
        for (let nth = 0; nth < stored[0].length; nth++) {
          const position = byAxis((axis) => stored[axis][nth]);
          model.particle.species[first + nth] = speciesOf(nth);
          model.moveTo(first + nth, box.contains(position) ? position : periodic.wrap(position));
        }
      },
    };
  },
});
