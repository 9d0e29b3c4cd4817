import { z } from 'zod';
import { InputError, type KeyPath, under } from '../../engine/errors.js';
import { addScaled } from '../../engine/numerics/vectors.js';
import { identifier } from '../../engine/scenario/parameters.js';
import type { Model, ModelDefinition } from '../../engine/schedule/model.js';
import type { SystemContext } from '../../engine/schedule/system.js';
import { FiniteVolumes } from '../../engine/space/finite-volumes.js';
import { AXES } from '../../engine/space/geometry.js';
import { type Ends, Grid } from '../../engine/space/grid.js';
import type { GridView } from '../../engine/space/view.js';
import type { NumericArray } from '../../engine/world/arrays.js';
import { formatBytes, memoryLimit } from '../../engine/world/memory.js';
import type { World } from '../../engine/world/world.js';
import { chooseField } from '../observables/pictures.js';
import { paletteOf } from '../palette.js';
import { SpeciesList, speciesProperties, spinProperty } from '../species.js';
import { requireUnchanged } from '../steady.js';

/** A few fields, and a solver's working copies of them; and what each species or declared field adds. */
const BYTES_PER_CELL = 128;
const BYTES_PER_FIELD = 48;
const MOST_SPECIES = 64;

function perAxis(item: z.ZodNumber): z.ZodType<number | number[]> {
  return z.union([item, z.array(item).min(1).max(3)]);
}

const gridSections = z.strictObject({
  space: z.strictObject({
    grid: perAxis(z.int().min(1)).describe('Cells along each axis, or one number for all axes.'),
    size: perAxis(z.number().positive()).describe('The length of each axis, or one number for all axes.'),
    dimensions: z.int().min(1).max(3).optional().describe('Where no list says so. The default is 1.'),
    walls: z
      .union([z.enum([...AXES, 'all', 'none']), z.array(z.enum(AXES))])
      .default('none')
      .describe('The axes that end in walls. The others are periodic.'),
    halfCells: z
      .boolean()
      .default(false)
      .describe('Whether a walled axis has one more cell, with the first and the last centred on its walls.'),
    unit: z.string().default('length').describe('What its lengths are in, for labels.'),
  }),
  species: z
    .record(identifier, z.strictObject({ color: speciesProperties.color, ...spinProperty }).nullable())
    .default({})
    .describe('What each cell holds a mixture of. The first fills the grid at the start.'),
  fields: z.array(identifier).default([]).describe('Other numbers that each cell holds. They start at 0.'),
});

type GridSections = z.output<typeof gridSections>;

/** Cells, each with the fractions of a mixture, the declared fields, and whatever fields systems give them. */
export class GridModel implements Model {
  readonly timeUnit = 'time units';
  readonly geometry: Grid;
  readonly lengthUnit: string;
  readonly species: SpeciesList;
  /** By species. */
  readonly fractions: readonly Float64Array[];
  readonly spins?: readonly number[];
  private operators?: FiniteVolumes;

  constructor(
    private readonly sections: GridSections,
    private readonly world: World,
  ) {
    const { space, species, fields } = sections;
    this.species = new SpeciesList(Object.keys(species));
    if (this.species.count > MOST_SPECIES) throw new InputError(`There may be at most ${MOST_SPECIES}.`, ['species']);
    this.geometry = under(['space'], () => readGrid(space, this.species.count + fields.length));
    this.lengthUnit = space.unit;
    world.block.fix(this.geometry.lattice.shape.slice(-this.geometry.dimensions));
    this.fractions = Object.values(world.addComponent('fraction', doubles(this.species.names)));
    this.fractions[0]?.fill(1);
    if (fields.length > 0) world.addComponent('field', doubles(fields));
    const spins = Object.values(species).map((properties) => properties?.spin);
    if (spins.some((spin) => spin !== undefined)) this.spins = spins.map((spin) => spin ?? 0);
  }

  get volumes(): FiniteVolumes {
    this.operators ??= new FiniteVolumes(this.geometry);
    return this.operators;
  }

  /** The names of all the fields, as `component.field`. */
  get fieldNames(): string[] {
    return Object.keys(this.world.fields());
  }

