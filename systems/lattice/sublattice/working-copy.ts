import { modulo } from '../../../engine/space/geometry.js';
import type { Lattice } from '../../../engine/space/lattice.js';
import type { SharedMemory } from '../../../engine/world/memory.js';
import { FIRST_WALL_CODE } from '../limits.js';

/** A stencil reaches one site back and two ahead on each axis. */
const BEFORE = 1;
const AFTER = 2;
const VECTOR_BYTES = 16;

/**
 * The kernel's copy of the lattice, with each row in four quarters (see `kernel/rows.ts`), and the table through which
 * it finds rows. The table extends past the lattice in y and z, to periodic images or to rows filled with a wall.
 */
export class WorkingCopy {
  readonly quarterBytes: number;
  /** The address of the table's entry for y = z = 0, and the bytes from one z to the next. */
  readonly rowTable: number;
  readonly rowTableLayer: number;

  /** @param isSliced Then the lattice is one strip, its rows have two planes, and those beyond it are ghosts. */
  constructor(lattice: Lattice, isSliced: boolean, memory: SharedMemory) {
    const [sizeX, sizeY, sizeZ] = lattice.size;
    const rows = sizeY * sizeZ;
    // The padding holds the ghosts, and the lanes of a last vector that reach past the end of the row.
    this.quarterBytes = (Math.ceil(sizeX / 4 / VECTOR_BYTES) + 1) * VECTOR_BYTES;
    const rowBytes = (isSliced ? 8 : 4) * this.quarterBytes;
    const wallRows = lattice.walled[1] || lattice.walled[2] ? 4 : 0;
    const bytes = memory.allocate('uint8', (rows + wallRows + (isSliced ? BEFORE + AFTER : 0) + 1) * rowBytes);
    const startOf = (row: number): number => row * rowBytes;

    for (let row = 0; row < wallRows; row++)
      bytes.fill(FIRST_WALL_CODE + 2 + row, startOf(rows + row), startOf(rows + row + 1));
    for (let row = 0; lattice.walled[0] && row < rows; row++) {
      for (const x of [-1, sizeX, sizeX + 1]) bytes[startOf(row) + this.column(x)] = FIRST_WALL_CODE + (x < 0 ? 0 : 1);
    }

    const width = BEFORE + sizeY + AFTER;
    const [firstZ, endZ] = lattice.dimensions === 3 ? [-BEFORE, sizeZ + AFTER] : [0, 1];
    const table = memory.allocate('uint32', width * (endZ - firstZ));
    for (let z = firstZ, entry = 0; z < endZ; z++) {
      for (let y = -BEFORE; y < sizeY + AFTER; y++) {
        const site = lattice.siteAt(0, y, z);
        const row = isSliced ? modulo(y, width) : site >= 0 ? site / sizeX : rows + ~site - 2;
        table[entry++] = bytes.byteOffset + startOf(row);
      }
    }
    this.rowTableLayer = 4 * width;
    this.rowTable = table.byteOffset + 4 * BEFORE - firstZ * this.rowTableLayer;
  }

  /** Where x lies within a row. */
  column(x: number): number {
    return modulo(x, 4) * this.quarterBytes + Math.floor(x / 4);
  }
}
