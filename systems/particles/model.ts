import { InputError, under } from '../../engine/errors.js';
import type { Model } from '../../engine/schedule/model.js';
import { Box } from '../../engine/space/box.js';
import { AXES, type Triple } from '../../engine/space/geometry.js';
import { NeighbourSearch } from '../../engine/space/neighbour-search.js';
import type { PointView } from '../../engine/space/view.js';
import { formatBytes, memoryLimit } from '../../engine/world/memory.js';
import type { Component } from '../../engine/world/population.js';
import type { World } from '../../engine/world/world.js';
import { paletteOf } from '../palette.js';
import { Journal } from '../reactions/journal.js';
import { SpeciesList } from '../species.js';
import { requireUnchanged } from '../steady.js';
import { ForceField } from './force-field.js';
import { Interactions } from './interactions.js';
import { MOST_SPECIES } from './layout.js';
import type { ParticleSections } from './sections.js';
import type { Watchers } from './watchers.js';

/** The component that holds each particle's id, species and position. */
export const PARTICLE = 'particle';
/** The component of the world as a whole: the lengths of the box, and how many particles it has ever had. */
export const BOX = 'box';
/** In a rule, the side that has no particles. */
export const NOTHING = ['nothing', '0', '∅'];

const FIELDS = { id: 'float64', species: 'uint8', x: 'float64', y: 'float64', z: 'float64' } as const;
/** The least that a run needs: the columns, and the working data of a mover and the observers. */
const BYTES_PER_PARTICLE = 300;

/** Particles in a box, and their energies. */
export class ParticleModel implements Model {
  readonly timeUnit = 'time units';
  readonly box: Box;
  readonly species: SpeciesList;
  /**
   * The particles are the entities 0 to `count` − 1, in the order of their ids. Positions are not wrapped into the box.
   * `add` and `remove` replace the columns.
   */
  readonly particle: Component<typeof FIELDS>;
  /** @internal A new object whenever a stage or the time changes the model. */
  interactions: Interactions;
  /** @internal */
  readonly field: ForceField;
  /** @internal */
  readonly journal: Journal;
  /** @internal */
  readonly watchers: Watchers = { pairs: [], changes: [], interventions: [] };
  private readonly births: Float64Array;
  private readonly search: NeighbourSearch;
  private readonly derived = new Map<string, { version: number; value: unknown }>();

  /** @internal */
  constructor(
    /** @internal */
    public sections: ParticleSections,
    private readonly world: World,
  ) {
    this.box = under(['space'], () => readBox(sections.space));
    this.species = under(['species'], () => readSpecies(Object.keys(sections.species)));
    this.particle = world.addComponent(PARTICLE, FIELDS);
    const whole = world.addSingle(BOX, { x: 'float64', y: 'float64', z: 'float64', births: 'float64' });
    [whole.x[0], whole.y[0], whole.z[0]] = this.box.size;
    this.births = whole.births;
    this.journal = new Journal(world.memory);
    this.search = this.newSearch();
    this.field = new ForceField(sections, this.box, world.memory);
    this.interactions = new Interactions(sections, this.species, this.box);
    this.field.configure(this.interactions);
  }

  get step(): number {
    return this.sections.timeStep;
  }

  get count(): number {
    return this.particle.id.length;
  }

  /** @internal It changes whenever the particles, or their energies, may have. */
  get version(): number {
    return this.world.version(PARTICLE);
  }

  /** @internal */
  configure(sections: ParticleSections): void {
    for (const key of ['space', 'timeStep'] as const) requireUnchanged(this.sections[key], sections[key], key);
    const interactions = new Interactions(sections, this.species, this.box);
    this.intervene(() => {
      [this.sections, this.interactions] = [sections, interactions];
      this.field.configure(interactions);
    });
  }

  /** @internal The first colour is a lattice's background, which a particle would be lost against. */
  view(): PointView {
    const { box, particle, species, sections } = this;
    return { kind: 'points', box, ...particle, names: species.names, colors: paletteOf(sections.species, 1) };
  }

