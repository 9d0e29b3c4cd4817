import { addEntity, createEntityIndex, createWorld, type QueryResult, type QueryTerm, query } from 'bitecs';
import { InputError } from '../errors.js';
import { type NumericArray, ShapedArray } from './arrays.js';
import { SharedMemory } from './memory.js';
import { type Component, type Fields, Population } from './population.js';

interface Entry {
  readonly component: Component;
  /** Its entities, unless they are the sites. */
  readonly population?: Population;
  /** Whether it belongs to the physical state, and not to an observer. */
  readonly physical: boolean;
  version: number;
}

type Which = 'physical' | 'all';

/**
 * The entities and their components.
 *
 * The sites of a space are the entities 0 to n − 1, so a site's id is its index in every column. bitecs keeps about
 * 200 bytes for each entity it knows, so the sites are registered with it only when a system first asks.
 */
export class World {
  /** @internal */
  readonly memory = new SharedMemory();
  private readonly entries = new Map<string, Entry>();
  private shape: readonly number[] = [0];
  private registered?: object;

  /** @internal Lays out the sites. `shape` lists the axes' lengths, slowest first. */
  createSites(shape: readonly number[]): void {
    this.shape = shape;
  }

  /** @internal Gives every site a new component, in shared memory. Checkpoints store it. */
  addComponent<Schema extends Fields>(name: string, fields: Schema, physical = true): Component<Schema> {
    if (this.registered) throw new Error(`The component "${name}" must be added before the first query.`);
    const columns = Object.entries(fields).map(([field, dtype]) => [field, this.memory.allocate(dtype, this.sites)]);
    const component = Object.fromEntries(columns) as Component<Schema>;
    this.add(name, { component, physical, version: 0 });
    return component;
  }

  /** @internal Makes room for a new kind of entity, whose component has this name. Checkpoints store it. */
  addPopulation<Schema extends Fields>(name: string, fields: Schema, physical = true): Population<Schema> {
    const population = new Population(fields, this.memory);
    this.add(name, { component: population.component, population, physical, version: 0 });
    return population;
  }

  has(name: string): boolean {
    return this.entries.has(name);
  }

  component(name: string): Component {
    return this.entry(name).component;
  }

  /** The entities that match bitecs query terms, in no promised order. */
  query(terms: QueryTerm[]): QueryResult {
    const owner = [...this.entries.values()].find(
      ({ population, component }) => population && terms.includes(component),
    );
    if (owner?.population) return owner.population.query(terms);
    this.registered ??= this.registerSites();
    return query(this.registered, terms);
  }

  /** A number that changes whenever a system has written to the component. */
  version(name: string): number {
    return this.entry(name).version;
  }

  /** @internal By default, all of them. */
  markWritten(names: Iterable<string> = this.entries.keys()): void {
    for (const name of names) this.entry(name).version++;
  }

  /** @internal The columns, each named `component.field`. Those of the sites are not copies. */
  columns(which: Which): Record<string, ShapedArray> {
    const columns: Record<string, ShapedArray> = {};
    for (const [name, { component, population }] of this.select(which)) {
      const ofSites = (): [string, ShapedArray][] =>
        Object.entries<NumericArray>(component).map(([field, data]) => [field, new ShapedArray(data, this.shape)]);
      for (const [field, column] of population ? Object.entries(population.columns()) : ofSites()) {
        columns[`${name}.${field}`] = column;
      }
    }
    return columns;
  }

  /** @internal Fills the columns from stored ones. */
  restore(stored: Readonly<Record<string, ShapedArray>>, which: Which): void {
    for (const [name, { component, population }] of this.select(which)) {
      const length = population ? stored[`${name}.id`]?.data.length : this.sites;
      const columnOf = (field: string): NumericArray => {
        const column = stored[`${name}.${field}`]?.data;
        if (column && column.length === length) return column;
        throw new InputError(`The stored state has no column "${name}.${field}" of the right length.`);
      };
      if (population) population.restore(columnOf);
      else for (const [field, column] of Object.entries<NumericArray>(component)) column.set(columnOf(field));
    }
    this.markWritten();
  }

  private get sites(): number {
    return this.shape.reduce((product, length) => product * length);
  }

  private add(name: string, entry: Entry): void {
    if (this.entries.has(name))
      throw new InputError(`The component "${name}" exists already. Give this system a prefix with "as: name".`);
    this.entries.set(name, entry);
  }

  private select(which: Which): [string, Entry][] {
    return [...this.entries].filter(([, { physical }]) => physical || which === 'all');
  }

  private entry(name: string): Entry {
    const entry = this.entries.get(name);
    if (!entry) throw new Error(`The world has no component "${name}".`);
    return entry;
  }

  private registerSites(): object {
    // bitecs hands out ids from maxId + 1.
    const ecs = createWorld({ ...createEntityIndex(), maxId: -1 });
    const components = [...this.entries.values()].flatMap(({ component, population }) =>
      population ? [] : [component],
    );
    for (let site = 0, sites = this.sites; site < sites; site++) addEntity(ecs, ...components);
    return ecs;
  }
}
