import { join, parse } from 'node:path';
import { type Document, type Overrides, readDocument } from '../scenario/document.js';
import { Scenario } from '../scenario/scenario.js';
import type { Source } from '../scenario/source.js';
import type { Catalog } from '../schedule/model.js';
import { Simulation } from '../schedule/simulation.js';
import { createDirectory, requireUnused } from '../storage/run-directory.js';
import { checkOptions, warnerOf } from './drive.js';
import { DEFAULT_CHECKPOINT_SECONDS, Recording, type RecordingControls } from './recording.js';
import type { Summary } from './summary.js';
import { explained } from './trouble.js';

/** Finds the systems that a scenario may name, loading its modules if it has any. */
export type CatalogFor = (document: Document, source: Source) => Promise<Catalog>;

export interface StartOptions extends Overrides, RecordingControls {
  /** The run directory, which must be new or empty. The default is `runs/<name>-<number>`. */
  readonly out?: string;
}

export async function loadScenario(source: Source, catalogFor: CatalogFor, overrides?: Overrides): Promise<Scenario> {
  const document = readDocument(source, overrides);
  return Scenario.from(document, source, await catalogFor(document, source));
}

/** Runs a scenario into a new directory. Nothing is written until the first state has been built. */
export async function startRun(source: Source, catalogFor: CatalogFor, options: StartOptions): Promise<Summary> {
  const startedAt = performance.now();
  checkOptions(options);
  const scenario = await loadScenario(source, catalogFor, options);
  if (options.out !== undefined) requireUnused(options.out);
  const simulation = Simulation.create(scenario, options.threads);
  try {
    const name = (scenario.document.name ?? parse(source.name).name).replace(/[^\p{L}\d_-]+/gu, '-').slice(0, 60);
    const [directory, lock] = await createDirectory(options.out, join('runs', `${name}-`), warnerOf(options));
    try {
      const checkpointEvery = options.checkpointEvery ?? DEFAULT_CHECKPOINT_SECONDS;
      return await new Recording(simulation, directory, lock, checkpointEvery).complete(options, startedAt);
    } catch (error) {
      throw explained(error, directory, lock);
    } finally {
      lock.release();
    }
  } finally {
    simulation.close();
  }
}
