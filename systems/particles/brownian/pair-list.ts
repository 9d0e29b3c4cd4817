import { Records } from '../../../engine/parallel/kernels.js';
import type { Box } from '../../../engine/space/box.js';
import { CellRecord, GrowingRecord } from '../../../engine/space/cells.js';
import { ANY } from '../../../engine/space/neighbour-search.js';
import type { SharedMemory } from '../../../engine/world/memory.js';
import { Kind, Law, MOST_SPECIES } from '../layout.js';
import type { PairWatch } from '../watchers.js';
import { List } from './layout.js';

/** How much nearer two particles may well come before the next sort, as a share of the skin. */
const USUAL_APPROACH = 0.2;

/** A `List`, with its cells. It serves a law or a watch. */
export class ListRecord extends GrowingRecord {
  private readonly cells: CellRecord;
  private readonly watchLaw: Records;
  private ranks = 0;

  constructor(memory: SharedMemory, box: Box) {
    super(memory, List.Words, []);
    this.cells = new CellRecord(memory, box);
    this.words[List.Cells] = this.cells.addressOf();
    this.watchLaw = Records.allocate(memory, Law.Words);
    this.watchLaw.words[Law.Kind] = Kind.Watch;
    this.watchLaw.words.fill(ANY, Law.Partners, Law.Partners + MOST_SPECIES);
  }

  /** For the particles whose marks, at this address, meet the mask. */
  serve(law: number, marks: number, mask: number, cutoff: number, skin: number, particles: number): void {
    this.cells.divide(cutoff + skin, particles);
    this.words[List.Law] = law;
    this.words[List.Marks] = marks;
    this.words[List.Mask] = mask;
    this.singles[List.Reach] = cutoff + skin;
    this.singles[List.Seldom] = (cutoff + USUAL_APPROACH * skin) ** 2;
  }

  serveWatch({ radius, rank, met }: PairWatch, skin: number): void {
    if (this.reserve(rank.length)) this.ranks = this.memory.allocate('int32', this.capacity).byteOffset;
    this.serve(this.watchLaw.addressOf(), this.ranks, ANY, radius, skin, rank.length);
    this.watchLaw.singles[Law.CutoffSquared] = Math.fround(radius) * Math.fround(radius);
    this.words[List.RankColumn] = rank.byteOffset;
    this.words[List.Met] = met.byteOffset;
  }
}
