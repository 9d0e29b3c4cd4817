import { z } from 'zod';
import { tableOption } from '../../engine/scenario/options.js';
import { identifier } from '../../engine/scenario/parameters.js';
import { AXES } from '../../engine/space/geometry.js';
import { speciesOption, speciesProperties } from '../species.js';

const length = z.number().min(1e-12).max(1e12);

const pair = z.strictObject({
  potential: z.enum(['lennard-jones', 'wca', 'soft', 'table', 'none']),
  epsilon: z.number().nonnegative().optional().describe('Its energy. The default is 1.'),
  sigma: length.optional().describe('Its length. The default is 1.'),
  cutoff: length.optional().describe('For lennard-jones. The default is 2.5 sigma.'),
  table: tableOption.optional().describe('For table: rows of distance, energy and perhaps force; or a file of them.'),
});

const trap = z.strictObject({
  stiffness: z.number().nonnegative().describe('k in U = k (r − radius)²/2.'),
  center: z.array(z.number()).optional().describe('By default, the middle of the box.'),
  radius: z.number().nonnegative().default(0).describe('Within this, there is no force.'),
  axes: z.array(z.enum(AXES)).min(1).optional().describe('Those along which r is measured. By default, all.'),
  species: speciesOption.optional().describe('Those that it holds. By default, all.'),
});

/** The keys of a scenario that describe particles in a box. */
export const particleSections = z.strictObject({
  space: z.strictObject({
    box: z.union([length, z.array(length).min(2).max(3)]).describe('The length of each axis, or one for all axes.'),
    dimensions: z.int().min(2).max(3).optional().describe('With one length. The default is 3.'),
    walls: z
      .array(z.enum(AXES))
      .default([])
      .describe('The axes that end in reflecting walls. The others are periodic.'),
  }),
  species: z
    .record(
      identifier,
      z
        .strictObject({
          ...speciesProperties,
          diffusion: z
            .number()
            .nonnegative()
            .optional()
            .describe('Of a lone particle. The default is 1; 0 holds it still.'),
        })
        .nullable(),
    )
    .describe('What a particle can be.'),
  pairs: z
    .record(z.string(), pair)
    .default({})
    .describe('The potential between two species, as "A-B", and as "default" for all other pairs.'),
  traps: z.array(trap).default([]).describe('Harmonic external potentials.'),
  beta: z.number().positive().default(1).describe('1/k_BT, in the inverse of the unit of the energies.'),
  timeStep: z.number().positive().describe('The time that one step takes.'),
  reactionSteps: z.int().min(1).default(1).describe('Reactions are carried out once in so many steps.'),
});

export type ParticleSections = z.output<typeof particleSections>;
export type PairSection = z.output<typeof pair>;
export type TrapSection = z.output<typeof trap>;
