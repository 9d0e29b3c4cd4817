// The order in which a thread takes its tiles through the phases of a job.
//
// The result is that of doing each phase on all tiles before the next. But a tile depends only on those within its
// reach, so it can go through several phases while it is still in the cache, each phase one reach behind the last.
// With tiles across and phases up, a thread does its ridge alone, meets the others, then fills the valley between its
// ridge and the next:
//
//     v v R R R R v v | v v R R R R v v
//     v R R R R R R v | v R R R R R R v
//     R R R R R R R R | R R R R R R R R

/** Tiles that a ridge keeps in use at once. They should fit in a core's own cache. */
const TILES_IN_CACHE = 24;

export interface Order {
  readonly phases: number;
  /** They form a ring. Within one phase they must be independent. */
  readonly tiles: number;
  /** Tiles further apart than this never touch the same data. */
  readonly reach: number;
}

export interface Share {
  readonly thread: number;
  readonly threads: number;
  run(phase: number, tile: number): void;
  /** Returns when all threads have called it. */
  meet(): void;
}

export function runInWaves({ phases, tiles, reach }: Order, { thread, threads, run, meet }: Share): void {
  const first = Math.floor((tiles * thread) / threads);
  const end = Math.floor((tiles * (thread + 1)) / threads);
  const tallest = 1 + Math.floor(Math.min(Math.floor(tiles / threads) / 2, TILES_IN_CACHE) / reach);
  for (let base = 0; base < phases; base += tallest) {
    const height = Math.min(tallest, phases - base);
    for (let front = first; front < end; front++) {
      for (let level = 0; level < height && front - 2 * level * reach >= first; level++) {
        run(base + level, front - level * reach);
      }
    }
    meet();
    for (let level = 1; level < height; level++) {
      for (let tile = end - level * reach; tile < end + level * reach; tile++) run(base + level, tile % tiles);
    }
    if (height > 1) meet();
  }
}
