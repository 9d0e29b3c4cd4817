import type { Random } from '../../../engine/random/random.js';
import type { SharedMemory } from '../../../engine/world/memory.js';
import type { NextStop } from '../methods/method.js';
import type { LatticeModel } from '../model.js';
import { Board } from './board.js';
import { Kinetics } from './kinetics.js';
import { EVENTS_AHEAD, Job } from './layout.js';

const DRAWS_BETWEEN_CLOCK_READINGS = 2 ** 16;
/** From here on the board no longer fits in a core's own cache. */
const SITES_TO_LOOK_AHEAD = 2 ** 19;
/** Draws for each site between two looks for a jam, which may each take a pass over the lattice. */
const DRAWS_BETWEEN_JAM_CHECKS = 32;

/** Exact kinetic Monte Carlo: the whole lattice is one domain. */
export class ExactKinetics extends Kinetics {
  protected readonly path = 'kinetic: exact, in WebAssembly on one thread';
  private readonly jamInterval: number;

  constructor(
    private readonly model: LatticeModel,
    memory: SharedMemory,
    random: Random,
    private readonly nextStop: NextStop,
  ) {
    super(new Board(model, memory, random, [0], 1));
    const { sites } = model.geometry;
    const { words } = this.board.job;
    words[Job.FirstTurn] = -1;
    if (sites >= SITES_TO_LOOK_AHEAD) words[Job.LookAhead] = memory.allocate('int32', 16 * EVENTS_AHEAD).byteOffset;
    this.jamInterval =
      DRAWS_BETWEEN_CLOCK_READINGS * Math.ceil((DRAWS_BETWEEN_JAM_CHECKS * sites) / DRAWS_BETWEEN_CLOCK_READINGS);
  }

  protected run(from: number, to: number, deadline: number, filed: boolean): number {
    const { board } = this;
    const { job } = board;
    const [domain] = board.domains;
    let end = to;
    job.setReal(Job.From, from);
    job.words[Job.Restart] = Number(filed);
    for (;;) {
      const pauseAt = (Math.floor(domain.drawn / DRAWS_BETWEEN_CLOCK_READINGS) + 1) * DRAWS_BETWEEN_CLOCK_READINGS;
      job.setReal(Job.Until, end);
      job.setReal(Job.PauseAt, pauseAt);
      board.kernel.run(job.addressOf(0), { phases: 1, tiles: 1, reach: 1 });
      job.words[Job.Restart] = 0;
      const paused = domain.drain(this.model.journal) || domain.drawn === pauseAt;
      const atCheck = domain.drawn === pauseAt && pauseAt % this.jamInterval === 0;
      if (atCheck || domain.isEmpty) board.checkForJam(domain.time);
      if (!paused || board.idleSince !== undefined) return end;
      if (performance.now() >= deadline) end = Math.min(end, this.nextStop(domain.time));
    }
  }
}
