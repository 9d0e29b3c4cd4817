import { defineSystem } from '../../engine/schedule/system.js';
import { PARTICLE } from '../particles/model.js';
import { Criterion, criterionOptions } from './on-particles.js';

export const exitFlux = defineSystem({
  name: 'exit-flux',
  role: 'observer',
  description:
    'The net rate at which reactions inside droplets use up their members. In a steady state, so many leave.',
  options: criterionOptions,
  reads: [PARTICLE],
  create(context) {
    const criterion = new Criterion(context);
    const state = { since: null as number | null, droplets: 0, lost: 0 };
    const isMember = (species: number): number => (species < 0 ? 0 : (criterion.mask >> species) & 1);
    criterion.model.watchers.changes.push((search, particle, before, after) => {
      const lost = isMember(before) - isMember(after);
      if (state.since !== null && lost !== 0 && criterion.wouldBeInside(search, particle)) state.lost += lost;
    });
    return {
      outputs: {
        values: {
          exitFlux: { description: 'Members that reactions in droplets used up, less those they made', unit: '1/time' },
          exitFluxPerDroplet: { description: 'The exit flux over the number of droplets', unit: '1/time' },
        },
      },
      observe(sample) {
        const droplets = criterion.droplets().length;
        const flux = state.lost / (sample.time - (state.since ?? sample.time));
        sample.record({ exitFlux: flux, exitFluxPerDroplet: (2 * flux) / (droplets + state.droplets) });
        Object.assign(state, { since: sample.time, droplets, lost: 0 });
      },
      save: () => state,
      restore: (saved) => Object.assign(state, saved),
    };
  },
});
