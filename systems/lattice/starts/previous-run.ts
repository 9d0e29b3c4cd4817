import { z } from 'zod';
import { InputError, under } from '../../../engine/errors.js';
import { defineSystem } from '../../../engine/schedule/system.js';
import { readStoredState } from '../../../engine/storage/stored-state.js';
import { lattice } from '../lattice.js';
import { SITE } from '../model.js';

export const previousRun = defineSystem({
  name: 'previous-run',
  role: 'initial',
  description: 'Takes the sites from another run. Species are matched by name, and time starts again from 0.',
  options: z.object({
    directory: z.string().describe('The run directory.'),
    time: z.number().nonnegative().optional().describe('Of a checkpoint or a frame. By default, the last checkpoint.'),
  }),
  writes: [SITE],
  create(context) {
    const { species, geometry, site } = context.model(lattice);
    const { directory, time } = context.options;
    const { scenario, columns, stateHash } = under(['directory'], () => readStoredState(context.path(directory), time));
    const stored = columns[`${SITE}.species`];
    if (String(stored?.shape) !== String(geometry.shape)) {
      const fix = stored ? `Set space.size to [${stored.shape.toReversed().join(', ')}]` : 'It has no lattice';
      throw new InputError(`That run's lattice does not match this one. ${fix}.`, ['directory']);
    }
    const storedNames = Object.keys(scenario.species ?? {});
    const renumbered = storedNames.map((name) => species.names.indexOf(name));
    const missing = storedNames.find((_, index) => renumbered[index] < 0 && stored.data.includes(index));
    if (missing) throw new InputError(`That run has the species "${missing}". Add it to "species".`, ['directory']);
    context.descendFrom(stateHash);
    return {
      act() {
        for (let id = 0; id < geometry.sites; id++) site.species[id] = renumbered[stored.data[id]];
      },
    };
  },
});
