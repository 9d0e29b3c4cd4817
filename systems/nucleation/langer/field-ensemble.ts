import { availableParallelism } from 'node:os';
import { z } from 'zod';
import { InputError, under } from '../../../engine/errors.js';
import { loadKernel, type Records } from '../../../engine/parallel/kernels.js';
import { ThreadedKernel } from '../../../engine/parallel/threaded-kernel.js';
import { drawKey, threefryKey } from '../../../engine/random/threefry-key.js';
import { Clock } from '../../../engine/schedule/clock.js';
import { defineSystem, type Effort, type System, type SystemContext } from '../../../engine/schedule/system.js';
import type { Component } from '../../../engine/world/population.js';
import { steady } from '../../steady.js';
import { allocateBenches, describeField, describeFreeField, KERNEL } from './field-job.js';
import { Draw, Job, LANES, Tally } from './layout.js';
import { fieldOptions, type Ring, ringOf, Well } from './well.js';

const options = fieldOptions.extend({
  ensemble: z.enum(['thermal', 'gaussian']).default('thermal'),
  timeStep: z.number().positive(),
  duration: z.number().positive().describe('For which each sample is followed.'),
  chains: z
    .int()
    .min(8)
    .max(4096)
    .multipleOf(LANES)
    .default(64)
    .describe('Each gives one sample a round. A multiple of 4.'),
  burnIn: z.int().min(0).default(1000).describe('The first rounds, which give no samples.'),
  moveTime: z.number().positive().optional().describe('The mean length of each half of a move. By default, 1/m.'),
  freeMassSquared: z
    .number()
    .positive()
    .optional()
    .describe('Of the Gaussian ensemble. By default, with its first thermal correction.'),
});

type Options = z.output<typeof options>;

interface Saved {
  readonly key: number[];
  readonly fields: Float32Array;
  readonly tallies: Float64Array;
}

/** m² + V⁗⟨φ²⟩/2, with ⟨φ²⟩ = T/2m. The thermal ensemble only starts from a free field, so the bare mass does for it. */
function freeMassOf(well: Well, { ensemble, temperature, freeMassSquared }: Options): number {
  const corrected = well.massSquared + (6 * (well.energy[4] ?? 0) * temperature) / Math.sqrt(well.massSquared);
  const chosen = freeMassSquared ?? (corrected > 0 || ensemble === 'gaussian' ? corrected : well.massSquared);
  if (chosen > 0) return chosen;
  throw new InputError('It leaves the free field no positive mass. Lower it, or give "freeMassSquared".', [
    'temperature',
  ]);
}

/** Samples of a scalar field in its metastable phase, each followed without noise. Its time counts rounds, and the world shows the first chain. */
export class FieldEnsemble implements System {
  readonly step = 1;
  readonly timeUnit = 'rounds';
  readonly configure: () => void;
  readonly options: Options;
  readonly ring: Ring;
  private readonly well: Well;
  private readonly job: Records;
  private readonly kernel: ThreadedKernel;
  private readonly shown: Component<{ value: 'float64' }>;
  private readonly steps: number;
  private state: Saved;
  private samples = 0;

  constructor(context: SystemContext<Options>) {
    const { memory } = context.world;
    const { potential, temperature, timeStep, duration, chains, moveTime } = context.options;
    [this.options, this.configure] = [context.options, steady(context)];
    [this.ring, this.well] = [ringOf(context), new Well(potential)];
    this.job = describeField(memory, this.well, this.ring, timeStep);
    describeFreeField(this.job, this.ring, freeMassOf(this.well, context.options));
    this.steps = Math.round(under(['duration'], () => new Clock(timeStep).exact(duration)) / timeStep);
    this.shown = context.addComponent('field', { value: 'float64' });
    this.state = {
      key: drawKey(context.random),
      fields: memory.allocate('float32', chains * this.ring.sites),
      tallies: memory.allocate('float64', chains * (Tally.Escapes + this.steps)),
    };
    const threads = Math.min(context.threads ?? availableParallelism(), chains / LANES);
    const { words, singles } = this.job;
    const benches = allocateBenches(memory, threads, this.ring.sites, this.steps);
    words.set(
      [this.state.fields.byteOffset, this.state.tallies.byteOffset, benches, Tally.Escapes + this.steps],
      Job.Fields,
    );
    words[Job.MoveSteps] = Math.max(2, Math.round((moveTime ?? 1 / Math.sqrt(this.well.massSquared)) / timeStep));
    singles[Job.Temperature] = temperature;
    this.kernel = new ThreadedKernel(loadKernel(KERNEL), memory, threads);
    this.show();
  }

  /** Each chain's, as `Tally` lays it out. */
  get tallies(): Float64Array[] {
    const length = Tally.Escapes + this.steps;
    return Array.from({ length: this.options.chains }, (_, chain) =>
      this.state.tallies.slice(chain * length, (chain + 1) * length),
    );
  }

  advance(from: number, to: number, deadline: number): number {
    const { words } = this.job;
    const { ensemble, burnIn, chains } = this.options;
    let round = from;
    words.set(threefryKey(this.state.key), Job.Key);
    do {
      words.set([round, round / 2 ** 32], Job.Round);
      words[Job.Draw] = ensemble === 'thermal' && round > 0 ? Draw.Move : Draw.Gaussian;
      words[Job.Steps] = round < burnIn ? 0 : this.steps;
      this.kernel.run(this.job.addressOf(), { phases: 1, tiles: chains / LANES, reach: 1 });
      if (round >= burnIn) this.samples += chains;
    } while (++round < to && performance.now() < deadline);
    this.show();
    return round;
  }

  effort(): Effort {
    return {
      work: this.samples,
      unit: 'samples',
      path: 'field-ensemble: SIMD over chains',
      threads: this.kernel.threads,
    };
  }

  save(): Saved {
    return this.state;
  }

  restore({ key, fields, tallies }: Saved): void {
    this.state.fields.set(fields);
    this.state.tallies.set(tallies);
    this.state = { ...this.state, key };
  }

  close(): void {
    this.kernel.close();
  }

  private show(): void {
    for (let site = 0; site < this.ring.sites; site++)
      this.shown.value[site] = this.well.vacuum + this.state.fields[LANES * site];
  }
}

export const fieldEnsemble = defineSystem({
  name: 'field-ensemble',
  role: 'dynamics',
  description:
    'Draws a scalar field on a ring from its metastable phase, over and over, and follows each sample to see if it escapes.',
  options,
  create: (context) => new FieldEnsemble(context),
});
