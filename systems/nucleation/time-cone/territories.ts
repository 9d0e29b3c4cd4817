import type { Triple } from '../../../engine/space/geometry.js';
import type { Grid } from '../../../engine/space/grid.js';

export interface Nucleus {
  readonly position: Triple;
  /** The growth distance at its birth. */
  readonly delay: number;
}

/** Which nucleus reaches each cell's centre first, and at what growth distance. All fronts have one speed, so this is known from their births. */
export class Territories {
  readonly nuclei: Nucleus[] = [];
  readonly arrivals: Float64Array;
  /** Places among the nuclei, from 1. */
  readonly owners: Int32Array;
  /** The furthest that a point is from its cell's centre. */
  private readonly slack: number;
  private readonly lastVisitor: Int32Array;

  constructor(private readonly grid: Grid) {
    this.arrivals = new Float64Array(grid.cells).fill(Number.POSITIVE_INFINITY);
    this.owners = new Int32Array(grid.cells);
    this.lastVisitor = new Int32Array(grid.cells);
    this.slack = Math.sqrt(grid.spacing.reduce((sum, spacing) => sum + spacing * spacing, 0)) / 2;
  }

  /** Whether a front has passed its place before its birth. The cell decides, unless a front is near. */
  isCovered({ position, delay }: Nucleus): boolean {
    const lead = delay - this.arrivals[this.grid.cellAt(position)];
    if (Math.abs(lead) > this.slack) return lead > 0;
    return this.nuclei.some((other) => other.delay + this.grid.distance(other.position, position) <= delay);
  }

  /**
   * Floods outwards from a new nucleus. It wins every point on the straight way to a cell that it wins, so it is at most twice
   * the slack behind at the centres of the cells on that way, and the flood need not pass any others.
   */
  add(nucleus: Nucleus): void {
    const { grid, arrivals, owners, lastVisitor } = this;
    const owner = this.nuclei.push(nucleus);
    const queue = [grid.cellAt(nucleus.position)];
    const around = new Int32Array(grid.lattice.steps.length);
    lastVisitor[queue[0]] = owner;
    for (const cell of queue) {
      const arrival = nucleus.delay + grid.distance(nucleus.position, grid.positionOf(cell));
      if (arrival > arrivals[cell] + 2 * this.slack) continue;
      if (arrival < arrivals[cell]) [arrivals[cell], owners[cell]] = [arrival, owner];
      for (const next of grid.lattice.neighbours(cell, around)) {
        if (next < 0 || lastVisitor[next] === owner) continue;
        lastVisitor[next] = owner;
        queue.push(next);
      }
    }
  }
}
