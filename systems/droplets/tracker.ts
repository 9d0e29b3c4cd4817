import type { Component, Population } from '../../engine/world/population.js';
import { type Box, type Clusters, membersOf, shapeOf, sizeOf } from './clusters.js';
import { succeed } from './lineage.js';

/** The droplets' component. Its owner adds a count for each species that they are made of. */
export const DROPLET_FIELDS = {
  size: 'float64',
  born: 'float64',
  age: 'float64',
  x: 'float64',
  y: 'float64',
  z: 'float64',
  gyrationRadius: 'float64',
  asphericity: 'float64',
  percolates: 'uint8',
} as const;

/** `present` is in the first frame, and so of unknown age. */
export interface LineageEvent {
  readonly event: 'present' | 'birth' | 'split' | 'merger' | 'death';
  readonly droplet: number;
  /** The droplet that it split from, or merged into. */
  readonly other: number;
  /** When last seen, if it has ended. */
  readonly size: number;
  readonly age: number;
}

export interface Update {
  readonly events: LineageEvent[];
  /** Each droplet's entity and members. */
  readonly droplets: { readonly entity: number; readonly members: Int32Array }[];
  /** The sizes before and after, of those that lived on with no merger or split. */
  readonly growths: [before: number, after: number][];
}

export interface SavedTracker {
  /** Ids count from 1, in order of birth. */
  nextId: number;
  started: boolean;
}

/** Turns each frame's clusters into entities, which keep their identity for as long as they keep their members. */
export class DropletTracker {
  state: SavedTracker = { nextId: 1, started: false };

  /** @param membership For each member, its droplet's place in the order of ids, from 1; or 0. */
  constructor(
    private readonly population: Population<typeof DROPLET_FIELDS>,
    private readonly membership: Component<{ droplet: 'int32' }>,
    private readonly box: Box,
  ) {}

  update(time: number, clusters: Clusters, smallest: number): Update {
    const { population, state } = this;
    const owners = this.membership.droplet;
    const { component } = population;
    const chosen = Array.from({ length: clusters.count }, (_, cluster) => cluster).filter(
      (cluster) => sizeOf(clusters, cluster) >= smallest,
    );
    const memberLists = chosen.map((cluster) => membersOf(clusters, cluster));
    const old = population.entities();
    const { parents, children } = succeed(old.length, owners, memberLists);
    const [events, growths]: [Update['events'], Update['growths']] = [[], []];
    const disturbed = new Set([
      ...parents.filter((parent, droplet) => children[parent] !== droplet),
      ...children.flatMap((child, place) => (child >= 0 && parents[child] !== place ? [parents[child]] : [])),
    ]);

    const entities = parents.map((parent, droplet) => {
      const size = memberLists[droplet].length;
      if (children[parent] === droplet) {
        if (!disturbed.has(parent)) growths.push([component.size[old[parent]], size]);
        return old[parent];
      }
      const entity = population.spawn(state.nextId++);
      component.born[entity] = time;
      const event = parent >= 0 ? 'split' : state.started ? 'birth' : 'present';
      events.push({
        event,
        droplet: component.id[entity],
        other: parent >= 0 ? component.id[old[parent]] : Number.NaN,
        size,
        age: 0,
      });
      return entity;
    });

    for (const [place, entity] of old.entries()) {
      const child = children[place];
      if (parents[child] === place) continue;
      const other = child >= 0 ? component.id[entities[child]] : Number.NaN;
      const last = { size: component.size[entity], age: time - component.born[entity] };
      events.push({ event: child >= 0 ? 'merger' : 'death', droplet: component.id[entity], other, ...last });
      population.remove(entity);
    }

    for (const [droplet, entity] of entities.entries()) this.measure(entity, time, clusters, chosen[droplet]);
    const droplets = entities.map((entity, droplet) => ({ entity, members: memberLists[droplet] }));
    droplets.sort((a, b) => component.id[a.entity] - component.id[b.entity]);
    owners.fill(0);
    for (const [place, { members }] of droplets.entries()) {
      for (const member of members) owners[member] = place + 1;
    }
    state.started = true;
    return { events, droplets, growths };
  }

  private measure(entity: number, time: number, clusters: Clusters, cluster: number): void {
    const { component } = this.population;
    const { center, gyrationRadius, asphericity } = shapeOf(clusters, cluster, this.box);
    component.size[entity] = sizeOf(clusters, cluster);
    component.age[entity] = time - component.born[entity];
    [component.x[entity], component.y[entity], component.z[entity]] = center;
    component.gyrationRadius[entity] = gyrationRadius;
    component.asphericity[entity] = asphericity;
    component.percolates[entity] = Number(clusters.wraps[cluster] !== 0);
  }
}
