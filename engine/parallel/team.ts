import { Barrier, type Watch } from './barrier.js';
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
  readonly threads: number;
}

/** One thread's part in a team. */
export class Member {
  readonly barrier: Barrier;
  private readonly runPhase: RunPhase;

  /** @param isHopeless Whether to give up waiting for the other threads. */
  constructor(
    private readonly team: Team,
    private readonly thread: number,
    private readonly isHopeless?: Watch,
  ) {
    this.barrier = new Barrier(team.barrier, team.threads);
    const instance = new WebAssembly.Instance(team.module, { env: { memory: team.memory } });
    this.runPhase = instance.exports.runPhase as RunPhase;
  }

  /** Waits for the others, then does its share of the job in hand. */
  work(): void {
    const { team, thread } = this;
    const meet = (): void => this.barrier.wait(this.isHopeless);
    meet();
    const [job, phases, tiles, reach] = team.order;
    const run = (phase: number, tile: number): void => this.runPhase(job, phase, tile, thread);
    runInWaves({ phases, tiles, reach }, { thread, threads: team.threads, run, meet });
  }
}
