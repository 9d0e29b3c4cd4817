import { availableParallelism } from 'node:os';
import { loadKernel, type Records } from '../../engine/parallel/kernels.js';
import { ThreadedKernel } from '../../engine/parallel/threaded-kernel.js';
import { FoundRecord } from '../../engine/space/cells.js';
import type { SharedMemory } from '../../engine/world/memory.js';
import { KERNEL } from './force-field.js';
import { Job, type Stage } from './layout.js';
import type { ParticleModel } from './model.js';

/** With fewer, a thread would spend much of its time at the barrier. */
const PARTICLES_PER_THREAD = 1500;
/** Each thread has forces of its own to add up, so more than this would not help. */
const MOST_THREADS = 32;

/** The threads that share the particle kernel's jobs. Each stage is cut into one tile a thread, which no result depends on. */
export class Crew {
  readonly threads: number;
  private readonly kernel: ThreadedKernel;
  private readonly found: FoundRecord[];
  private readonly addresses: Int32Array;

  constructor(
    private readonly model: ParticleModel,
    memory: SharedMemory,
    askedThreads?: number,
  ) {
    const helpful = Math.min(availableParallelism(), Math.max(1, Math.floor(model.count / PARTICLES_PER_THREAD)));
    this.threads = Math.min(askedThreads ?? helpful, MOST_THREADS);
    this.kernel = new ThreadedKernel(loadKernel(KERNEL), memory, this.threads);
    this.found = Array.from({ length: this.threads }, () => new FoundRecord(memory));
    this.addresses = memory.store(
      'int32',
      this.found.map((found) => found.addressOf()),
    );
  }

  /** Fills in what every job starts with, for the particles that there are now. */
  brief({ words }: Records, points: Records, cells: Records): void {
    for (const found of this.found) found.reserve(this.model.count);
    words[Job.Threads] = this.threads;
    words[Job.Field] = this.model.field.address;
    words[Job.Points] = points.addressOf();
    words[Job.Cells] = cells.addressOf();
    words[Job.Found] = this.addresses.byteOffset;
  }

  run(job: Records, first: Stage, last = first): void {
    job.words[Job.Stage] = first;
    this.kernel.run(job.addressOf(), { phases: last - first + 1, tiles: this.threads, reach: 1 });
  }

  close(): void {
    this.kernel.close();
  }
}
