import { z } from 'zod';
import { identifier } from '../../engine/scenario/parameters.js';
import { AXES } from '../../engine/space/geometry.js';
import { LATTICE_KINDS } from '../../engine/space/lattice.js';
import { speciesProperties, spinProperty } from '../species.js';

/** The methods that count time in whole sweeps. */
export const SWEEP_METHODS = ['sublattice', 'sequential', 'rejection-free'] as const;
export const METHODS = [...SWEEP_METHODS, 'kinetic', 'kinetic-parallel'] as const;
export type MethodName = (typeof METHODS)[number];

/** In the order of the walls' numbers. */
export const WALL_NAMES = ['xLow', 'xHigh', 'yLow', 'yHigh', 'zLow', 'zHigh'] as const;

const length = z.int().min(1);
const energyBySpecies = z.record(z.string(), z.number());

/** The keys of a scenario that describe a lattice model. */
export const latticeSections = z.strictObject({
  space: z.strictObject({
    lattice: z.enum(LATTICE_KINDS),
    size: z.union([length, z.array(length)]).describe('Sites along each axis, or one number for all axes.'),
    walls: z.array(z.enum(AXES)).default([]).describe('The axes that end in walls. The others are periodic.'),
  }),
  species: z
    .record(
      identifier,
      z
        .strictObject({
          ...speciesProperties,
          ...spinProperty,
        })
        .nullable(),
    )
    .describe('What a site can hold. The first fills the lattice at the start.'),
  bonds: energyBySpecies
    .default({})
    .describe('The energy of a bond between two species, as "A-B: 1". The default is 0.'),
  wallEnergies: z
    .partialRecord(z.enum([...AXES, ...WALL_NAMES]), energyBySpecies)
    .default({})
    .describe('For an axis or a single wall, the energy of each bond from a species to it.'),
  beta: z.number().nonnegative().default(1).describe('1/k_BT, in the inverse of the unit of the energies.'),
  method: z.enum(METHODS).default('sublattice').describe('How the rules are carried out.'),
  strips: z
    .strictObject({
      thickness: z.int().min(2).optional().describe('The least number of rows, or layers, in a strip.'),
      window: z.number().positive().optional().describe('How long each strip runs by itself.'),
    })
    .default({})
    .describe('How the method kinetic-parallel divides space and time.'),
});

export type LatticeSections = z.output<typeof latticeSections>;
