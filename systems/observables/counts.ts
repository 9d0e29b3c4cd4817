// The observers that follow from the lattice's census.
import { z } from 'zod';
import { InputError } from '../../engine/errors.js';
import { defineSystem } from '../../engine/schedule/system.js';
import { lattice } from '../lattice/lattice.js';
import { CONTACT_CODES } from '../lattice/limits.js';
import { SITE } from '../lattice/model.js';
import { camelCase } from './names.js';

function dot(counts: Float64Array, weights: ArrayLike<number>): number {
  return counts.reduce((sum, count, index) => sum + count * weights[index], 0);
}

export const energy = defineSystem({
  name: 'energy',
  role: 'observer',
  description: 'The energy of bonds, sites and walls, per site.',
  reads: [SITE],
  create(context) {
    const model = context.model(lattice);
    return {
      outputs: { values: { energyPerSite: { description: 'H divided by the number of sites', unit: 'energy' } } },
      observe(sample) {
        const { sites, contacts } = model.census();
        const total = dot(contacts, model.energies.contact) + dot(sites, model.energies.site);
        sample.record({ energyPerSite: total / model.geometry.sites });
      },
    };
  },
});

export const fractions = defineSystem({
  name: 'fractions',
  role: 'observer',
  description: 'The fraction of the sites that each species holds.',
  reads: [SITE],
  create(context) {
    const model = context.model(lattice);
    const bySpecies = <Value>(valueFor: (name: string, index: number) => Value): Record<string, Value> =>
      Object.fromEntries(model.species.names.map((name, index) => [`${name}Fraction`, valueFor(name, index)]));
    return {
      outputs: { values: bySpecies((name) => ({ description: `Fraction of the sites that hold ${name}` })) },
      observe: (sample) => sample.record(bySpecies((_, index) => model.census().sites[index] / model.geometry.sites)),
    };
  },
});

export const magnetization = defineSystem({
  name: 'magnetization',
  role: 'observer',
  description: 'The mean spin, and its absolute value.',
  reads: [SITE],
  create(context) {
    const model = context.model(lattice);
    if (!model.spins) throw new InputError('No species has a spin. Give them one, as in "up: { spin: 1 }".');
    return {
      outputs: {
        values: {
          magnetization: { description: 'Mean spin' },
          absoluteMagnetization: { description: 'Absolute value of the mean spin' },
        },
      },
      observe(sample) {
        const mean = dot(model.census().sites, model.spins ?? []) / model.geometry.sites;
        sample.record({ magnetization: mean, absoluteMagnetization: Math.abs(mean) });
      },
    };
  },
});

export const interfaces = defineSystem({
  name: 'interfaces',
  role: 'observer',
  description: 'The number of bonds between unlike species: in all, and for chosen pairs.',
  options: z.object({ pairs: z.array(z.string()).default([]).describe('Pairs such as A-B, each counted apart.') }),
  reads: [SITE],
  create(context) {
    const model = context.model(lattice);
    const { names } = model.species;
    const pairs = context.options.pairs.map((pair, place) => model.species.pairOf(pair, 'pairs', place));
    const nameOf = ([a, b]: [number, number]): string => camelCase(names[a], names[b], 'Bonds');
    const described = pairs.map((pair) => [
      nameOf(pair),
      { description: `Bonds between ${names[pair[0]]} and ${names[pair[1]]}` },
    ]);
    return {
      outputs: {
        values: { interfaceCount: { description: 'Bonds between unlike species' }, ...Object.fromEntries(described) },
      },
      observe(sample) {
        const { contacts } = model.census();
        const between = (a: number, b: number): number =>
          contacts[a * CONTACT_CODES + b] + (a === b ? 0 : contacts[b * CONTACT_CODES + a]);
        let interfaceCount = 0;
        for (let a = 0; a < names.length; a++) {
          for (let b = 0; b < a; b++) interfaceCount += between(a, b);
        }
        sample.record({ interfaceCount, ...Object.fromEntries(pairs.map((pair) => [nameOf(pair), between(...pair)])) });
      },
    };
  },
});
