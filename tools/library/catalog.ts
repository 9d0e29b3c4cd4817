import { pathToFileURL } from 'node:url';
import { InputError, messageOf } from '../../engine/errors.js';
import { packageFile } from '../../engine/package.js';
import type { CatalogFor } from '../../engine/run/start.js';
import { isMapping } from '../../engine/scenario/forms.js';
import { scenarioPath } from '../../engine/scenario/scenario.js';
import type { Catalog } from '../../engine/schedule/model.js';
import { defineSystem, type SystemDefinition } from '../../engine/schedule/system.js';
import { hashOf } from '../../engine/storage/packing.js';
import { BUILT_IN } from '../../systems/registry.js';
import { IMPORT_SYSTEMS } from '../formats/import/systems.js';
import { importMesh } from '../formats/mesh/import.js';

/** Everything that a scenario can name without code of its own. */
export const CATALOG: Catalog = {
  models: BUILT_IN.models,
  systems: [...BUILT_IN.systems, ...IMPORT_SYSTEMS, importMesh],
};

/** How a caller adds systems of its own. */
export interface Extensions {
  readonly systems?: readonly SystemDefinition[];
  /** Lets the scenario's `modules` be imported. They are code, and run with your rights. */
  readonly allowModules?: boolean;
}

export function catalogWith({ systems = [], allowModules }: Extensions = {}): CatalogFor {
  return async (document, source) => {
    const paths = (document.modules ?? []).map((path) => scenarioPath(document, source, path));
    if (paths.length > 0 && !allowModules) {
      throw new InputError(
        `${source.name}: modules: It asks to run ${paths.join(', ')}. If you trust that code, add --allow-modules.`,
      );
    }
    const added = [...new Set([...systems, ...(await Promise.all(paths.map(importSystems))).flat()])].map(defineSystem);
    const twice = added.find(({ name }, index) => added.findIndex((other) => other.name === name) < index);
    if (twice) throw new InputError(`Two systems are called "${twice.name}". Rename one.`);
    // A user's system comes first, so that a later built-in of the same name cannot displace it.
    const all = [...added.map(guarded), ...CATALOG.systems];
    // Systems that were given as objects cannot be sent to another thread.
    const workerScript = systems.length === 0 ? packageFile('dist', 'tools', 'library', 'trial-worker.js') : undefined;
    return { ...CATALOG, systems: all, workerScript };
  };
}

/** A typed array cannot be made read-only, so a user's observer is watched at its 1st, 2nd, 4th, 8th, … sample. */
function guarded(definition: SystemDefinition): SystemDefinition {
  if (definition.role !== 'observer') return definition;
  const create: SystemDefinition['create'] = (context) => {
    const system = definition.create(context);
    const observe = system.observe?.bind(system);
    if (!observe) return system;
    const hash = (): string => hashOf(context.world.columns('physical'));
    let samples = 0;
    system.observe = (sample) => {
      const before = Number.isInteger(Math.log2(++samples)) && hash();
      observe(sample);
      if (before && before !== hash())
        throw new Error(`The observer "${definition.name}" has changed the world. Only dynamics may.`);
    };
    return system;
  };
  return { ...definition, create };
}

/** Every export that is a system, or a list of them. */
async function importSystems(path: string): Promise<SystemDefinition[]> {
  let exported: unknown[];
  try {
    exported = Object.values(await import(pathToFileURL(path).href));
  } catch (error) {
    throw new InputError(`Cannot load the module ${path}: ${messageOf(error)}`);
  }
  const systems = exported.flat().filter((value) => isMapping(value) && typeof value.create === 'function');
  if (systems.length === 0) throw new InputError(`${path} exports no system. Export the result of defineSystem().`);
  return systems as SystemDefinition[];
}
