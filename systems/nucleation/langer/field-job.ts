import { InputError } from '../../../engine/errors.js';
import { pow } from '../../../engine/numerics/elementary.js';
import { Records } from '../../../engine/parallel/kernels.js';
import type { SharedMemory } from '../../../engine/world/memory.js';
import { Bench, Job, LANES, Shape } from './layout.js';
import type { Ring, Well } from './well.js';

export const KERNEL = 'systems/nucleation/langer';

/** Forest and Ruth's steps are stable while the fastest mode turns by less than this angle in one. */
const STABLE_ANGLE = 1.57;
/** A descent that has not ended after this time, in units of 1/m², has found another minimum. */
const LONGEST_DESCENT = 200;

/** The record that tells the kernel about the field. */
export function describeField(memory: SharedMemory, well: Well, { sites, spacing }: Ring, timeStep: number): Records {
  const widest = 2 / Math.sqrt(well.stiffness);
  if (spacing >= widest)
    throw new InputError(
      `Cells of ${spacing} are too wide for its curvature. Keep them well below ${widest.toPrecision(2)}.`,
      ['potential'],
    );
  const longest = STABLE_ANGLE / Math.sqrt(4 / spacing ** 2 + well.stiffness);
  if (timeStep >= longest)
    throw new InputError(`It is unstable on this grid. Keep it well below ${longest.toPrecision(2)}.`, ['timeStep']);

  const job = Records.allocate(memory, Job.Words);
  const { words, singles } = job;
  const terms = Math.max(3, well.energy.findLastIndex(Boolean) - 1);
  const store = (coefficients: readonly number[]): number =>
    memory.store(
      'float32',
      Array.from({ length: terms }, (_, power) => coefficients[power] ?? 0),
    ).byteOffset;
  words[Job.Sites] = sites;
  words[Job.Shape] = terms > 3 ? Shape.Any : well.energy[3] ? Shape.Quartic : Shape.EvenQuartic;
  words.set([store(well.energy.slice(2)), store(well.slope.slice(1)), terms], Job.Energies);
  words[Job.LongestDescent] = Math.min(2 ** 30, (4 * LONGEST_DESCENT) / (well.massSquared * spacing ** 2));
  singles.set([spacing, timeStep], Job.Spacing);
  singles.set(well.tops, Job.LowTop);
  return job;
}

/** Neighbours' correlation ρ obeys ρ + 1/ρ = 2 + m²a². */
export function describeFreeField({ singles }: Records, { sites, spacing }: Ring, massSquared: number): void {
  const half = 1 + (massSquared * spacing * spacing) / 2;
  singles[Job.Correlation] = 1 / (half + Math.sqrt(half * half - 1));
  singles[Job.Closure] = 1 / (1 - pow(singles[Job.Correlation], sites));
}

/** Returns the address of their list. */
export function allocateBenches(memory: SharedMemory, threads: number, sites: number, steps: number): number {
  const vectors = {
    [Bench.Motion]: 2 * (sites + 1),
    [Bench.Descent]: sites + 1,
    [Bench.History]: sites * steps,
    [Bench.Noise]: 4,
  };
  const addresses = Array.from({ length: threads }, () =>
    Object.values(vectors).map((count) => memory.allocate('float32', LANES * count).byteOffset),
  );
  return memory.store('uint32', addresses.flat()).byteOffset;
}
