import { CellRecord, GrowingRecord, PointRecord } from '../../../engine/space/cells.js';
import { Cells } from '../../../engine/space/layout.js';
import type { SharedMemory } from '../../../engine/world/memory.js';
import type { Crew } from '../crew.js';
import { Stage } from '../layout.js';
import type { ParticleModel } from '../model.js';
import { Motion } from './layout.js';
import { ListRecord } from './pair-list.js';
import { ShareRecord } from './share.js';

const QUADS_PER_PARTICLE = 4;
/** The lists hold while no particle has travelled half the skin. A little of that is kept back for rounding. */
const TRAVEL = 0.499;

/** The `Motion` job: the particles sorted by place, with their neighbour lists. It is made afresh from the world's columns. */
export class WorkingCopy extends GrowingRecord {
  readonly cells: CellRecord;
  private readonly points: PointRecord;
  private readonly shares: ShareRecord[];
  private readonly lists: ListRecord[] = [];

  constructor(
    private readonly model: ParticleModel,
    memory: SharedMemory,
    private readonly crew: Crew,
  ) {
    super(memory, Motion.Words, [
      Motion.Ids,
      Motion.Ids + 1,
      Motion.Axes,
      Motion.Axes + 1,
      Motion.Axes + 2,
      Motion.Spreads,
    ]);
    this.points = new PointRecord(memory, model.box);
    this.cells = new CellRecord(memory, model.box);
    this.shares = Array.from({ length: crew.threads }, () => new ShareRecord(memory));
    this.words[Motion.Shares] = this.addressesOf(this.shares);
    this.words.set(
      model.box.walled.map((walled) => -Number(walled)),
      Motion.Walls,
    );
  }

  /** Takes up the world's particles, laws and watches as they are now. */
  load(skin: number): void {
    const { model, crew, words, points, cells } = this;
    const { count, particle, interactions, watchers, field } = model;
    const { laws } = interactions;
    const listCount = laws.length + watchers.pairs.length;
    if (this.reserve(count)) this.replace(Motion.Positions, 4 * (this.capacity + 4));
    points.follow(particle);
    cells.divide(interactions.range + skin, count);
    crew.brief(this, points, cells);
    for (const share of this.shares)
      share.prepare(count, listCount && Math.ceil((QUADS_PER_PARTICLE * count) / crew.threads), listCount);

    if (listCount > this.lists.length) {
      while (listCount > this.lists.length) this.lists.push(new ListRecord(this.memory, model.box));
      words[Motion.Lists] = this.addressesOf(this.lists);
    }
    for (const [law, { potential, partners }] of laws.entries()) {
      const members = partners.reduce((mask, each) => mask | each);
      this.lists[law].serve(field.lawAddress(law), cells.words[Cells.Bits], members, potential.cutoff, skin, count);
    }
    for (const [nth, watch] of watchers.pairs.entries()) this.lists[laws.length + nth].serveWatch(watch, skin);
    words[Motion.ListCount] = listCount;
    words[Motion.IdColumn] = particle.id.byteOffset;
    this.singles[Motion.LongestTravel] = (TRAVEL * skin) ** 2;
    this.sort(Stage.Read);
  }

  /** Writes the positions to the world's columns. */
  store(): void {
    this.crew.run(this, Stage.Store);
  }

  /** Sorts the particles again and renews the lists, once some have travelled too far. */
  renew(): void {
    this.sort(Stage.Store);
  }

  private sort(first: Stage): void {
    this.crew.run(this, first, Stage.List);
    while (this.shares.filter((share) => share.growIfFull()).length > 0) this.crew.run(this, Stage.List);
    this.words[Motion.Stale] = 0;
  }

  private addressesOf(records: readonly GrowingRecord[]): number {
    return this.memory.store(
      'int32',
      records.map((record) => record.addressOf()),
    ).byteOffset;
  }
}
