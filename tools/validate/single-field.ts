// One field without noise, in the ensemble's kernel and in plain double precision.
import { valueAt } from '../../engine/numerics/polynomial.js';
import { kernelFunctions } from '../../engine/parallel/kernels.js';
import { SharedMemory } from '../../engine/world/memory.js';
import { describeField, KERNEL } from '../../systems/nucleation/langer/field-job.js';
import { LANES, WEIGHT } from '../../systems/nucleation/langer/layout.js';
import type { Well } from '../../systems/nucleation/langer/well.js';

interface Kernel {
  evolve(job: number, motion: number, steps: number, history: number): void;
  insideLanes(job: number, field: number, lanes: number): number;
}

export class SingleField {
  constructor(
    private readonly well: Well,
    private readonly spacing: number,
    private readonly start: readonly number[],
  ) {}

  /** From rest. */
  byKernel(timeStep: number, steps: number): number[] {
    const { kernel, job, values } = this.loaded(timeStep, 2 * LANES);
    kernel.evolve(job, values.byteOffset, steps, 0);
    return this.start.map((_, site) => values[2 * LANES * site]);
  }

  isInside(): boolean {
    const { kernel, job, values } = this.loaded(this.spacing / 100, LANES);
    return kernel.insideLanes(job, values.byteOffset, 1) === 1;
  }

  /** From rest, by three leapfrogs a step. The energy is given at the start and after each step. */
  plainly(timeStep: number, steps: number): { field: number[]; energies: number[] } {
    const { well, spacing } = this;
    let [field, momentum] = [[...this.start], this.start.map(() => 0)];
    const rise = (site: number): number => (field[(site + 1) % field.length] - (field.at(site) as number)) / spacing;
    const energy = (): number =>
      spacing *
      field.reduce(
        (sum, value, site) => sum + (momentum[site] ** 2 + rise(site) ** 2) / 2 + valueAt(well.energy, value),
        0,
      );
    const energies = [energy()];
    for (let step = 0; step < steps; step++) {
      for (const length of [WEIGHT, 1 - 2 * WEIGHT, WEIGHT].map((share) => share * timeStep)) {
        const halfDrift = (): number[] => field.map((value, site) => value + (length / 2) * momentum[site]);
        field = halfDrift();
        momentum = momentum.map(
          (value, site) =>
            value + length * ((rise(site) - rise(site - 1)) / spacing - valueAt(well.slope, field[site])),
        );
        field = halfDrift();
      }
      energies.push(energy());
    }
    return { field, energies };
  }

  private loaded(timeStep: number, stride: number): { kernel: Kernel; job: number; values: Float32Array } {
    const { well, spacing, start } = this;
    const memory = new SharedMemory();
    const values = memory.allocate('float32', stride * (start.length + 1));
    for (const [site, value] of start.entries()) values[stride * site] = value;
    const job = describeField(memory, well, { sites: start.length, spacing }, timeStep).addressOf();
    return { kernel: kernelFunctions(KERNEL, memory), job, values };
  }
}
