import type { z } from 'zod';
import type { View } from '../space/view.js';
import type { World } from '../world/world.js';
import type { SystemDefinition } from './system.js';

/** What the systems of a scenario share: its space, and the things and energies in it. */
export interface Model {
  /** The name of its unit of time. */
  readonly timeUnit: string;
  /** Its step of time, if it has one even where nothing advances it. */
  readonly step?: number;
  /** @internal */
  view(): View;
  /** @internal Called when a stage or the time changes the sections. It refuses a change that it cannot make. */
  configure(sections: unknown): void;
}

/** A kind of space, such as a lattice, with the scenario keys that describe a model in it. */
export interface ModelDefinition<Sections extends z.ZodObject = z.ZodObject, Built extends Model = Model> {
  /** The key under `space` that chooses it. */
  readonly name: string;
  /** Its keys at the top of a scenario, `space` among them. */
  readonly sections: Sections;
  /** The system that carries out rules. It takes the first rule's place in the order. */
  readonly solver?: SystemDefinition;
  create(sections: z.output<Sections>, world: World): Built;
}

/** Everything that a scenario can name. The engine knows no physics but what it finds here. */
export interface Catalog {
  readonly models: readonly ModelDefinition[];
  readonly systems: readonly SystemDefinition[];
  /** The script of a worker thread that has this same catalog, if there can be one. */
  readonly workerScript?: string;
}
