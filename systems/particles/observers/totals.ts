// The observers of the box as a whole.
import { defineSystem } from '../../../engine/schedule/system.js';
import { camelCase } from '../../observables/names.js';
import { PARTICLE } from '../model.js';
import { energySums } from '../pairs.js';
import { particles } from '../particles.js';

export const particleEnergy = defineSystem({
  name: 'energy',
  role: 'observer',
  description: "The energy per particle: of pairs and traps, and with the species' own.",
  reads: [PARTICLE],
  create(context) {
    const model = context.model(particles);
    return {
      outputs: {
        values: {
          energyPerParticle: { description: 'E divided by the number of particles', unit: 'energy' },
          potentialEnergyPerParticle: { description: 'The energy of pairs and traps, per particle', unit: 'energy' },
        },
      },
      observe(sample) {
        const { potential, internal } = energySums(model);
        sample.record({
          energyPerParticle: (potential + internal) / model.count,
          potentialEnergyPerParticle: potential / model.count,
        });
      },
    };
  },
});

export const pressure = defineSystem({
  name: 'pressure',
  role: 'observer',
  description: 'The pressure, from the virial of the pair forces.',
  reads: [PARTICLE],
  create(context) {
    const model = context.model(particles);
    const { volume, dimensions } = model.box;
    return {
      outputs: { values: { pressure: { description: '(N k_BT + Σ r F(r)/d)/V', unit: 'energy/volume' } } },
      observe: (sample) =>
        sample.record({
          pressure: (model.count / model.interactions.beta + energySums(model).virial / dimensions) / volume,
        }),
    };
  },
});

export const counts = defineSystem({
  name: 'counts',
  role: 'observer',
  description: 'The number of particles, in all and of each species.',
  reads: [PARTICLE],
  create(context) {
    const model = context.model(particles);
    const bySpecies = <Value>(valueFor: (name: string, index: number) => Value): Record<string, Value> =>
      Object.fromEntries(model.species.names.map((name, index) => [camelCase(name, 'Count'), valueFor(name, index)]));
    return {
      outputs: {
        values: {
          particles: { description: 'Number of particles' },
          ...bySpecies((name) => ({ description: `Number of ${name}` })),
        },
      },
      observe(sample) {
        const tally = new Int32Array(model.species.count);
        for (const species of model.particle.species) tally[species]++;
        sample.record({ particles: model.count, ...bySpecies((_, index) => tally[index]) });
      },
    };
  },
});
