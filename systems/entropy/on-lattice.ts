import { defineSystem } from '../../engine/schedule/system.js';
import { lattice } from '../lattice/lattice.js';
import { ENTROPY_DESCRIPTION, EntropyProduction } from './entropy-production.js';

export const entropyProduction = defineSystem({
  name: 'entropy-production',
  role: 'observer',
  description: ENTROPY_DESCRIPTION,
  create(context) {
    const model = context.model(lattice);
    return new EntropyProduction(model.journal, () => model.energies.beta, context.world.memory);
  },
});
