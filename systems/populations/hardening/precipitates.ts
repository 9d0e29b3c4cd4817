import { z } from 'zod';
import { InputError, under } from '../../../engine/errors.js';
import { inspect } from '../../../engine/run/summary.js';
import { inUnit } from '../../../engine/scenario/options.js';
import type { SystemContext } from '../../../engine/schedule/system.js';

export const precipitateOptions = z.object({
  radius: inUnit('m', z.number().nonnegative()).describe('r_p.'),
  volumeFraction: z.number().min(0).lt(1).describe('f_p.'),
  run: z
    .string()
    .default('')
    .describe('A finished precipitation run, whose last radius and volume fraction replace those two.'),
  atomicVolume: inUnit('m³', z.number().positive())
    .default(1.66e-29)
    .describe('For a run of cluster dynamics, whose sizes are in atoms.'),
  solubility: z
    .number()
    .min(0)
    .lt(1)
    .default(0)
    .describe('For such a run too: the atomic fraction that its unit of concentration stands for.'),
});

/** Those of the run that the options name, if they name one. */
export function precipitatesOf(context: SystemContext<z.output<typeof precipitateOptions>>): Record<string, number> {
  const { options } = context;
  if (!options.run) return {};
  const { status, values, outputs } = under(['run'], () => inspect(context.path(options.run)));
  if (status !== 'finished') throw new InputError(`That run is ${status}. Finish it with "ripen resume".`, ['run']);
  const { radius, volumeFraction, clusterDensity, meanClusterSize } = values;
  if (radius != null && volumeFraction != null && outputs.values?.radius.unit === 'm') {
    if (radius > 0 && volumeFraction === 0)
      throw new InputError("That run's matrix is endless, so it has no volume fraction. Give it a number density.", [
        'run',
      ]);
    return { radius, volumeFraction };
  }
  if (clusterDensity == null)
    throw new InputError(
      'That run records no "radius" and "volumeFraction". Use one of mixed-mode-precipitate, or of cluster dynamics.',
      ['run'],
    );
  if (options.solubility === 0)
    throw new InputError('A run of cluster dynamics counts in units of this. Give it.', ['solubility']);
  const atoms = meanClusterSize ?? 0;
  const share = options.solubility * clusterDensity * atoms;
  if (share >= 1)
    throw new InputError(`It gives a volume fraction of ${share.toPrecision(3)}. Lower it.`, ['solubility']);
  return { radius: Math.cbrt((3 * atoms * options.atomicVolume) / (4 * Math.PI)), volumeFraction: share };
}