  positionOf(particle: number): Triple {
    const { x, y, z } = this.particle;
    return [x[particle], y[particle], z[particle]];
  }

  /** Adds a particle, with the next id, and returns its entity. */
  add(species: number, place: Triple): number {
    const entity = this.extend(1);
    this.particle.species[entity] = species;
    this.moveTo(entity, place);
    return entity;
  }

  /** Removes particles. The entities after them move down. */
  remove(entities: Iterable<number>): void {
    this.world.block.remove(entities);
    this.changed();
  }

  /** @internal Adds so many particles of the first species at the origin, with these ids or the next, and returns the first entity. */
  extend(added: number, ids?: ArrayLike<number>): number {
    const first = this.count;
    this.requireRoom(first + added);
    this.world.block.resize(first + added);
    for (let nth = 0; nth < added; nth++) {
      this.particle.id[first + nth] = ids?.[nth] ?? this.births[0] + 1;
      this.births[0] = Math.max(this.births[0], this.particle.id[first + nth]);
    }
    this.changed();
    return first;
  }

  /** @internal */
  requireRoom(count: number): void {
    if (count * BYTES_PER_PARTICLE <= memoryLimit()) return;
    const cost = `${count} particles need ${formatBytes(count * BYTES_PER_PARTICLE)} of memory or more`;
    throw new InputError(`${cost}, and ${formatBytes(memoryLimit())} is the limit. Use fewer.`);
  }

  /** @internal */
  moveTo(entity: number, place: Triple): void {
    const { x, y, z } = this.particle;
    x[entity] = place[0];
    y[entity] = place[1];
    z[entity] = place[2];
  }

  /** @internal To be called after writing to the columns within a batch. */
  changed(): void {
    this.world.markWritten([PARTICLE]);
  }

  /** @internal Makes a change that is neither a move nor a reaction, so that it is kept out of the heat. */
  intervene(change: () => void): void {
    const afterwards = this.watchers.interventions.map((watch) => watch());
    change();
    this.changed();
    for (const finish of afterwards) finish();
  }

  /** @internal Of a lone particle, by species. */
  get diffusion(): number[] {
    return Object.values(this.sections.species).map((properties) => properties?.diffusion ?? 1);
  }

  /** @internal Worked out once for each state, however many observers ask. */
  once<Value>(key: string, work: () => Value): Value {
    const { version } = this;
    if (this.derived.get(key)?.version !== version) this.derived.set(key, { version, value: work() });
    return this.derived.get(key)?.value as Value;
  }

  /** @internal A search of the present state, for observers to share. */
  neighbours(): NeighbourSearch {
    this.once('neighbours', () => this.search.sort(this.interactions.range));
    return this.search;
  }

  /** @internal One for a system that changes the particles as it searches. */
  newSearch(): NeighbourSearch {
    return new NeighbourSearch(this.box, this.particle, this.world.memory);
  }
}

function readBox({ box, dimensions, walls }: ParticleSections['space']): Box {
  const lengths = typeof box === 'number' ? Array<number>(dimensions ?? 3).fill(box) : box;
  if (lengths.length !== (dimensions ?? lengths.length))
    throw new InputError(`Give ${dimensions} lengths, or one number.`, ['box']);
  if (lengths.length === 2 && walls.includes('z')) throw new InputError('This box has no z axis.', ['walls']);
  return new Box(
    lengths,
    AXES.map((axis) => walls.includes(axis)),
  );
}

function readSpecies(names: readonly string[]): SpeciesList {
  if (names.length < 1 || names.length > MOST_SPECIES)
    throw new InputError(`There are ${names.length} species. List from 1 to ${MOST_SPECIES}.`);
  const taken = names.find((name) => NOTHING.includes(name));
  if (taken) throw new InputError('Rules use this name for no particle. Choose another.', [taken]);
  return new SpeciesList(names);
}
