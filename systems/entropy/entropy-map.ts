import { defineSystem } from '../../engine/schedule/system.js';
import { encodeNpy } from '../../engine/storage/npy.js';
import { lattice } from '../lattice/lattice.js';
import { Logged } from '../reactions/journal-layout.js';
import { entropyOf } from './layout.js';

export const entropyMap = defineSystem({
  name: 'entropy-map',
  role: 'observer',
  description: "Each site's mean entropy production rate since the first sample. A pair's event is shared equally.",
  trigger: { perDecade: 1 },
  create(context) {
    const model = context.model(lattice);
    const { journal, geometry } = model;
    const { produced } = context.addComponent('entropy', { produced: 'float64' });
    const state = { since: null as number | null };
    journal.listeners.push({
      get listening() {
        return state.since !== null;
      },
      hear(events) {
        const { words, end } = events;
        for (let event = 0; event < end; event += Logged.Words) {
          const way = words[event + Logged.Way];
          const site = words[event + Logged.Site];
          const partner = words[event + Logged.Partner];
          const entropy =
            journal.pathways[way >> 1].kind === 'one-way'
              ? Number.NaN
              : entropyOf(events.real(event + Logged.Energy), journal.drives[way], model.energies.beta);
          produced[site] += entropy / 2;
          produced[partner < 0 ? site : partner] += entropy / 2;
        }
      },
    });
    return {
      observe(sample) {
        const elapsed = sample.time - (state.since ?? sample.time);
        state.since ??= sample.time;
        if (elapsed === 0) return;
        const rates = produced.map((entropy) => (journal.irreversible ? Number.NaN : entropy / elapsed));
        sample.saveFile('entropy-maps', 'npy', encodeNpy(rates, geometry.shape));
      },
      save: () => state,
      restore: (saved) => Object.assign(state, saved),
    };
  },
});
