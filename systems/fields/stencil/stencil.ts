import { availableParallelism } from 'node:os';
import { loadKernel, Records } from '../../../engine/parallel/kernels.js';
import { ThreadedKernel } from '../../../engine/parallel/threaded-kernel.js';
import type { Grid } from '../../../engine/space/grid.js';
import type { SharedMemory } from '../../../engine/world/memory.js';
import { Stencil } from './layout.js';

const SIDES = [-1, 1] as const;
const CELLS_IN_TILE = 1024;
/** With fewer for each, threads spend their time waiting. */
const CELLS_FOR_A_THREAD = 8192;

/** A kernel that goes over a grid row by row. A tile is some whole rows or a layer, so it touches only the tiles beside it. */
export class ThreadedStencil {
  readonly job: Records;
  readonly tiles: number;
  private readonly kernel: ThreadedKernel;

  /** @param words Of the job, with the kernel's own. */
  constructor(folder: string, words: number, grid: Grid, memory: SharedMemory, threads?: number) {
    const [width, height, depth] = grid.counts;
    const rowsInTile = depth > 1 ? height : Math.ceil(CELLS_IN_TILE / width);
    this.tiles = Math.ceil((height * depth) / rowsInTile);
    const beside = memory.allocate('uint32', 4 * height * depth);
    for (let row = 0; row < height * depth; row++) {
      const [y, z] = [row % height, Math.floor(row / height)];
      const rows = [
        ...SIDES.map((side) => grid.beside(1, y, side) + height * z),
        ...SIDES.map((side) => y + height * grid.beside(2, z, side)),
      ];
      beside.set(
        rows.map((other) => 8 * width * other),
        4 * row,
      );
    }
    this.job = Records.allocate(memory, words);
    for (const [axis, spacing] of grid.spacing.entries()) this.job.setReal(Stencil.WeightX + 2 * axis, spacing ** -2);
    this.job.words.set(
      [width, height * depth, rowsInTile, grid.beside(0, 0, -1), grid.beside(0, width - 1, 1), beside.byteOffset],
      Stencil.Width,
    );
    const helpful = Math.min(availableParallelism(), Math.ceil(grid.cells / CELLS_FOR_A_THREAD));
    this.kernel = new ThreadedKernel(loadKernel(folder), memory, Math.min(threads ?? helpful, this.tiles));
  }

  get threads(): number {
    return this.kernel.threads;
  }

  run(phases: number): void {
    this.kernel.run(this.job.addressOf(), { phases, tiles: this.tiles, reach: 1 });
  }

  close(): void {
    this.kernel.close();
  }
}
