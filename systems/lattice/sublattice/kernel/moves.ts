import { address, word } from '../../../../engine/parallel/kernel/records';
import { fillRandomBytes, scalarKey } from '../../../../engine/random/kernel/sfc64';
import { Job, Pass, ROW_ENTRY_BYTES, Scratch } from '../layout';
import { listRows, mendSeam, runList } from './anchor-rows';
import { decide } from './decide';
import { settle } from './settle';

/** One pass of moves over a tile. No move of a pass reads a site that another writes, so their order is free. */
export function attemptMoves(job: usize, pass: usize, tile: i32, firstRow: i32, endRow: i32, scratch: usize): void {
  const pattern = address(pass, Pass.Subject);
  const seed = pass + 4 * Pass.Seed;
  const rows = address(scratch, Scratch.Rows);
  const randomBytes = address(scratch, Scratch.RandomBytes);
  const endOfRows = listRows(job, pass, firstRow, endRow, rows);
  const mostAnchors = max(anchorsIn(runList(pass, 0)), anchorsIn(runList(pass, 1)));
  fillRandomBytes(randomBytes, (<i32>(endOfRows - rows) / ROW_ENTRY_BYTES) * mostAnchors, seed, tile);
  const endOfUndecided = decide(job, pattern, scratch, endOfRows);
  settle(job, pattern, address(scratch, Scratch.Undecided), endOfUndecided, randomBytes, scalarKey(seed, tile));
  if (word(job, Job.PeriodicX)) mendSeam(job, pass, rows, endOfRows, 0);
}

function anchorsIn(runs: usize): i32 {
  let anchors = 0;
  for (let run = runs; word(run, 1) > 0; run += 8) anchors += word(run, 1);
  return anchors;
}
