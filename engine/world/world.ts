import { addEntity, createEntityIndex, createWorld, type QueryResult, type QueryTerm, query } from 'bitecs';
import { InputError } from '../errors.js';
import type { NumericArray, ShapedArray } from './arrays.js';
import { Block } from './block.js';
import { SharedMemory } from './memory.js';
import { type Component, type Fields, Population } from './population.js';

interface Entry {
  readonly component: Component;
  /** Its entities. */
  readonly holder: Block | Population;
  /** Whether it belongs to the physical state, and not to an observer. */
  readonly physical: boolean;
  version: number;
}

type Which = 'physical' | 'all';

/**
 * The entities and their components.
 *
 * The sites or particles of a space are one block of entities. bitecs keeps about 200 bytes for each entity it knows, so
 * they are registered with it only when a system asks.
 */
export class World {
  /** @internal */
  readonly memory = new SharedMemory();
  /** @internal The sites or particles. */
  readonly block = new Block(this.memory);
  private readonly entries = new Map<string, Entry>();
  private registered?: { ecs: object; generation: number };

  /** @internal Gives every site or particle a new component, in shared memory. Checkpoints store it. */
  addComponent<Schema extends Fields>(name: string, fields: Schema, physical = true): Component<Schema> {
    this.registered = undefined;
    return this.add(name, this.block.add(fields), this.block, physical);
  }

  /** @internal A physical component of the world as a whole, whose columns have one row. */
  addSingle<Schema extends Fields>(name: string, fields: Schema): Component<Schema> {
    const single = new Block(this.memory);
    single.fix([1]);
    return this.add(name, single.add(fields), single, true);
  }

  /** @internal Physical entities that are too many for a population, and come all at once. They need a field `id`. */
  addBlock<Schema extends Fields>(name: string, fields: Schema): [Component<Schema>, Block] {
    const block = new Block(this.memory);
    return [this.add(name, block.add(fields), block, true), block];
  }

  /** @internal Makes room for a new kind of entity, whose component has this name. Checkpoints store it. */
  addPopulation<Schema extends Fields>(name: string, fields: Schema, physical = true): Population<Schema> {
    const population = new Population(fields, this.memory);
    this.add(name, population.component, population, physical);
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
    for (const { holder, component } of this.entries.values()) {
      if (holder instanceof Population && terms.includes(component)) return holder.query(terms);
    }
    const { generation } = this.block;
    if (this.registered?.generation !== generation) this.registered = { ecs: this.registerBlock(), generation };
    return query(this.registered.ecs, terms);
  }

  /** A number that changes whenever a system has written to the component. */
  version(name: string): number {
    return this.entry(name).version;
  }

  /** @internal By default, all of them. */
  markWritten(names: Iterable<string> = this.entries.keys()): void {
    for (const name of names) this.entry(name).version++;
  }

  /** @internal The columns, each named `component.field`. Those of a block are not copies. */
  columns(which: Which): Record<string, ShapedArray> {
    const columns: Record<string, ShapedArray> = {};
    for (const [name, { component, holder }] of this.select(which)) {
      const own: [string, ShapedArray][] =
        holder instanceof Population
          ? Object.entries(holder.columns())
          : Object.entries<NumericArray>(component).map(([field, data]) => [field, holder.shaped(data)]);
      for (const [field, column] of own) columns[`${name}.${field}`] = column;
    }
    return columns;
  }

  /** @internal The physical columns that each site or particle has, by `component.field`. */
  fields(): Record<string, NumericArray> {
    const own = [...this.entries].filter(([, { holder, physical }]) => physical && holder === this.block);
    return Object.fromEntries(
      own.flatMap(([name, { component }]) =>
        Object.entries<NumericArray>(component).map(([field, data]) => [`${name}.${field}`, data]),
      ),
    );
  }

  /** @internal Fills the columns from stored ones. */
  restore(stored: Readonly<Record<string, Pick<ShapedArray, 'data'>>>, which: Which): void {
    for (const [name, { component, holder }] of this.select(which)) {
      // Entities that come and go have ids, and there are as many of them as were stored.
      const ids = stored[`${name}.id`]?.data.length;
      if (holder instanceof Block && !holder.shape && ids !== undefined) holder.resize(ids);
      const length = holder instanceof Population ? ids : holder.length;
      const columnOf = (field: string): NumericArray => {
        const column = stored[`${name}.${field}`]?.data;
        if (column && column.length === length) return column;
        throw new InputError(`The stored state has no column "${name}.${field}" of the right length.`);
      };
      if (holder instanceof Population) holder.restore(columnOf);
      else for (const [field, column] of Object.entries<NumericArray>(component)) column.set(columnOf(field));
    }
    this.markWritten();
  }

  /** @internal Removes the observers' entities, and sets their other components to 0. */
  clearObserved(): void {
    for (const { component, holder, physical } of this.entries.values()) {
      if (physical) continue;
      if (holder instanceof Population) holder.clear();
      else for (const column of Object.values<NumericArray>(component)) column.fill(0);
    }
  }

  private add<Added extends Component>(
    name: string,
    component: Added,
    holder: Entry['holder'],
    physical: boolean,
  ): Added {
    if (this.entries.has(name))
      throw new InputError(`The component "${name}" exists already. Give this system a prefix with "as: name".`);
    this.entries.set(name, { component, holder, physical, version: 0 });
    return component;
  }

  private select(which: Which): [string, Entry][] {
    return [...this.entries].filter(([, { physical }]) => physical || which === 'all');
  }

  private entry(name: string): Entry {
    const entry = this.entries.get(name);
    if (!entry) throw new Error(`The world has no component "${name}".`);
    return entry;
  }

  private registerBlock(): object {
    // bitecs hands out ids from maxId + 1.
    const ecs = createWorld({ ...createEntityIndex(), maxId: -1 });
    const components = [...this.entries.values()].flatMap(({ component, holder }) =>
      holder === this.block ? [component] : [],
    );
    for (let entity = 0; entity < this.block.length; entity++) addEntity(ecs, ...components);
    return ecs;
  }
}
