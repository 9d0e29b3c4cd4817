import { InputError } from '../../../engine/errors.js';
import { defineSystem } from '../../../engine/schedule/system.js';
import { previousRunOptions, readPreviousRun, withSpecies } from '../../previous-run.js';
import { lattice } from '../lattice.js';
import { SITE } from '../model.js';

export const previousRun = defineSystem({
  name: 'previous-run',
  role: 'initial',
  description: 'Takes the sites from another run. Species are matched by name, and time starts again from 0.',
  options: previousRunOptions,
  writes: [SITE],
  create(context) {
    const { species, geometry, site } = context.model(lattice);
    const { columns, speciesOf } = withSpecies(readPreviousRun(context), species, SITE);
    const { shape } = columns[`${SITE}.species`];
    if (String(shape) !== String(geometry.shape)) {
      throw new InputError(
        `That run's lattice does not match this one. Set space.size to [${shape.toReversed().join(', ')}].`,
        ['directory'],
      );
    }
    return {
      act() {
        for (let id = 0; id < geometry.sites; id++) site.species[id] = speciesOf(id);
      },
    };
  },
});
