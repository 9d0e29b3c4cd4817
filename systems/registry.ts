import type { Catalog, ModelDefinition } from '../engine/schedule/model.js';
import type { SystemDefinition } from '../engine/schedule/system.js';
import { trajectoryRecorder } from '../engine/schedule/trajectory-recorder.js';
import { dropletDiffusion } from './droplets/droplet-diffusion.js';
import { exitFlux } from './droplets/exit-flux.js';
import { largestDroplet, largestParticleDroplet } from './droplets/largest.js';
import { droplets } from './droplets/on-lattice.js';
import { particleDroplets } from './droplets/on-particles.js';
import { residence } from './droplets/residence.js';
import { entropyMap } from './entropy/entropy-map.js';
import { entropyProduction } from './entropy/on-lattice.js';
import { particleEntropyProduction } from './entropy/on-particles.js';
import { grid } from './fields/grid.js';
import { FIELD_SYSTEMS } from './fields/systems.js';
import { GROWTH_SYSTEMS } from './growth/systems.js';
import { capillaryWaves } from './interfaces/capillary-waves.js';
import { condensate } from './interfaces/condensate.js';
import { interfacePopulations } from './interfaces/populations.js';
import { profiles } from './interfaces/profiles.js';
import { lattice } from './lattice/lattice.js';
import { evaporation, flip, kawasaki } from './lattice/moves.js';
import { randomMixture, scatter } from './lattice/starts/mixtures.js';
import { previousRun } from './lattice/starts/previous-run.js';
import { ball, disc, fill, slab } from './lattice/starts/shapes.js';
import { inflation } from './membrane/inflation.js';
import { membrane } from './membrane/membrane.js';
import { surfaceSnapshot } from './membrane/pictures.js';
import { displace, shape } from './membrane/shapes.js';
import { surface } from './membrane/surface.js';
import { clusterDynamics } from './nucleation/clusters/cluster-dynamics.js';
import { clusterSizes } from './nucleation/clusters/cluster-sizes.js';
import { randomClusters } from './nucleation/clusters/random-clusters.js';
import { solubility } from './nucleation/clusters/solubility.js';
import { forwardFlux } from './nucleation/forward-flux/forward-flux.js';
import { nucleationRate } from './nucleation/forward-flux/nucleation-rate.js';
import { escapeRate } from './nucleation/langer/escape-rate.js';
import { fieldEnsemble } from './nucleation/langer/field-ensemble.js';
import { langerRate } from './nucleation/langer/langer-rate.js';
import { grains } from './nucleation/time-cone/grains.js';
import { timeCone } from './nucleation/time-cone/time-cone.js';
import { transformation } from './nucleation/time-cone/transformation.js';
import { energy, fractions, interfaces, magnetization } from './observables/counts.js';
import { growthExponent } from './observables/growth-exponent.js';
import { domainSize, structureFactor } from './observables/lattice-structure.js';
import { record } from './observables/record.js';
import { snapshot } from './observables/snapshot.js';
import { brownian, convert, metropolis } from './particles/movers.js';
import { displacement } from './particles/observers/displacement.js';
import { encounters } from './particles/observers/encounters.js';
import { pairCorrelation } from './particles/observers/pair-correlation.js';
import { particleSnapshot } from './particles/observers/snapshot.js';
import { counts, particleEnergy, pressure } from './particles/observers/totals.js';
import { particles } from './particles/particles.js';
import { dropletStart, latticeStart } from './particles/starts/crystalline.js';
import { place, previousParticles } from './particles/starts/given.js';
import { randomStart } from './particles/starts/random.js';
import { adsorption, diffusion, reaction } from './reactions/on-lattice.js';
import { particleReaction } from './reactions/on-particles.js';
import { readings } from './readings.js';
import { encounterTheory } from './theories/encounter-theory.js';
import { flexTheory } from './theories/flex-theory.js';

function onlyFor({ name }: Pick<ModelDefinition, 'name'>, ...groups: SystemDefinition[][]): SystemDefinition[] {
  return groups.flat().map((definition) => ({ ...definition, space: name }));
}

/** Every model and system that ships with Ripen. */
export const BUILT_IN: Catalog = {
  models: [lattice, particles, grid, surface],
  systems: [
    ...onlyFor(
      lattice,
      [fill, randomMixture, scatter, slab, ball, disc, previousRun],
      [kawasaki, flip, evaporation, diffusion, reaction, adsorption],
      [energy, fractions, magnetization, interfaces, domainSize, structureFactor, snapshot],
      [
        entropyProduction,
        entropyMap,
        droplets,
        largestDroplet,
        condensate,
        profiles,
        capillaryWaves,
        interfacePopulations,
      ],
    ),
    ...onlyFor(
      particles,
      [randomStart, latticeStart, dropletStart, place, previousParticles],
      [brownian, metropolis, particleReaction, convert],
      [particleEnergy, pressure, counts, pairCorrelation, displacement, encounters, particleSnapshot],
      [particleEntropyProduction, particleDroplets, largestParticleDroplet, residence, dropletDiffusion, exitFlux],
    ),
    ...onlyFor(grid, [timeCone, grains, transformation], [fieldEnsemble, escapeRate, langerRate], FIELD_SYSTEMS),
    ...onlyFor(surface, [shape, displace, inflation, membrane, surfaceSnapshot]),
    ...[forwardFlux, nucleationRate],
    ...[clusterDynamics, randomClusters, clusterSizes, solubility],
    ...GROWTH_SYSTEMS,
    ...[growthExponent, readings, record, trajectoryRecorder, flexTheory, encounterTheory],
  ],
};
