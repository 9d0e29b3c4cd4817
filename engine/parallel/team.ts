import { Barrier } from './barrier.js';
import { runInWaves } from './wavefront.js';

/** What a kernel exports: do one phase of the job at this address on one tile. */
type RunPhase = (job: number, phase: number, tile: number, thread: number) => void;

/** What the threads of one kernel have in common. It can be sent to a worker. */
export interface Team {
  readonly module: WebAssembly.Module;
  readonly memory: WebAssembly.Memory;
  readonly barrier: SharedArrayBuffer;
  /** The job in hand: its address, then its `Order`. */
  readonly order: Uint32Array;
  /** A counter from which threads draw their tasks. */
  readonly tickets: Int32Array;
  readonly threads: number;
}

/** One thread's part in a team. */
export class Member {
  readonly barrier: Barrier;
  private readonly runPhase: RunPhase;
  /** The counter's value when the present tasks began. */
  private firstTicket = 0;

  /** @param patience Seconds to wait for the other threads at one barrier. */
  constructor(
    private readonly team: Team,
    private readonly thread: number,
    private readonly patience?: number,
  ) {
    this.barrier = new Barrier(team.barrier, team.threads);
    const instance = new WebAssembly.Instance(team.module, { env: { memory: team.memory } });
    this.runPhase = instance.exports.runPhase as RunPhase;
  }

  /** Waits for the others, then does its share of the job in hand. */
  work(): void {
    this.barrier.wait(this.patience);
    const [job, phases, tiles, reach] = this.team.order;
    const run = (phase: number, tile: number): void => this.runPhase(job, phase, tile, this.thread);
    runInWaves({ phases, tiles, reach }, this.team.threads, (tasks, work) => this.share(tasks, work), run);
  }

  /** Each thread does the task of its own number, then draws others until it draws one too many. */
  private share(tasks: number, work: (task: number) => void): void {
    const { tickets, threads } = this.team;
    for (let task = this.thread; task < tasks; task = threads + ((Atomics.add(tickets, 0, 1) - this.firstTicket) | 0)) {
      work(task);
    }
    this.firstTicket = (this.firstTicket + tasks) | 0;
    this.barrier.wait(this.patience);
  }
}
