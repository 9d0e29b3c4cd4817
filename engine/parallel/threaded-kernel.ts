import { Worker } from 'node:worker_threads';
import { WorkerError } from '../errors.js';
import { packageFile } from '../package.js';
import type { SharedMemory } from '../world/memory.js';
import { Barrier, BrokenBarrierError } from './barrier.js';
import { Lifeline } from './lifeline.js';
import { Member, type Team } from './team.js';
import type { Order } from './wavefront.js';

/** Seconds that the calling thread waits at one barrier for a worker that lives but does not come. */
const PATIENCE = 300;

/**
 * A WebAssembly kernel, run on the world's memory by the calling thread and its workers.
 * A job is cut into tiles by the model alone, so its result does not depend on how many threads share them.
 */
export class ThreadedKernel {
  private readonly team: Team;
  private readonly leader: Member;
  private readonly lifelines: Lifeline[];

  constructor(
    module: WebAssembly.Module,
    memory: SharedMemory,
    readonly threads: number,
  ) {
    const order = new Uint32Array(new SharedArrayBuffer(16));
    this.team = { module, memory: memory.wasm, barrier: Barrier.allocate(), order, threads };
    this.leader = new Member(this.team, 0, (seconds) => seconds >= PATIENCE || this.causeOfDeath() !== undefined);
    this.lifelines = Array.from({ length: threads - 1 }, (_, index) => this.startWorker(index + 1));
  }

  /** Runs the phases of the job at an address in order, each over all tiles. There must be at least one. */
  run(job: number, { phases, tiles, reach }: Order): void {
    this.team.order.set([job, phases, tiles, reach]);
    try {
      this.leader.work();
    } catch (error) {
      const cause = this.causeOfDeath() ?? 'it stopped answering';
      this.close();
      throw error instanceof BrokenBarrierError ? new WorkerError(cause) : error;
    }
  }

  /** Lets the workers end. */
  close(): void {
    this.leader.barrier.break();
  }

  private causeOfDeath(): string | undefined {
    return this.lifelines.map((lifeline) => lifeline.causeOfDeath()).find(Boolean);
  }

  private startWorker(thread: number): Lifeline {
    const lifeline = new Lifeline();
    const failures = lifeline.workersEnd;
    const worker = new Worker(packageFile('dist', 'engine', 'parallel', 'worker.js'), {
      workerData: { team: this.team, thread, failures },
      transferList: [failures],
      execArgv: [],
    });
    worker.on('error', () => this.close()).unref();
    return lifeline;
  }
}