  /** By default, the first. */
  field(name: string | undefined, ...key: KeyPath): NumericArray {
    return under(key, () => chooseField(this.world.fields(), name));
  }

  /** The fractions, for a system that needs at least two. */
  mixture(): readonly Float64Array[] {
    if (this.fractions.length > 1) return this.fractions;
    throw new InputError('It needs a mixture. List at least two "species".');
  }

  /** Σ weight × fraction in each cell. */
  weighted(weights: ArrayLike<number>, sum = new Float64Array(this.geometry.cells)): Float64Array {
    sum.fill(0);
    for (const [species, fraction] of this.fractions.entries()) addScaled(sum, weights[species], fraction);
    return sum;
  }

  /** The species that each cell has most of. */
  majority(): Uint8Array {
    const { fractions } = this;
    const most = new Uint8Array(this.geometry.cells);
    for (const [species, fraction] of fractions.entries()) {
      for (let cell = 0; cell < most.length; cell++)
        if (fraction[cell] > fractions[most[cell]][cell]) most[cell] = species;
    }
    return most;
  }

  /** A cell's place, for a message. */
  describe(cell: number): string {
    const place = this.geometry.positionOf(cell).slice(0, this.geometry.dimensions);
    return `(${place.map((coordinate) => Number(coordinate.toPrecision(6))).join(', ')})`;
  }

  configure(sections: GridSections): void {
    for (const key of ['space', 'species'] as const)
      requireUnchanged(this.sections[key], sections[key], key, key === 'space' ? 'The grid' : 'It');
  }

  view(): GridView {
    const { lattice, spacing, first } = this.geometry;
    const isMixture = this.species.count > 0;
    const species = isMixture ? this.sections.species : { medium: null };
    return {
      kind: 'grid',
      lattice,
      spacing,
      origin: first,
      species: this.majority(),
      names: Object.keys(species),
      colors: paletteOf(species, Number(isMixture)),
      fractions: isMixture ? this.fractions : undefined,
      fields: this.world.fields(),
    };
  }
}

/** The fields of a component that has a double for each of these names. */
export function doubles<Name extends string>(names: readonly Name[]): Record<Name, 'float64'> {
  return Object.fromEntries(names.map((name) => [name, 'float64'])) as Record<Name, 'float64'>;
}

function readGrid({ grid: given, size, dimensions, walls, halfCells }: GridSections['space'], fields: number): Grid {
  const axes = dimensions ?? [given, size].find(Array.isArray)?.length ?? 1;
  const spread = (numbers: number | number[], key: string): number[] => {
    if (typeof numbers === 'number') return Array<number>(axes).fill(numbers);
    if (numbers.length === axes) return numbers;
    throw new InputError(`There are ${axes} axes. Give ${axes} numbers, or one for all.`, [key]);
  };
  const walled: readonly string[] = walls === 'all' ? AXES.slice(0, axes) : [walls].flat();
  const lacking = AXES.slice(axes).find((axis) => walled.includes(axis));
  if (lacking) throw new InputError(`This grid has no axis ${lacking}.`, ['walls']);
  const ends = AXES.slice(0, axes).map(
    (axis): Ends => (walled.includes(axis) ? (halfCells ? 'half-cells' : 'walls') : 'periodic'),
  );
  const counts = spread(given, 'grid').map((count, axis) => count + Number(ends[axis] === 'half-cells'));
  const needed = counts.reduce((bytes, count) => bytes * count, BYTES_PER_CELL + fields * BYTES_PER_FIELD);
  if (needed > memoryLimit())
    throw new InputError(
      `It needs ${formatBytes(needed)} of memory, and ${formatBytes(memoryLimit())} is the limit. Use fewer cells.`,
      ['grid'],
    );
  return new Grid(counts, spread(size, 'size'), ends);
}

export const grid: ModelDefinition<typeof gridSections, GridModel> = {
  name: 'grid',
  sections: gridSections,
  create: (sections, world) => new GridModel(sections, world),
};

/** For a system that knows no walls. */
export function periodicGrid(context: SystemContext<object>): Grid {
  const { geometry } = context.model(grid);
  if (geometry.isPeriodic) return geometry;
  throw new InputError('It needs a periodic grid. Remove "space.walls".');
}
