// What a threaded stencil knows of its grid, in words. A kernel's own job goes on after these. Kernels compile this file too.

export enum Stencil {
  /** The doubles 1/h² along x, y and z. */
  WeightX = 0,
  WeightY = 2,
  WeightZ = 4,
  /** The cells in a row, which lies along x. */
  Width = 6,
  Rows = 7,
  RowsInTile = 8,
  /** The cells of a row that stand for the one before its first, and the one after its last. */
  BeforeFirst = 9,
  AfterLast = 10,
  /** The address of a table with four words for each row: the byte offsets of the rows on both sides along y, and along z. */
  Beside = 11,
  Words = 12,
}
