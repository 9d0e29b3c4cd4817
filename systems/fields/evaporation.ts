import { addScaled } from '../../engine/numerics/vectors.js';
import { defineSystem } from '../../engine/schedule/system.js';
import { EVAPORATION, evaporationOptions, readEvaporation } from '../evaporation.js';
import { grid } from './grid.js';
import { FieldSolver } from './solver.js';

export const fieldEvaporation = defineSystem({
  ...EVAPORATION,
  options: evaporationOptions,
  create(context) {
    const model = context.model(grid);
    const fractions = model.mixture();
    return {
      /** It takes turns with the solver, if there is one. Each turn is exact. */
      get step() {
        return context.find(FieldSolver)?.step ?? 1;
      },
      configure: () => void readEvaporation(model.species, context.options),
      advance(from, to) {
        const { rate, species, shares } = readEvaporation(model.species, context.options);
        const step = this.step as number;
        const leaving = -Math.expm1(-rate * step);
        for (let left = rate && Math.round((to - from) / step); left > 0; left--) {
          for (const [other, share] of shares.entries())
            addScaled(fractions[other], share * leaving, fractions[species]);
          addScaled(fractions[species], -leaving, fractions[species]);
        }
        return to;
      },
    };
  },
});
