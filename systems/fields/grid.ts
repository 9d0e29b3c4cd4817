import { z } from 'zod';
import { InputError, under } from '../../engine/errors.js';
import type { Model, ModelDefinition } from '../../engine/schedule/model.js';
import { Grid } from '../../engine/space/grid.js';
import type { GridView } from '../../engine/space/view.js';
import { formatBytes, memoryLimit } from '../../engine/world/memory.js';
import type { World } from '../../engine/world/world.js';
import { paletteOf } from '../palette.js';
import { requireUnchanged } from '../steady.js';

/** A few fields, and a solver's working copies of them. */
const BYTES_PER_CELL = 128;

function perAxis(item: z.ZodNumber): z.ZodType<number | number[]> {
  return z.union([item, z.array(item).min(1).max(3)]);
}

const gridSections = z.strictObject({
  space: z.strictObject({
    grid: perAxis(z.int().min(1)).describe('Cells along each axis, or one number for all axes.'),
    size: perAxis(z.number().positive()).describe('The length of each axis, or one number for all axes.'),
    dimensions: z.int().min(1).max(3).optional().describe('Where no list says so. The default is 1.'),
  }),
});

type GridSections = z.output<typeof gridSections>;

/** Cells that hold nothing but the fields that systems give them. */
export class GridModel implements Model {
  readonly timeUnit = 'time units';
  readonly geometry: Grid;

  constructor(
    private readonly sections: GridSections,
    world: World,
  ) {
    this.geometry = under(['space'], () => readGrid(sections.space));
    world.block.fix(this.geometry.lattice.shape.slice(-this.geometry.dimensions));
  }

  configure(sections: GridSections): void {
    requireUnchanged(this.sections.space, sections.space, 'space', 'The grid');
  }

  view(): GridView {
    const { lattice, cells, spacing } = this.geometry;
    return {
      kind: 'grid',
      lattice,
      spacing,
      species: new Uint8Array(cells),
      names: ['medium'],
      colors: paletteOf({ medium: null }),
    };
  }
}

function readGrid({ grid: counts, size, dimensions }: GridSections['space']): Grid {
  const axes = dimensions ?? [counts, size].find(Array.isArray)?.length ?? 1;
  const spread = (given: number | number[], key: string): number[] => {
    if (typeof given === 'number') return Array<number>(axes).fill(given);
    if (given.length === axes) return given;
    throw new InputError(`There are ${axes} axes. Give ${axes} numbers, or one for all.`, [key]);
  };
  const needed = spread(counts, 'grid').reduce((bytes, count) => bytes * count, BYTES_PER_CELL);
  if (needed > memoryLimit())
    throw new InputError(
      `It needs ${formatBytes(needed)} of memory, and ${formatBytes(memoryLimit())} is the limit. Use fewer cells.`,
      ['grid'],
    );
  return new Grid(spread(counts, 'grid'), spread(size, 'size'));
}

export const grid: ModelDefinition<typeof gridSections, GridModel> = {
  name: 'grid',
  sections: gridSections,
  create: (sections, world) => new GridModel(sections, world),
};
