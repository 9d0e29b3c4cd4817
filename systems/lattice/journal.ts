import { Logged } from './journal-layout.js';

/** Consecutive events, as `Logged` records. */
export class Events {
  readonly words: Int32Array;
  /** The same memory. The record at word w has its ΔE at w / 2. */
  readonly energies: Float64Array;
  /** The end of the records, in words. */
  end = 0;

  constructor(space: Float64Array) {
    this.energies = space;
    this.words = new Int32Array(space.buffer, space.byteOffset, 2 * space.length);
  }
}

/** An observer that needs every event, and not only the states. Nothing it does may depend on how events are grouped. */
export interface Listener {
  readonly listening: boolean;
  hear(events: Events): void;
}

export function packChange(before: number, after: number, partnerBefore = 0, partnerAfter = 0): number {
  return before | (after << 8) | (partnerBefore << 16) | (partnerAfter << 24);
}

/**
 * How every method tells observers what it did. Events are written down only while someone listens, which never changes
 * the trajectory, and are all delivered before the batch ends.
 */
export class Journal {
  readonly pathways: { readonly name: string; readonly oneWay: boolean }[] = [];
  readonly listeners: Listener[] = [];
  /** By `Logged.Way`: the chemical work that such an event takes in. */
  drives = new Float64Array(0);
  /** Whether a rule without a reverse is switched on. */
  irreversible = false;
  /** Whether the present batch is to be written down. */
  wanted = false;
  private readonly pending = new Events(new Float64Array((1024 * Logged.Words) / 2));

  /** Returns the new pathway's number. */
  declare(name: string, oneWay = false): number {
    return this.pathways.push({ name, oneWay }) - 1;
  }

  /** Takes up the rules that are switched on. */
  configure(rules: readonly { pathway: number; drive?: number }[]): void {
    this.drives = new Float64Array(2 * this.pathways.length);
    for (const { pathway, drive = 0 } of rules) this.drives.set([drive, 0 - drive], 2 * pathway);
    this.irreversible = rules.some(({ pathway }) => this.pathways[pathway].oneWay);
  }

  /** Runs one batch of a method. */
  during<Result>(batch: () => Result): Result {
    this.wanted = this.listeners.some(({ listening }) => listening);
    const result = batch();
    this.deliver(this.pending);
    return result;
  }

  add(site: number, partner: number, change: number, way: number, energy: number): void {
    const { pending } = this;
    const { words, end } = pending;
    pending.energies[end >> 1] = energy;
    words[end + Logged.Site] = site;
    words[end + Logged.Partner] = partner;
    words[end + Logged.Change] = change;
    words[end + Logged.Way] = way;
    pending.end += Logged.Words;
    if (pending.end === words.length) this.deliver(pending);
  }

  /** Tells the listeners of these events, and empties the list. */
  deliver(events: Events): void {
    for (const listener of this.listeners) {
      if (events.end > 0 && listener.listening) listener.hear(events);
    }
    events.end = 0;
  }
}
