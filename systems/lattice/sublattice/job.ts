import { availableParallelism } from 'node:os';
import { loadKernel } from '../../../engine/parallel/kernels.js';
import { ThreadedKernel } from '../../../engine/parallel/threaded-kernel.js';
import { WARM_UP_BYTES } from '../../../engine/random/layout.js';
import type { Random } from '../../../engine/random/random.js';
import { Lattice } from '../../../engine/space/lattice.js';
import type { SharedMemory } from '../../../engine/world/memory.js';
import type { Energies } from '../energies.js';
import type { LatticeModel } from '../model.js';
import {
  ATTEMPT_PROBABILITY,
  Job,
  MAX_RUNS,
  MOST_DIGITS,
  Pass,
  PassKind,
  ROW_ENTRY_BYTES,
  RUN_LIST_WORDS,
  Scratch,
  SLICED_ATTEMPT_PROBABILITY,
  Ties,
  UNDECIDED_ENTRY_BYTES,
} from './layout.js';
import type { MovePattern } from './patterns.js';
import { WorkingCopy } from './working-copy.js';

/** Large enough that seeding a tile costs little, and small enough that its working data stays in the cache. */
const SITES_PER_TILE = 2 ** 15;
const SLICED_BYTES_PER_TILE = 2 ** 13;
/** With fewer, a thread would spend much of its time at the barrier. */
const SITES_PER_THREAD = 2 ** 19;
const QUEUE_LENGTH = 256;

/** The kernel with its records in memory, and a queue of passes for it. */
export class KernelJob {
  /** The lattice, or if the copy is sliced, one of its strips. */
  readonly geometry: Lattice;
  readonly copy: WorkingCopy;
  readonly kernel: ThreadedKernel;
  private readonly record: Int32Array;
  private readonly passes: Int32Array;
  private readonly contacts: Float64Array;
  private readonly siteEnergies: Float64Array;
  private readonly tiles: number;
  private readonly reach: number;
  private queued = 0;

  constructor(
    { geometry: whole, site, energies }: LatticeModel,
    readonly strips: number,
    memory: SharedMemory,
    private readonly random: Random,
    askedThreads?: number,
  ) {
    const isSliced = strips > 1;
    const geometry = isSliced ? new Lattice(whole.kind, [whole.size[0], whole.size[1] / strips, 1]) : whole;
    const [sizeX, sizeY, sizeZ] = geometry.size;
    const rowsPerTile = Math.min(
      sizeY * sizeZ,
      2 * Math.ceil((isSliced ? SLICED_BYTES_PER_TILE : SITES_PER_TILE) / sizeX / 2),
    );
    const helpfulThreads = Math.min(availableParallelism(), Math.ceil(whole.sites / SITES_PER_THREAD));
    this.tiles = Math.ceil((sizeY * sizeZ) / rowsPerTile);
    // Anchors interact over two rows, or in three dimensions over at most three layers. The last tile may be short.
    const rowsOfReach = geometry.dimensions === 3 ? 3 * sizeY : 2;
    this.reach = Math.ceil(rowsOfReach / rowsPerTile) + Math.sign((sizeY * sizeZ) % rowsPerTile);
    const threads = Math.min(askedThreads ?? helpfulThreads, this.tiles);
    this.geometry = geometry;
    this.copy = new WorkingCopy(geometry, isSliced, memory);
    this.passes = memory.allocate('int32', QUEUE_LENGTH * Pass.Words);
    this.contacts = memory.allocate('float64', energies.contact.length);
    this.siteEnergies = memory.allocate('float64', energies.site.length);
    const mask = memory.allocate('uint8', this.copy.quarterBytes + 16).fill(0xff, 0, this.copy.quarterBytes);

    const record = memory.allocate('int32', Job.Words);
    record.set(geometry.size, Job.SizeX);
    record[Job.PeriodicX] = Number(!geometry.walled[0]);
    record[Job.Strips] = strips;
    record[Job.RowsPerTile] = rowsPerTile;
    record[Job.Species] = site.species.byteOffset;
    record[Job.RowTable] = this.copy.rowTable;
    record[Job.RowTableLayer] = this.copy.rowTableLayer;
    record[Job.QuarterBytes] = this.copy.quarterBytes;
    record[Job.Contacts] = this.contacts.byteOffset;
    record[Job.SiteEnergies] = this.siteEnergies.byteOffset;
    record[Job.EndOfMask] = mask.byteOffset + this.copy.quarterBytes;
    record[Job.Scratch] = allocateScratch(memory, threads, rowsPerTile, sizeX, isSliced);
    record[Job.Passes] = this.passes.byteOffset;
    this.record = record;
    this.kernel = new ThreadedKernel(loadKernel('systems/lattice/sublattice'), memory, threads);
  }

