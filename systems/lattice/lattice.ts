import type { ModelDefinition } from '../../engine/schedule/model.js';
import { defineSystem } from '../../engine/schedule/system.js';
import { LatticeModel, SITE } from './model.js';
import { latticeSections } from './sections.js';
import { LatticeSolver } from './solver.js';

/** The lattice model. A system reaches it with `context.model(lattice)`. */
export const lattice: ModelDefinition<typeof latticeSections, LatticeModel> = {
  name: 'lattice',
  sections: latticeSections,
  create: (sections, world) => new LatticeModel(sections, world),
  solver: defineSystem({
    name: 'lattice-solver',
    role: 'dynamics',
    description: "Carries out the rules by the scenario's method.",
    reads: [SITE],
    writes: [SITE],
    create: (context) => new LatticeSolver(context.model(lattice), context),
  }),
};
