import { Job, Pass, PassKind, Scratch } from '../layout';
import { evaporate } from './evaporate';
import { attemptMoves } from './moves';
import { address, word } from './records';
import { packRow, unpackRow } from './rows';

/** Does one pass of the job on a thread's tiles. A tile is a group of whole rows. */
export function runPhase(job: usize, phase: i32, firstTile: i32, endTile: i32, thread: i32): void {
  const pass = address(job, Job.Passes) + 4 * Pass.Words * phase;
  const scratch = address(job, Job.Scratch) + 4 * Scratch.Words * thread;
  const kind = word(pass, Pass.Kind);
  const rowsPerTile = word(job, Job.RowsPerTile);
  for (let tile = firstTile; tile < endTile; tile++) {
    const firstRow = tile * rowsPerTile;
    const endRow = min(firstRow + rowsPerTile, word(job, Job.SizeY) * word(job, Job.SizeZ));
    if (kind === PassKind.Moves) attemptMoves(job, pass, tile, firstRow, endRow, scratch);
    else if (kind === PassKind.Evaporate) evaporate(job, pass, tile, firstRow, endRow);
    else if (kind === PassKind.Pack) for (let row = firstRow; row < endRow; row++) packRow(job, row);
    else for (let row = firstRow; row < endRow; row++) unpackRow(job, row);
  }
}
