import { addEntity, createEntityIndex, createWorld, type QueryResult, type QueryTerm, query } from 'bitecs';
import { InputError } from '../errors.js';
import { type ArrayOf, type Dtype, type NumericArray, ShapedArray } from './arrays.js';
import { SharedMemory } from './memory.js';

export type Fields = Record<string, Dtype>;

/** A bitecs component: one column for each field, indexed by entity. */
export type Component<Schema extends Fields = Fields> = { readonly [Field in keyof Schema]: ArrayOf<Schema[Field]> };

interface Entry {
  readonly component: Component;
  /** Whether it belongs to the physical state, and not to an observer. */
  readonly physical: boolean;
  version: number;
}

/**
 * The entities and their components.
 *
 * The sites of a space are the entities 0 to n − 1, so a site's id is its index in every column. bitecs keeps about
 * 200 bytes for each entity it knows, so the sites are registered with it only when a system first asks.
 */
export class World {
  readonly memory = new SharedMemory();
  private readonly entries = new Map<string, Entry>();
  private shape: readonly number[] = [0];
  private registered?: object;

  /** Lays out the sites. `shape` lists the axes' lengths, slowest first. */
  createSites(shape: readonly number[]): void {
    this.shape = shape;
  }

  /** Gives every site a new component, in shared memory. Checkpoints store it. */
  addComponent<Schema extends Fields>(name: string, fields: Schema, physical = true): Component<Schema> {
    if (this.entries.has(name)) throw new Error(`The component "${name}" exists already.`);
    if (this.registered) throw new Error(`The component "${name}" must be added before the first query.`);
    const columns = Object.entries(fields).map(([field, dtype]) => [field, this.memory.allocate(dtype, this.sites)]);
    const component = Object.fromEntries(columns) as Component<Schema>;
    this.entries.set(name, { component, physical, version: 0 });
    return component;
  }

  has(name: string): boolean {
    return this.entries.has(name);
  }

  component(name: string): Component {
    return this.entry(name).component;
  }

  /** The entities that match bitecs query terms, in no promised order. */
  query(terms: QueryTerm[]): QueryResult {
    this.registered ??= this.registerSites();
    return query(this.registered, terms);
  }

  /** A number that changes whenever a system has written to the component. */
  version(name: string): number {
    return this.entry(name).version;
  }

  /** By default, all of them. */
  markWritten(names: Iterable<string> = this.entries.keys()): void {
    for (const name of names) this.entry(name).version++;
  }

  /** The live columns, each named `component.field`. */
  columns(which: 'physical' | 'all'): Record<string, ShapedArray> {
    const columns: Record<string, ShapedArray> = {};
    for (const [name, { component, physical }] of this.entries) {
      if (!physical && which === 'physical') continue;
      for (const [field, data] of Object.entries<NumericArray>(component)) {
        columns[`${name}.${field}`] = new ShapedArray(data, this.shape);
      }
    }
    return columns;
  }

  /** Fills the columns from stored ones. */
  restore(stored: Readonly<Record<string, ShapedArray>>, which: 'physical' | 'all'): void {
    for (const [name, { data }] of Object.entries(this.columns(which))) {
      if (stored[name]?.data.length !== data.length) {
        throw new InputError(`The stored state has no column "${name}" of ${data.length} values.`);
      }
      data.set(stored[name].data);
    }
    this.markWritten();
  }

  private get sites(): number {
    return this.shape.reduce((product, length) => product * length);
  }

  private entry(name: string): Entry {
    const entry = this.entries.get(name);
    if (!entry) throw new Error(`The world has no component "${name}".`);
    return entry;
  }

  private registerSites(): object {
    // bitecs hands out ids from maxId + 1.
    const ecs = createWorld({ ...createEntityIndex(), maxId: -1 });
    const components = [...this.entries.values()].map((entry) => entry.component);
    for (let site = 0, sites = this.sites; site < sites; site++) addEntity(ecs, ...components);
    return ecs;
  }
}
