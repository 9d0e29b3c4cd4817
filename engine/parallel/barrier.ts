import { availableParallelism } from 'node:os';

enum Word {
  Arrived = 0,
  Generation = 16,
  Sleepers = 32,
  Broken = 33,
}

/** Looks at the generation before going to sleep: some tens of microseconds, about what waking a thread costs. */
const SPINS = 20_000;
const NAP_MILLISECONDS = 100;

export type Watch = (seconds: number) => boolean;

export class BrokenBarrierError extends Error {}

/** A meeting point for a fixed number of threads. It spins briefly, then sleeps. */
export class Barrier {
  static allocate(): SharedArrayBuffer {
    return new SharedArrayBuffer(192);
  }

  private readonly words: Int32Array;
  private readonly spins: number;

  constructor(
    buffer: SharedArrayBuffer,
    private readonly threads: number,
  ) {
    this.words = new Int32Array(buffer);
    // With more threads than cores, one that spins only keeps the awaited one from running.
    this.spins = threads > availableParallelism() ? 0 : SPINS;
  }

  /**
   * Returns when every thread has called it.
   * @param isHopeless Asked after each nap, with the seconds slept. Time that the whole process spends suspended does not count.
   * @throws BrokenBarrierError If a thread broke the barrier, or the wait is hopeless.
   */
  wait(isHopeless?: Watch): void {
    const { words } = this;
    const generation = Atomics.load(words, Word.Generation);
    if (Atomics.add(words, Word.Arrived, 1) === this.threads - 1) {
      Atomics.store(words, Word.Arrived, 0);
      this.release();
    } else {
      let spins = 0;
      while (spins < this.spins && Atomics.load(words, Word.Generation) === generation) spins++;
      if (spins === this.spins) this.sleep(generation, isHopeless);
    }
    if (this.broken) throw new BrokenBarrierError();
  }

  /** Makes every `wait`, now and later, throw. */
  break(): void {
    Atomics.store(this.words, Word.Broken, 1);
    this.release();
  }

  private get broken(): boolean {
    return Atomics.load(this.words, Word.Broken) === 1;
  }

  private release(): void {
    Atomics.add(this.words, Word.Generation, 1);
    if (Atomics.load(this.words, Word.Sleepers) > 0) Atomics.notify(this.words, Word.Generation);
  }

  private sleep(generation: number, isHopeless?: Watch): void {
    const { words } = this;
    Atomics.add(words, Word.Sleepers, 1);
    for (let naps = 0; !this.broken && Atomics.load(words, Word.Generation) === generation; naps++) {
      if (naps > 0 && isHopeless?.((naps * NAP_MILLISECONDS) / 1000)) this.break();
      else Atomics.wait(words, Word.Generation, generation, NAP_MILLISECONDS);
    }
    Atomics.sub(words, Word.Sleepers, 1);
  }
}
