import { z } from 'zod';
import { InputError } from '../../../engine/errors.js';
import { dot, sumOf } from '../../../engine/numerics/vectors.js';
import { functionOption, readFunction } from '../../../engine/scenario/function.js';
import { inUnit } from '../../../engine/scenario/options.js';
import { WALL_NAMES } from '../../lattice/sections.js';
import type { GridModel } from '../grid.js';

/** A diffusivity is tabulated at so many even steps of its mole fraction, and is linear between them. */
export const TABLE_STEPS = 4096;

export const alloyOptions = z.object({
  molarVolumes: z.record(z.string(), inUnit('cm³/mol', z.number().positive())).describe('Ω of each species.'),
  diffusivities: z
    .record(z.string(), functionOption(['N'], { value: 'cm²/s' }))
    .describe('The intrinsic D of each species, as a function of its own mole fraction.'),
  wallFluxes: z
    .partialRecord(z.enum(WALL_NAMES), z.record(z.string(), inUnit('mol/(cm² s)', z.number())))
    .default({})
    .describe('What leaves through a wall, by species. The default is 0.'),
});

export interface OpenWall {
  readonly axis: number;
  /** −1 at the low end, and 1 at the high one. */
  readonly outward: number;
  readonly cells: Int32Array;
  /** By species: the volume that leaves, per area and time. */
  readonly outflows: readonly number[];
}

export interface Alloy {
  readonly molarVolumes: readonly number[];
  readonly diffusivities: readonly Float64Array[];
  readonly walls: readonly OpenWall[];
}

export function readAlloy(model: GridModel, options: z.output<typeof alloyOptions>): Alloy {
  const { species, geometry } = model;
  for (const key of ['molarVolumes', 'diffusivities'] as const) {
    for (const name of Object.keys(options[key])) species.indexOf(name, key, name);
    const missing = species.names.find((name) => !Object.hasOwn(options[key], name));
    if (missing) throw new InputError(`Give one for ${missing} too.`, [key]);
  }
  const molarVolumes = species.spread(options.molarVolumes);
  const diffusivities = species.names.map((name) => {
    const { at } = readFunction(options.diffusivities[name], ['N'], ['diffusivities', name]);
    const table = new Float64Array(TABLE_STEPS + 2).map((_, step) => at([Math.min(1, step / TABLE_STEPS)]));
    const step = table.findIndex((value) => value < 0);
    if (step >= 0)
      throw new InputError(`It is ${table[step]} at N = ${step / TABLE_STEPS}. Keep it at 0 or more.`, [
        'diffusivities',
        name,
      ]);
    return table;
  });
  const walls = Object.entries(options.wallFluxes).map(([name, fluxes]): OpenWall => {
    const wall = (WALL_NAMES as readonly string[]).indexOf(name);
    const axis = wall >> 1;
    if (!geometry.lattice.walled[axis])
      throw new InputError(`The grid has no such wall. Add ${name[0]} to "space.walls".`, ['wallFluxes', name]);
    const outflows = species.spread(fluxes, 'wallFluxes', name).map((flux, nth) => flux * molarVolumes[nth]);
    return { axis, outward: wall % 2 ? 1 : -1, cells: model.volumes.cellsAtWall(axis, wall % 2), outflows };
  });
  const flows = walls.flatMap(({ axis, outflows }) =>
    outflows.map((outflow) => (outflow * geometry.volume) / geometry.size[axis]),
  );
  if (Math.abs(sumOf(flows)) > 1e-9 * Math.sqrt(dot(flows, flows))) {
    throw new InputError(
      `They change the volume, by ${(-sumOf(flows)).toPrecision(3)} a second. Make Σ Ω j × area add up to 0 over the walls.`,
      ['wallFluxes'],
    );
  }
  return { molarVolumes, diffusivities, walls };
}
