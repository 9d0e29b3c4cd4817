import { defineSystem } from '../../engine/schedule/system.js';
import { MOTION } from '../particles/movers.js';
import { energySums } from '../particles/pairs.js';
import { particles } from '../particles/particles.js';
import { type Accounts, ENTROPY_DESCRIPTION, EntropyProduction } from './entropy-production.js';

/** Motion writes no events. By the first law, its ΔE is the part of the energy's change that the events leave over. */
export const particleEntropyProduction = defineSystem({
  name: 'entropy-production',
  role: 'observer',
  description: ENTROPY_DESCRIPTION,
  create(context) {
    const model = context.model(particles);
    const books = new EntropyProduction(model.journal, () => model.interactions.beta, context.world.memory);
    const motion = model.journal.pathways.findIndex(({ name }) => name === MOTION);
    const energy = (): number => energySums(model).potential + energySums(model).internal;
    /** The energy, less the ΔE entered since the last sample. */
    let balance = 0;
    const settle = (): void => {
      if (books.listening && motion >= 0) books.enter(motion, energy() - books.energyChange - balance);
    };
    const reopen = (): void => {
      if (books.listening && motion >= 0) balance = energy() - books.energyChange;
    };
    model.watchers.interventions.push(() => {
      settle();
      return reopen;
    });
    return {
      outputs: books.outputs,
      observe(sample) {
        settle();
        books.observe(sample);
        reopen();
      },
      save: () => ({ accounts: books.save(), balance }),
      restore(saved) {
        const state = saved as { accounts: Accounts; balance: number };
        books.restore(state.accounts);
        balance = state.balance;
      },
    };
  },
});
