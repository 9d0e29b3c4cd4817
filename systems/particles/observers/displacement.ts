import { z } from 'zod';
import { defineSystem, type Outputs } from '../../../engine/schedule/system.js';
import { isReportDue, reportOption } from '../../observables/reporting.js';
import { speciesOption } from '../../species.js';
import { PARTICLE } from '../model.js';
import { particles } from '../particles.js';
import { Origin, type SavedWindows, Windows, windowsOption } from './windows.js';

const OUTPUTS: Outputs = {
  values: {
    meanSquareDisplacement: {
      description: 'Mean square displacement since the first sample, of the particles that were there',
      unit: 'length²',
      cumulative: true,
    },
    diffusionCoefficient: {
      description: 'Slope of the mean square displacement against time, over 2d',
      unit: 'length²/time',
      cumulative: true,
    },
  },
  tables: {
    displacements: {
      lag: { description: 'Length of the window', unit: 'time' },
      meanSquareDisplacement: { description: 'Mean over all such windows', unit: 'length²' },
    },
  },
};

interface Saved {
  times?: { first: number; last: number };
  windows: SavedWindows;
}

export const displacement = defineSystem({
  name: 'displacement',
  role: 'observer',
  description: 'Mean square displacement, across periodic faces too, and the diffusion coefficient that it gives.',
  options: z.object({
    species: speciesOption.optional().describe('Those to follow. By default, all.'),
    windows: windowsOption.default([]),
    ...reportOption,
  }),
  reads: [PARTICLE],
  create(context) {
    const model = context.model(particles);
    const mask = model.species.maskOf(context.options.species, 'species');
    const start = new Origin(model, context, 'origin');
    const windows = new Windows(model, context, 'window', 1);
    let times: Saved['times'];
    return {
      outputs: OUTPUTS,
      configure: () => windows.configure(),
      observe(sample) {
        const groups = model.particle.species.map((species) => (mask >> species) & 1);
        if (!times) start.mark(groups);
        windows.advance(sample, groups);
        if (isReportDue(sample, times?.last ?? 0, context.options.reportEvery)) {
          for (const [window, lag] of windows.lags.entries())
            sample.addRow('displacements', [lag, windows.meanSquare(window, 1)]);
        }
        times = { first: times?.first ?? sample.time, last: sample.time };
        const sums = { count: 0, squares: 0 };
        start.addTo([sums]);
        const meanSquareDisplacement = sums.squares / sums.count;
        const overall = meanSquareDisplacement / (2 * model.box.dimensions * (sample.time - times.first));
        sample.record({
          meanSquareDisplacement,
          diffusionCoefficient: windows.lags.length > 0 ? windows.diffusion(1) : overall,
        });
      },
      warnings: () => windows.warnings(),
      save: (): Saved => ({ times, windows: windows.state }),
      restore(saved) {
        ({ times, windows: windows.state } = saved as Saved);
      },
    };
  },
});
