import type { Effort } from '../../../engine/schedule/system.js';
import type { Method } from '../methods/method.js';
import type { Rule } from '../rules.js';
import type { Board, SavedBoard } from './board.js';

/** What the two kinetic methods share: all but the order in which domains run. */
export abstract class Kinetics implements Method {
  protected abstract readonly path: string;

  constructor(protected readonly board: Board) {}

  /** As `advance`. The board is ready, and `filed` says whether its sites have just been filed afresh. */
  protected abstract run(from: number, to: number, deadline: number, filed: boolean): number;

  configure(rules: readonly Rule[]): void {
    this.board.configure(rules);
  }

  advance(from: number, to: number, deadline: number): number {
    const filed = this.board.open();
    if (filed) this.board.checkForJam(from);
    if (this.board.idleSince !== undefined) return to;
    const reached = this.run(from, to, deadline, filed);
    this.board.publish();
    return reached;
  }

  effort(): Effort {
    return { work: this.board.events, unit: 'events', path: this.path, threads: this.board.kernel.threads };
  }

  idleSince(): number | undefined {
    return this.board.idleSince;
  }

  save(): SavedBoard | null {
    return this.board.save();
  }

  restore(saved: SavedBoard | null): void {
    this.board.restore(saved);
  }

  close(): void {
    this.board.kernel.close();
  }
}
