import { Records } from '../../engine/parallel/kernels.js';
import type { SharedMemory } from '../../engine/world/memory.js';
import { Logged } from './journal-layout.js';

const EVENTS_AT_ONCE = 1024;

/** Consecutive events, as `Logged` records in shared memory. */
export class Events extends Records {
  /** The end of the records, in words. */
  end = 0;

  constructor(memory: SharedMemory) {
    super(memory.allocate('float64', (EVENTS_AT_ONCE * Logged.Words) / 2));
  }
}

/** An observer that needs every event, and not only the states. Nothing it does may depend on how events are grouped. */
export interface Listener {
  readonly listening: boolean;
  hear(events: Events): void;
}

export interface Pathway {
  readonly name: string;
  /** `undirected` moves, such as hops, are not told apart from their reverses. */
  readonly kind: 'directed' | 'undirected' | 'one-way';
}

export function packChange(before: number, after: number, partnerBefore = 0, partnerAfter = 0): number {
  return before | (after << 8) | (partnerBefore << 16) | (partnerAfter << 24);
}

/**
 * How every method tells observers what it did. Events are written down only while someone listens, which never changes
 * the trajectory, and are all delivered before the batch ends.
 */
export class Journal {
  readonly pathways: Pathway[] = [];
  readonly listeners: Listener[] = [];
  /** By `Logged.Way`: the chemical work that such an event takes in. */
  drives: Float64Array = new Float64Array(0);
  /** Whether a rule without a reverse is switched on. */
  irreversible = false;
  /** Whether the present batch is to be written down. */
  wanted = false;
  private readonly pending: Events;

  constructor(private readonly memory: SharedMemory) {
    this.pending = new Events(memory);
  }

  /** Returns the new pathway's number. */
  declare(name: string, kind: Pathway['kind']): number {
    return this.pathways.push({ name, kind }) - 1;
  }

  /** Takes up the rules that are switched on. */
  configure(rules: readonly { pathway: number; drive?: number }[]): void {
    if (this.drives.length === 0) this.drives = this.memory.allocate('float64', 2 * this.pathways.length);
    for (const { pathway, drive = 0 } of rules) this.drives.set([drive, 0 - drive], 2 * pathway);
    this.irreversible = rules.some(({ pathway }) => this.pathways[pathway].kind === 'one-way');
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
    pending.setReal(end + Logged.Energy, energy);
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