  setEnergies({ beta, contact, site }: Energies): void {
    this.contacts.set(contact.map((energy) => beta * energy));
    this.siteEnergies.set(site.map((energy) => beta * energy));
  }

  /** The moves that a pass of this pattern attempts. */
  attemptsOf({ anchors }: MovePattern): number {
    return anchors.count * (this.strips > 1 ? this.strips * SLICED_ATTEMPT_PROBABILITY : ATTEMPT_PROBABILITY);
  }

  /** Queues a copy between the world's column and the working copy. */
  queueCopy(kind: PassKind.Pack | PassKind.Unpack): void {
    this.queue(kind);
  }

  /** Queues a pass of moves, with its anchors laid at a random origin. */
  queueMoves({ address, anchors }: MovePattern): void {
    const { passes, random } = this;
    const pass = this.queueRandom(PassKind.Moves, address);
    const originX = random.below(anchors.origins[0]);
    passes[pass + Pass.OriginY] = random.below(anchors.origins[1]);
    passes[pass + Pass.OriginZ] = random.below(anchors.origins[2]);
    for (let stagger = 0; stagger < 2; stagger++) {
      let word = pass + Pass.Runs + stagger * RUN_LIST_WORDS;
      for (const run of anchors.runs(originX, stagger)) {
        passes[word++] = run[0];
        passes[word++] = run[1];
      }
      passes[word + 1] = 0;
    }
  }

  /** Queues a sweep's evaporation by the `Evaporation` record at this address. */
  queueEvaporation(address: number): void {
    this.queueRandom(PassKind.Evaporate, address);
  }

  /** Carries out the queued passes. */
  flush(): void {
    if (this.queued === 0) return;
    this.kernel.run(this.record.byteOffset, { phases: this.queued, tiles: this.tiles, reach: this.reach });
    this.queued = 0;
  }

  /** Returns the position of the pass's record. */
  private queue(kind: PassKind): number {
    if (this.queued === QUEUE_LENGTH) this.flush();
    const pass = Pass.Words * this.queued++;
    this.passes[pass + Pass.Kind] = kind;
    return pass;
  }

  private queueRandom(kind: PassKind, subject: number): number {
    const pass = this.queue(kind);
    this.passes[pass + Pass.Subject] = subject;
    for (let word = 0; word < 4; word++) this.passes[pass + Pass.Seed + word] = this.random.bits();
    return pass;
  }
}

/** Returns the address of the threads' `Scratch` records. */
function allocateScratch(
  memory: SharedMemory,
  threads: number,
  rows: number,
  sizeX: number,
  isSliced: boolean,
): number {
  const anchorsInRow = Math.ceil(sizeX / 2);
  const vectorsInRow = Math.ceil(anchorsInRow / 16) + MAX_RUNS;
  const randomBytes = rows * (isSliced ? 16 * (MOST_DIGITS + 1) * vectorsInRow : anchorsInRow);
  const undecidedBytes = rows * vectorsInRow * (isSliced ? 4 * Ties.Words : UNDECIDED_ENTRY_BYTES);
  const records = memory.allocate('int32', threads * Scratch.Words);
  const space = (bytes: number): number => memory.allocate('uint8', bytes).byteOffset;
  for (let record = 0; record < records.length; record += Scratch.Words) {
    // The gather borrows 32 bytes after the list of rows.
    records[record + Scratch.Rows] = space(rows * ROW_ENTRY_BYTES + 32);
    records[record + Scratch.RandomBytes] = space(WARM_UP_BYTES + randomBytes + 32) + WARM_UP_BYTES;
    records[record + Scratch.Undecided] = space(undecidedBytes);
  }
  return records.byteOffset;
}
