import { address, word } from '../../../../engine/parallel/kernel/records';
import { Job, Pattern, STENCIL_SLOTS } from '../layout';

/** The row table's entry for a row, numbered y + sizeY × z. */
export function rowEntry(job: usize, row: i32): usize {
  const z = row / word(job, Job.SizeY);
  const y = row - z * word(job, Job.SizeY);
  return address(job, Job.RowTable) + z * word(job, Job.RowTableLayer) + 4 * y;
}

/** Where x lies within a row of the working copy. */
export function column(job: usize, x: i32): i32 {
  return (x & 3) * word(job, Job.QuarterBytes) + (x >> 2);
}

/** The part of a pattern that places its stencil for an anchor at x. */
export function columnsFor(pattern: usize, x: i32): usize {
  return pattern + 4 * (Pattern.Columns + STENCIL_SLOTS * (x & 3));
}

/** The row that a slot of the stencil lies in. */
export function slotRow(pattern: usize, entry: usize, slot: i32): usize {
  return load<usize>(entry + word(pattern, Pattern.RowSteps + slot));
}

/** The address of a slot of the stencil, less the anchor's x div 4. */
export function slotBase(pattern: usize, entry: usize, columns: usize, slot: i32): usize {
  return inline.always(slotRow(pattern, entry, slot)) + word(columns, slot);
}
