import { z } from 'zod';
import { functionOption } from '../../../engine/scenario/function.js';
import { inUnit } from '../../../engine/scenario/options.js';
import { identifier } from '../../../engine/scenario/parameters.js';
import { conditionOptions } from '../conditions.js';
import { cellsOption } from '../layers/common.js';
import { SHAPES } from '../layers/parts.js';

const { common, material, schedule, local } = conditionOptions('s');
const length = inUnit('m', z.number().positive());

const layerOptions = z.strictObject({
  name: identifier,
  thickness: length.describe('At the start. Of an endless layer, how deep its first profile is.'),
  endless: z.boolean().default(false).describe('Whether it goes on for ever. Only the last can.'),
  diffusivity: local('m²/s'),
  concentration: functionOption(['s'])
    .optional()
    .describe(
      'At the start, from s = 0 at its inner face to 1 at its outer. By default, it is straight between those.',
    ),
  far: z
    .number()
    .nonnegative()
    .optional()
    .describe('In place of that, for an endless layer: a parabola from its inner face down to this.'),
  inner: material().optional().describe('In equilibrium at its inner face. At an end, a face without one is sealed.'),
  outer: material().optional().describe('The same at its outer face.'),
  mobility: material('m⁴/(J s)').optional().describe('M of its inner face. By default, that is always in equilibrium.'),
  interfaceEnergy: inUnit('J/m²', z.number().nonnegative())
    .default(0)
    .describe('γ of its inner face, which raises "inner" where that is curved.'),
  cells: cellsOption(40),
  crowding: z
    .number()
    .min(-1e6)
    .max(1e6)
    .optional()
    .describe(
      'The last cell is about so many times wider than the first. By default, 30 in the last layer, or else 0.',
    ),
});

export const phaseOptions = z.object({
  shape: z.enum(SHAPES).default('plane'),
  position: inUnit('m', z.number().nonnegative())
    .default(0)
    .describe('Where the first layer starts: the radius of the core, or half its thickness.'),
  core: z
    .number()
    .nonnegative()
    .optional()
    .describe('The concentration of a particle within that. By default, there is none.'),
  vanishesAt: inUnit('m', z.number().nonnegative())
    .default(0)
    .describe('A core that shrinks to this radius has vanished.'),
  surface: schedule().optional().describe('Without a core: the concentration at which the first face is held.'),
  erosion: schedule('m/s').default(0).describe('The speed at which that face is worn away.'),
  layers: z.array(layerOptions).min(1).max(20),
  molarVolume: inUnit('m³/mol', z.number().positive())
    .default(1e-5)
    .describe('For mobilities and interface energies. Concentrations are then mole fractions.'),
  startTime: inUnit('s', z.number().nonnegative()).default(0).describe('Until then, nothing moves.'),
  ...common,
});

export type PhaseOptions = z.output<typeof phaseOptions>;
