import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from 'node:worker_threads';
import { packageFile } from '../package.js';
import type { SharedMemory } from '../world/memory.js';
import { Barrier, BrokenBarrierError } from './barrier.js';
import { Member, type Team } from './team.js';
import type { Order } from './wavefront.js';

/** Seconds that the calling thread waits at one barrier before it takes a worker for dead. */
const PATIENCE = 300;

/**
 * A WebAssembly kernel, run on the world's memory by the calling thread and its workers.
 * A job is cut into tiles by the model alone, so its result does not depend on how many threads share them.
 */
export class ThreadedKernel {
  private readonly team: Team;
  private readonly leader: Member;
  private readonly failures: MessagePort[];

  constructor(
    module: WebAssembly.Module,
    memory: SharedMemory,
    readonly threads: number,
  ) {
    const order = new Uint32Array(new SharedArrayBuffer(16));
    this.team = { module, memory: memory.wasm, barrier: Barrier.allocate(), order, threads };
    this.leader = new Member(this.team, 0, PATIENCE);
    this.failures = Array.from({ length: threads - 1 }, (_, index) => this.startWorker(index + 1));
  }

  /** Runs the phases of the job at an address in order, each over all tiles. There must be at least one. */
  run(job: number, { phases, tiles, reach }: Order): void {
    this.team.order.set([job, phases, tiles, reach]);
    try {
      this.leader.work();
    } catch (error) {
      this.close();
      if (!(error instanceof BrokenBarrierError)) throw error;
      const reason = this.failures.map((port) => receiveMessageOnPort(port)?.message).find(Boolean);
      throw new Error(`A worker thread failed: ${reason ?? 'it stopped answering'}.`);
    }
  }

  /** Lets the workers end. */
  close(): void {
    this.leader.barrier.break();
  }

  private startWorker(thread: number): MessagePort {
    const { port1: failures, port2: reported } = new MessageChannel();
    const worker = new Worker(packageFile('dist', 'engine', 'parallel', 'worker.js'), {
      workerData: { team: this.team, thread, failures },
      transferList: [failures],
      execArgv: [],
    });
    worker.on('error', () => this.close()).unref();
    return reported;
  }
}
