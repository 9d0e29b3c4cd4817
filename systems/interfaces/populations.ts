import { z } from 'zod';
import { InputError } from '../../engine/errors.js';
import { log } from '../../engine/numerics/elementary.js';
import { defineSystem } from '../../engine/schedule/system.js';
import { lattice } from '../lattice/lattice.js';
import { CONTACT_CODES } from '../lattice/limits.js';
import { SITE } from '../lattice/model.js';
import { isReportDue, reportOption } from '../observables/reporting.js';
import { ON_INTERFACE } from './layout.js';
import { PhaseFinder } from './phases.js';

const COLUMNS = {
  neighbours: { description: 'n, the neighbours of the condensing species' },
  share: { description: 'p(n), the share of interface sites with that many' },
  condensing: { description: 'Probability that such a site holds the condensing species' },
  other: { description: 'Probability that it holds the other species' },
  effectiveDeltaF: { description: '−ln(condensing/other)/β, less the energy of the n bonds', unit: 'energy' },
};

export const interfacePopulations = defineSystem({
  name: 'interface-populations',
  role: 'observer',
  description: 'How far two species on the interface are from their Boltzmann ratio, by number of neighbours.',
  options: z.object({
    species: z.string().describe('The species that condenses.'),
    other: z.string().describe('The species to compare it with.'),
    ...reportOption,
  }),
  reads: [SITE],
  create(context) {
    const model = context.model(lattice);
    const { geometry, site } = model;
    const finder = PhaseFinder.for(model, context.options);
    const condensing = model.species.indexOf(context.options.species, 'species');
    const other = model.species.indexOf(context.options.other, 'other');
    if (other === condensing) throw new InputError('Name a species other than the one that condenses.', ['other']);
    const around = new Int32Array(geometry.steps.length);
    const kinds = Array.from({ length: around.length - 1 }, (_, index) => index + 1);
    /** By n: interface sites, and those of them with each of the two species. */
    let state = { lastTime: 0, counts: Array.from({ length: around.length + 1 }, () => [0, 0, 0]) };

    const count = (): void => {
      const { contacts } = finder.phases;
      for (let id = contacts.indexOf(ON_INTERFACE); id >= 0; id = contacts.indexOf(ON_INTERFACE, id + 1)) {
        const n = geometry
          .neighbours(id, around)
          .reduce((sum, neighbour) => sum + Number(neighbour >= 0 && site.species[neighbour] === condensing), 0);
        state.counts[n][0]++;
        state.counts[n][1] += Number(site.species[id] === condensing);
        state.counts[n][2] += Number(site.species[id] === other);
      }
    };
    const effectiveDeltaF = (n: number): number => {
      const { beta, contact } = model.energies;
      const bond = contact[condensing * CONTACT_CODES + condensing] - contact[other * CONTACT_CODES + condensing];
      return -log(state.counts[n][1] / state.counts[n][2]) / beta - n * bond;
    };
    const byKind = <Value>(of: (n: number) => Value): Record<string, Value> =>
      Object.fromEntries(kinds.map((n) => [`effectiveDeltaF${n}`, of(n)]));

    return {
      outputs: {
        values: byKind((n) => ({
          description: `Δf_eff(${n}), from the samples so far`,
          unit: 'energy',
          cumulative: true,
        })),
        tables: { 'interface-populations': COLUMNS },
      },
      observe(sample) {
        if (sample.relaxed) count();
        sample.record(byKind(effectiveDeltaF));
        for (const n of isReportDue(sample, state.lastTime, context.options.reportEvery) ? kinds : []) {
          const [sites, first, second] = state.counts[n];
          const all = kinds.reduce((sum, kind) => sum + state.counts[kind][0], 0);
          sample.addRow('interface-populations', [n, sites / all, first / sites, second / sites, effectiveDeltaF(n)]);
        }
        state.lastTime = sample.time;
      },
      save: () => state,
      restore(saved) {
        state = saved as typeof state;
      },
    };
  },
});
