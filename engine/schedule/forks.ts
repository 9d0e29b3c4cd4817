import { Streams } from '../random/streams.js';
import { mapValues } from '../storage/packing.js';
import type { NumericArray } from '../world/arrays.js';
import type { World } from '../world/world.js';
import type { Scheduled } from './scheduled.js';
import type { Simulation } from './simulation.js';

/** A state without its noise. It can be saved, and sent to a thread. */
export interface Snapshot {
  readonly time: number;
  readonly columns: Readonly<Record<string, { readonly data: NumericArray }>>;
  /** By system: what it saved. The first state of a run has none. */
  readonly states?: Readonly<Record<string, unknown>>;
}

export function copyColumns(world: World): Snapshot['columns'] {
  return mapValues(world.columns('physical'), ({ data }) => ({ data: data.slice() }));
}

/** Puts one simulation back to earlier states, each time with new noise. That costs far less than making another. */
export class Forks {
  /** What the systems saved when they were new. Observers start from this in every fork, so that none remembers the one before. */
  private readonly fresh: Record<string, unknown>;

  constructor(private readonly simulation: Simulation) {
    this.fresh = statesOf([...simulation.dynamics.systems, ...simulation.observers.systems]);
  }

  snapshot(): Snapshot {
    const { time, world, dynamics } = this.simulation;
    return { time, columns: copyColumns(world), states: statesOf(dynamics.systems) };
  }

  /** What follows depends only on the snapshot and the seed. */
  start({ time, columns, states }: Snapshot, seed: string): void {
    const { simulation, fresh } = this;
    const { world, dynamics, observers } = simulation;
    const streams = new Streams(seed);
    simulation.time = time;
    world.restore(columns, 'physical');
    world.clearObserved();
    for (const { id, system, random, definition, entry } of [...dynamics.systems, ...observers.systems]) {
      random.become(streams.open(definition.role, entry.label));
      if (system.fork) system.fork();
      else system.restore?.(structuredClone(states?.[id] ?? fresh[id]));
    }
    if (!states) dynamics.begin(time);
  }
}

function statesOf(systems: readonly Scheduled[]): Record<string, unknown> {
  const saving = systems.filter(({ system }) => !system.fork);
  return Object.fromEntries(saving.map(({ id, system }) => [id, structuredClone(system.save?.() ?? null)]));
}
