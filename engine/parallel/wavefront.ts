// The order in which threads take tiles through the phases of a job.
//
// The result is that of doing each phase on all tiles before the next. But a tile depends only on those within its
// reach, so it can go through several phases while it is still in the cache, each phase one reach behind the last.
// With tiles across and phases up, the threads first do the ridges, which are independent, then meet, then fill the
// valleys between them:
//
//     v v R R R R v v | v v R R R R v v
//     v R R R R R R v | v R R R R R R v
//     R R R R R R R R | R R R R R R R R

/** Tiles that a ridge keeps in use at once. They should fit in a core's own cache. */
const TILES_IN_CACHE = 24;
/** With several ridges for each thread, one on a slow core simply takes fewer. */
const RIDGES_PER_THREAD = 8;
const NARROWEST_RIDGE = 8;

export interface Order {
  readonly phases: number;
  /** They form a ring. Within one phase they must be independent. */
  readonly tiles: number;
  /** Tiles further apart than this never touch the same data. */
  readonly reach: number;
}

/** Deals so many independent tasks among the threads, and returns when all threads have done theirs. */
export type Share = (tasks: number, work: (task: number) => void) => void;

export function runInWaves(
  order: Order,
  threads: number,
  share: Share,
  run: (phase: number, tile: number) => void,
): void {
  const { phases, tiles, reach } = order;
  const perThread = Math.min(RIDGES_PER_THREAD, Math.floor(tiles / (threads * reach * NARROWEST_RIDGE)));
  const ridges = threads === 1 ? 1 : threads * Math.max(1, perThread);
  const edge = (ridge: number): number => Math.floor((tiles * ridge) / ridges);
  const tallest = 1 + Math.floor(Math.min(Math.floor(tiles / ridges) / 2, TILES_IN_CACHE) / reach);

  for (let base = 0; base < phases; base += tallest) {
    const height = Math.min(tallest, phases - base);
    share(ridges, (ridge) => {
      for (let first = edge(ridge), front = first; front < edge(ridge + 1); front++) {
        for (let level = 0; level < height && front - 2 * level * reach >= first; level++) {
          run(base + level, front - level * reach);
        }
      }
    });
    if (height === 1) continue;
    share(ridges, (ridge) => {
      for (let level = 1, middle = edge(ridge + 1); level < height; level++) {
        for (let tile = middle - level * reach; tile < middle + level * reach; tile++) run(base + level, tile % tiles);
      }
    });
  }
}
