import { address, word } from '../../../../engine/parallel/kernel/records';
import { Job, Pass, PassKind, Scratch } from '../layout';
import { evaporate } from './evaporate';
import { attemptMoves } from './moves';
import { packRow, unpackRow } from './rows';

/** Does one pass of the job on one tile, which is a group of whole rows. */
export function runPhase(job: usize, phase: i32, tile: i32, thread: i32): void {
  const pass = address(job, Job.Passes) + 4 * Pass.Words * phase;
  const scratch = address(job, Job.Scratch) + 4 * Scratch.Words * thread;
  const kind = word(pass, Pass.Kind);
  const firstRow = tile * word(job, Job.RowsPerTile);
  const endRow = min(firstRow + word(job, Job.RowsPerTile), word(job, Job.SizeY) * word(job, Job.SizeZ));
  if (kind === PassKind.Moves) attemptMoves(job, pass, tile, firstRow, endRow, scratch);
  else if (kind === PassKind.Evaporate) evaporate(job, pass, tile, firstRow, endRow);
  else if (kind === PassKind.Pack) for (let row = firstRow; row < endRow; row++) packRow(job, row);
  else for (let row = firstRow; row < endRow; row++) unpackRow(job, row);
}
