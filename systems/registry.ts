import type { Catalog } from '../engine/schedule/model.js';
import { droplets } from './droplets/droplets.js';
import { entropyMap } from './entropy/entropy-map.js';
import { entropyProduction } from './entropy/entropy-production.js';
import { capillaryWaves } from './interfaces/capillary-waves.js';
import { condensate } from './interfaces/condensate.js';
import { interfacePopulations } from './interfaces/populations.js';
import { profiles } from './interfaces/profiles.js';
import { lattice } from './lattice/lattice.js';
import { evaporation, flip, kawasaki } from './lattice/moves.js';
import { randomMixture, scatter } from './lattice/starts/mixtures.js';
import { previousRun } from './lattice/starts/previous-run.js';
import { ball, disc, fill, slab } from './lattice/starts/shapes.js';
import { energy, fractions, interfaces, magnetization } from './observables/counts.js';
import { growthExponent } from './observables/growth-exponent.js';
import { record } from './observables/record.js';
import { snapshot } from './observables/snapshot.js';
import { domainSize, structureFactor } from './observables/structure.js';
import { adsorption, diffusion, reaction } from './reactions/systems.js';
import { flexTheory } from './theories/flex-theory.js';

/** Every model and system that ships with Ripen. */
export const BUILT_IN: Catalog = {
  models: [lattice],
  systems: [
    ...[fill, randomMixture, scatter, slab, ball, disc, previousRun],
    ...[kawasaki, flip, evaporation, diffusion, reaction, adsorption],
    ...[energy, fractions, magnetization, interfaces, domainSize, structureFactor, growthExponent, snapshot, record],
    ...[
      entropyProduction,
      entropyMap,
      droplets,
      condensate,
      profiles,
      capillaryWaves,
      interfacePopulations,
      flexTheory,
    ],
  ],
};
