import { GrowingRecord } from '../../../engine/space/cells.js';
import type { SharedMemory } from '../../../engine/world/memory.js';
import { BATCH } from '../layout.js';
import { Close, Piece, QUAD_BYTES, QUADS_AT_ONCE, Share } from './layout.js';

/** One thread's `Share`, with its arrays. */
export class ShareRecord extends GrowingRecord {
  private quads = 0;
  private lists = 0;

  constructor(memory: SharedMemory) {
    super(memory, Share.Words, []);
    this.replace(Share.Noise, 4 * BATCH);
    this.replace(Share.Close, QUADS_AT_ONCE * Close.Words);
  }

  /** Makes room for so many particles, quads and lists. */
  prepare(particles: number, quads: number, lists: number): void {
    if (this.reserve(particles + BATCH)) {
      this.replace(Share.Forces, 4 * this.capacity);
      this.replace(Share.Touched, Math.ceil(this.capacity / BATCH));
    }
    if (quads <= this.quads && lists <= this.lists) return;
    this.lists = lists;
    this.makeRoom(quads > this.quads ? Math.max(quads, 2 * this.quads) : this.quads);
  }

  /** Makes more room if the lists did not fit, and returns whether it had to. */
  growIfFull(): boolean {
    if (!this.words[Share.Full]) return false;
    this.makeRoom(2 * this.quads + 64);
    return true;
  }

  private makeRoom(quads: number): void {
    this.quads = quads;
    this.replace(Share.Quads, (quads * QUAD_BYTES) / 4);
    this.replace(Share.Pieces, Piece.Words * (Math.ceil(quads / QUADS_AT_ONCE) + this.lists));
    this.words[Share.Limit] = this.words[Share.Quads] + quads * QUAD_BYTES;
  }
}
