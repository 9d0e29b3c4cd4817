import { address, word } from '../../../../engine/parallel/kernel/records';
import { Job, Pass, PassKind, Scratch } from '../layout';
import { evaporate } from './evaporate';
import { attemptMoves } from './moves';
import { rowEntry } from './places';
import { packRow, unpackRow } from './rows';
import { slice, unslice } from './sliced/planes';
import { attemptSliced } from './sliced/swaps';

/** Does one pass of the job on one tile, which is a group of whole rows. */
export function runPhase(job: usize, phase: i32, tile: i32, thread: i32): void {
  const pass = address(job, Job.Passes) + 4 * Pass.Words * phase;
  const scratch = address(job, Job.Scratch) + 4 * Scratch.Words * thread;
  const kind = word(pass, Pass.Kind);
  const firstRow = tile * word(job, Job.RowsPerTile);
  const endRow = min(firstRow + word(job, Job.RowsPerTile), word(job, Job.SizeY) * word(job, Job.SizeZ));
  const isSliced = word(job, Job.Strips) > 1;
  if (kind === PassKind.Evaporate) evaporate(job, pass, tile, firstRow, endRow);
  else if (kind !== PassKind.Moves)
    for (let row = firstRow; row < endRow; row++) copyRow(job, kind === PassKind.Pack, row, scratch);
  else if (isSliced) attemptSliced(job, pass, tile, firstRow, endRow, scratch);
  else attemptMoves(job, pass, tile, firstRow, endRow, scratch);
}

/** From the world's column into the working copy, or back. */
function copyRow(job: usize, inwards: bool, row: i32, scratch: usize): void {
  if (word(job, Job.Strips) > 1) {
    if (inwards) slice(job, row, address(scratch, Scratch.RandomBytes));
    else unslice(job, row, address(scratch, Scratch.RandomBytes));
    return;
  }
  const sites = address(job, Job.Species) + row * word(job, Job.SizeX);
  if (inwards) packRow(job, sites, load<usize>(rowEntry(job, row)));
  else unpackRow(job, sites, load<usize>(rowEntry(job, row)));
}
