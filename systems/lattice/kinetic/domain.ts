import type { Records } from '../../../engine/parallel/kernels.js';
import { WARM_UP_BYTES } from '../../../engine/random/layout.js';
import type { SharedMemory } from '../../../engine/world/memory.js';
import { Events, type Journal } from '../../reactions/journal.js';
import { Logged } from '../../reactions/journal-layout.js';
import { Dealt, Domain, EVENTS_AHEAD, MAX_CLASSES, PAGE_BITS } from './layout.js';

const PAGE = 2 ** PAGE_BITS;

export interface SavedDomain {
  /** The words of its seed, its count of events drawn, and its time. */
  readonly clock: Int32Array;
  /** The order within a list is the work of history, and decides which site a random number picks. */
  readonly lists: readonly Int32Array[];
}

/** A range of sites with its lists, as seen from outside the kernel. */
export class DomainRecord {
  private readonly pagesPerClass: number;
  private readonly pages: Uint32Array;
  private readonly pool: Int32Array;
  private readonly free: Uint32Array;
  private readonly log: Events;

  /** @param at Its position in `records`. */
  constructor(
    private readonly records: Records,
    private readonly at: number,
    readonly firstSite: number,
    readonly endSite: number,
    memory: SharedMemory,
  ) {
    this.pagesPerClass = Math.ceil((endSite - firstSite) / PAGE);
    this.pages = memory.allocate('uint32', MAX_CLASSES * this.pagesPerClass);
    this.free = memory.allocate('uint32', this.pagesPerClass + MAX_CLASSES);
    this.pool = memory.allocate('int32', this.free.length * PAGE);
    this.log = new Events(memory);
    records.words[at + Domain.Dealt] =
      memory.allocate('uint8', WARM_UP_BYTES + 4 * EVENTS_AHEAD * Dealt.Words).byteOffset + WARM_UP_BYTES;
    const { byteOffset, byteLength } = this.log.words;
    records.words.set([firstSite, endSite - firstSite], at + Domain.FirstSite);
    records.words.set([this.pages.byteOffset, this.pagesPerClass], at + Domain.Pages);
    records.words.set([byteOffset, byteOffset + byteLength], at + Domain.Log);
  }

  get address(): number {
    return this.records.addressOf(this.at);
  }

  get time(): number {
    return this.records.real(this.at + Domain.Time);
  }

  get drawn(): number {
    return this.records.real(this.at + Domain.Drawn);
  }

  get events(): number {
    return this.records.real(this.at + Domain.Events);
  }

  /** Whether no site in it can start a move. */
  get isEmpty(): boolean {
    return this.counts.every((count) => count === 0);
  }

  /** Hands the logged events to the journal. Returns whether the log was full, in which case the domain has paused. */
  drain(journal: Journal): boolean {
    const { log, records, at } = this;
    log.end = ((records.words[at + Domain.Log] >>> 0) - log.words.byteOffset) / 4;
    const wasFull = log.end + EVENTS_AHEAD * Logged.Words > log.words.length;
    records.words[at + Domain.Log] = log.words.byteOffset;
    journal.deliver(log);
    return wasFull;
  }

  save(): SavedDomain {
    const listOf = (count: number, group: number): Int32Array => {
      const list = new Int32Array(count);
      for (let slot = 0; slot < count; slot += PAGE) {
        const start = (this.pages[group * this.pagesPerClass + slot / PAGE] - this.pool.byteOffset) / 4;
        list.set(this.pool.subarray(start, start + Math.min(PAGE, count - slot)), slot);
      }
      return list;
    };
    const counts = [...this.counts];
    const lists = counts.slice(0, counts.findLastIndex(Boolean) + 1).map(listOf);
    return { clock: this.records.words.slice(this.at, this.at + Domain.Events), lists };
  }

  /** Takes up these lists, and writes each listed site's slot into `sites`. */
  load({ clock, lists }: SavedDomain, sites: Int32Array): void {
    const { pool, free, records, at } = this;
    records.words.set(clock, at);
    this.counts.fill(0);
    let used = 0;
    for (const [group, list] of lists.entries()) {
      this.counts[group] = list.length;
      pool.set(list, used * PAGE);
      for (let slot = 0; slot < list.length; slot++) sites[2 * list[slot] + 1] = slot;
      for (let page = 0; page * PAGE < list.length; page++)
        this.pages[group * this.pagesPerClass + page] = pool.byteOffset + 4 * PAGE * used++;
    }
    for (let page = used; page < free.length; page++) free[free.length - 1 - page] = pool.byteOffset + 4 * PAGE * page;
    records.words[at + Domain.FreePages] = free.byteOffset + 4 * (free.length - used);
  }

  private get counts(): Int32Array {
    return this.records.words.subarray(this.at + Domain.Counts, this.at + Domain.Counts + MAX_CLASSES);
  }
}
