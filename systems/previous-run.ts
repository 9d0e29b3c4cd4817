import { z } from 'zod';
import { InputError, under } from '../engine/errors.js';
import type { SystemContext } from '../engine/schedule/system.js';
import { readStoredState, type StoredState } from '../engine/storage/stored-state.js';
import type { SpeciesList } from './species.js';

export const previousRunOptions = z.object({
  directory: z.string().describe('The run directory.'),
  time: z.number().nonnegative().optional().describe('Of a checkpoint or a frame. By default, the last checkpoint.'),
});

export interface PreviousRun extends Pick<StoredState, 'columns'> {
  /** Of a stored site or particle, as this run numbers them. */
  speciesOf(entity: number): number;
}

/** Reads the state that a start is to take over, and keeps this run from repeating that run's noise. */
export function readPreviousRun(context: SystemContext<z.output<typeof previousRunOptions>>): StoredState {
  const { directory, time } = context.options;
  const state = under(['directory'], () => readStoredState(context.path(directory), time));
  context.descendFrom(state.stateHash);
  return state;
}

/** @param component The one that holds the species. */
export function withSpecies({ scenario, columns }: StoredState, species: SpeciesList, component: string): PreviousRun {
  const stored = columns[`${component}.species`]?.data;
  if (!stored) throw new InputError(`That run has no ${component}s: it is in another kind of space.`, ['directory']);
  const storedNames = Object.keys(scenario.species ?? {});
  const renumbered = storedNames.map((name) => species.names.indexOf(name));
  const missing = storedNames.find((_, index) => renumbered[index] < 0 && stored.includes(index));
  if (missing) throw new InputError(`That run has the species "${missing}". Add it to "species".`, ['directory']);
  return { columns, speciesOf: (entity) => renumbered[stored[entity]] };
}
