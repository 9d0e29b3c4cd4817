import { Barrier } from './barrier.js';

/** What a kernel exports: do one phase of the job at this address, on the tiles from `firstTile` up to `endTile`. */
type RunPhase = (job: number, phase: number, firstTile: number, endTile: number, thread: number) => void;

/** What the threads of one kernel have in common. It can be sent to a worker. */
export interface Team {
  readonly module: WebAssembly.Module;
  readonly memory: WebAssembly.Memory;
  readonly barrier: SharedArrayBuffer;
  /** The job in hand: its address, its phases and its tiles. */
  readonly order: Uint32Array;
  readonly threads: number;
}

/** One thread's part in a team: it owns a contiguous group of tiles, and meets the others after each phase. */
export class Member {
  readonly barrier: Barrier;
  private readonly runPhase: RunPhase;

  constructor(
    private readonly team: Team,
    private readonly thread: number,
  ) {
    this.barrier = new Barrier(team.barrier, team.threads);
    const instance = new WebAssembly.Instance(team.module, { env: { memory: team.memory } });
    this.runPhase = instance.exports.runPhase as RunPhase;
  }

  /** Waits for the others, then does its share of the job in hand. */
  work(patience?: number): void {
    const { team, thread, barrier } = this;
    barrier.wait(patience);
    const [job, phases, tiles] = team.order;
    const firstTile = Math.floor((tiles * thread) / team.threads);
    const endTile = Math.floor((tiles * (thread + 1)) / team.threads);
    for (let phase = 0; phase < phases; phase++) {
      this.runPhase(job, phase, firstTile, endTile, thread);
      barrier.wait(patience);
    }
  }
}
