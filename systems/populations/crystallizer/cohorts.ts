import type { SystemContext } from '../../../engine/schedule/system.js';
import type { Population } from '../../../engine/world/population.js';

const FAMILIES = ['seed', 'nucleus', 'fragment'] as const;

const FIELDS = { size: 'float64', count: 'float64', multiplier: 'float64', family: 'uint8' } as const;

/** Crystals of one size and one multiplier on the growth rate. */
export type Newcomers = readonly (readonly [size: number, count: number, multiplier: number])[];

/** Crystals that were born together and grow alike are one entity. They never mix, so sizes do not diffuse as they would on a grid. */
export class Cohorts {
  readonly population: Population<typeof FIELDS>;
  private known?: number[];

  constructor(context: SystemContext) {
    this.population = context.addPopulation('cohort', FIELDS);
  }

  /** In the order of their birth. */
  get entities(): number[] {
    this.known ??= this.population.entities();
    return this.known;
  }

  /** After a checkpoint has renumbered them. */
  forget(): void {
    this.known = undefined;
  }

  /** Returns the place of the first. */
  add(family: (typeof FAMILIES)[number], newcomers: Newcomers): number {
    const { population, entities } = this;
    for (const [size, count, multiplier] of newcomers) {
      const entity = population.spawn(entities.length + 1);
      const { component } = population;
      [component.size[entity], component.count[entity], component.multiplier[entity], component.family[entity]] = [
        size,
        count,
        multiplier,
        FAMILIES.indexOf(family),
      ];
      entities.push(entity);
    }
    return entities.length - newcomers.length;
  }

  /** Adds each newcomer to one cohort, from a place on. Its number is kept, and the sum of this power of its sizes. */
  merge(first: number, newcomers: Newcomers, power: number): void {
    const { size, count } = this.population.component;
    for (const [nth, [own, more]] of newcomers.entries()) {
      const entity = this.entities[first + nth];
      if (more > 0)
        size[entity] =
          ((count[entity] * size[entity] ** power + more * own ** power) / (count[entity] + more)) ** (1 / power);
      count[entity] += more;
    }
  }

  /** Σ count × size³ after a mean growth, and its slope against that growth. */
  cubesAfter(growth: number): [sum: number, slope: number] {
    const { size, count, multiplier } = this.population.component;
    let [sum, slope] = [0, 0];
    for (const entity of this.entities) {
      const grown = size[entity] + multiplier[entity] * growth;
      sum += count[entity] * grown * grown * grown;
      slope += 3 * count[entity] * grown * grown * multiplier[entity];
    }
    return [sum, slope];
  }

  /** Each grows by its multiple of the mean growth, between two halves of a shrinking by a factor. Returns the Σ count × size³ that this took. */
  grow(growth: number, shrinking: number): number {
    const { size, count, multiplier } = this.population.component;
    const half = Math.sqrt(shrinking);
    let cubes = 0;
    for (const entity of this.entities) {
      const before = size[entity];
      const grown = half * before + multiplier[entity] * growth;
      cubes += count[entity] * (before * before * before + grown * grown * grown);
      size[entity] = half * grown;
    }
    return cubes * (1 - half ** 3);
  }
}
