import { addEntity, createWorld, type QueryResult, type QueryTerm, query, removeEntity } from 'bitecs';
import { ARRAY_TYPES, type ArrayOf, type Dtype, type NumericArray, ShapedArray } from './arrays.js';
import type { SharedMemory } from './memory.js';

export type Fields = Record<string, Dtype>;

/** A bitecs component: one column for each field, indexed by entity. */
export type Component<Schema extends Fields = Fields> = { readonly [Field in keyof Schema]: ArrayOf<Schema[Field]> };

/**
 * Entities of one kind that are born and removed, such as droplets, with one component between them.
 *
 * They have a bitecs world of their own, so that their entity numbers stay small however many sites there are. bitecs
 * reuses those numbers, and a checkpoint renumbers them. What lasts is the column `id`, which the owner assigns.
 */
export class Population<Schema extends Fields = Fields> {
  /** The columns are replaced as the population grows, so do not keep one across a `spawn`. */
  readonly component = {} as Component<Schema & { id: 'float64' }>;
  private readonly fields: Fields;
  private readonly ecs = createWorld();

  constructor(
    fields: Schema,
    private readonly memory: SharedMemory,
  ) {
    this.fields = { id: 'float64', ...fields };
    this.reserve(64);
  }

  /** Returns the new entity. Its other fields are 0. */
  spawn(id: number): number {
    const entity = addEntity(this.ecs, this.component);
    if (entity >= this.component.id.length) this.reserve(2 * entity);
    for (const column of Object.values(this.live)) column[entity] = 0;
    this.component.id[entity] = id;
    return entity;
  }

  remove(entity: number): void {
    removeEntity(this.ecs, entity);
  }

  clear(): void {
    for (const entity of this.entities()) this.remove(entity);
  }

  query(terms: QueryTerm[]): QueryResult {
    return query(this.ecs, terms);
  }

  /** The entities, in the order of their ids. */
  entities(): number[] {
    const { id } = this.component;
    return [...this.query([this.component])].sort((a, b) => id[a] - id[b]);
  }

  /** A copy of each column, in the order of the ids and without gaps. */
  columns(): Record<string, ShapedArray> {
    const entities = this.entities();
    const compact = ([field, dtype]: [string, Dtype]): [string, ShapedArray] => {
      const data = new ARRAY_TYPES[dtype](entities.length);
      data.set(entities.map((entity) => this.live[field][entity]));
      return [field, new ShapedArray(data, [entities.length])];
    };
    return Object.fromEntries(Object.entries(this.fields).map(compact));
  }

  /** Replaces the entities by what `columns` gave. */
  restore(columnOf: (field: string) => NumericArray): void {
    this.clear();
    const entities = Array.from(columnOf('id'), (id) => this.spawn(id));
    for (const [field, column] of Object.entries(this.live)) {
      for (const [row, value] of columnOf(field).entries()) column[entities[row]] = value;
    }
  }

  private get live(): Record<string, NumericArray> {
    return this.component;
  }

  private reserve(length: number): void {
    for (const [field, dtype] of Object.entries(this.fields)) {
      const column = this.memory.allocate(dtype, length);
      column.set(this.live[field] ?? []);
      this.live[field] = column;
    }
  }
}
