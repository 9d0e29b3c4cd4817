import { kernelFunctions } from '../parallel/kernels.js';
import type { SharedMemory } from '../world/memory.js';
import type { Box } from './box.js';
import { CellRecord, FoundRecord, type PointColumns, PointRecord } from './cells.js';
import type { Triple } from './geometry.js';
import { Cells } from './layout.js';

interface Kernel {
  sortAll(cells: number, points: number): void;
  update(cells: number, points: number, entry: number, point: number): void;
  around(
    cells: number,
    points: number,
    found: number,
    ...query: [...Triple, radius: number, mask: number, except: number]
  ): number;
}

/** A mask that every label meets. */
export const ANY = -1;

/**
 * Finds the points near a place in a box. Their order follows from the columns and the calls since the last `sort`, and
 * from nothing else. Distances are in single precision.
 */
export class NeighbourSearch {
  readonly points: PointRecord;
  readonly cells: CellRecord;
  readonly found: FoundRecord;
  private readonly kernel: Kernel;
  private usualRadius = 0;
  private known = 0;

  constructor(
    box: Box,
    private readonly columns: PointColumns,
    memory: SharedMemory,
  ) {
    this.points = new PointRecord(memory, box);
    this.cells = new CellRecord(memory, box);
    this.found = new FoundRecord(memory);
    this.kernel = kernelFunctions('engine/space', memory);
  }

  /**
   * Takes up the columns afresh.
   * @param usualRadius Searches are fastest at about this radius.
   * @param slack How far, along an axis, a point may move before the next sort.
   */
  sort(usualRadius: number, slack = 0): void {
    const { points, cells, columns } = this;
    this.usualRadius = usualRadius;
    this.known = columns.x.length;
    points.follow(columns);
    cells.divide(usualRadius + slack, this.known);
    cells.singles[Cells.Slack] = slack;
    this.found.reserve(cells.capacity);
    this.kernel.sortAll(cells.addressOf(), points.addressOf());
    cells.entryOf.fill(-1, this.known);
  }

  /** Takes up a point that has moved within the slack, changed its label, or newly appeared anywhere. */
  update(point: number): void {
    const { cells, columns } = this;
    const { words } = cells;
    // Every search tests all the latecomers, so once there are many it pays to sort again.
    const latecomers = words[Cells.Count] - words[Cells.Sorted];
    const isNew = point >= cells.capacity || cells.entryOf[point] < 0;
    if (
      isNew &&
      (latecomers ** 2 > 16 * this.known || columns.x.length > Math.min(cells.capacity, this.points.capacity))
    ) {
      this.sort(this.usualRadius, cells.singles[Cells.Slack]);
      return;
    }
    if (isNew) cells.entryOf[point] = words[Cells.Count]++;
    this.points.follow(columns);
    this.kernel.update(cells.addressOf(), this.points.addressOf(), cells.entryOf[point], point);
  }

  /**
   * Leaves in `found` the points nearer than the radius whose labels have their bits in the mask, and returns their number.
   * Only the nearest image of each counts.
   */
  around(place: Triple, radius: number, mask = ANY, except = -1): number {
    const { cells, points, found } = this;
    return this.kernel.around(
      cells.addressOf(),
      points.addressOf(),
      found.addressOf(),
      place[0],
      place[1],
      place[2],
      radius,
      mask,
      except,
    );
  }

  /** The same around a point, without the point itself. */
  neighboursOf(point: number, radius: number, mask = ANY): number {
    const { x, y, z } = this.columns;
    return this.around([x[point], y[point], z[point]], radius, mask, point);
  }
}
