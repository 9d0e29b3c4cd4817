import type { ModelDefinition } from '../../engine/schedule/model.js';
import { defineSystem } from '../../engine/schedule/system.js';
import { PARTICLE, ParticleModel } from './model.js';
import { particleSections } from './sections.js';
import { ParticleSolver } from './solver.js';

/** The model of particles in a box. A system reaches it with `context.model(particles)`. */
export const particles: ModelDefinition<typeof particleSections, ParticleModel> = {
  name: 'box',
  sections: particleSections,
  create: (sections, world) => new ParticleModel(sections, world),
  solver: defineSystem({
    name: 'particle-solver',
    role: 'dynamics',
    description: 'Moves the particles and carries out their reactions.',
    reads: [PARTICLE],
    // It marks its own writes, and so can tell when another system has written.
    writes: [],
    create: (context) => new ParticleSolver(context.model(particles), context),
  }),
};
