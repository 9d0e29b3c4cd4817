import { fillQueue } from '../../../engine/parallel/kernel/queue';
import { address, word } from '../../../engine/parallel/kernel/records';
import { readColumns } from '../../../engine/space/kernel/points';
import { sortPoints } from '../../../engine/space/kernel/sort';
import { Points } from '../../../engine/space/layout';
import { Motion, Share } from '../brownian/layout';
import { BATCH, Job, Stage } from '../layout';
import { addForces } from './forces';
import { shareOf, startOf } from './job';
import { fileMembers, listPairs } from './lists';
import { move } from './move';
import { survey } from './survey';
import { prepare, storePositions } from './working-copy';

export { energyAmong } from './potentials';
export { survey };

/** Does one thread's part of one stage of a job. Its tile is its own number. */
export function runPhase(job: usize, phase: i32, _tile: i32, thread: i32): void {
  const stage = word(job, Job.Stage) + phase;
  const points = address(job, Job.Points);
  const count = word(points, Points.Count);
  const batches = (count + BATCH - 1) / BATCH;
  const first = BATCH * startOf(job, thread, batches);
  const end = min(BATCH * startOf(job, thread + 1, batches), count);
  if (stage === Stage.Forces) addForces(job, thread);
  else if (stage === Stage.Move && !word(job, Motion.Overlap)) move(job, thread);
  else if (stage === Stage.Store) storePositions(job, first, end);
  else if (stage === Stage.Read) readColumns(points, first, end);
  else if (stage === Stage.Sort && thread === 0) sortPoints(address(job, Job.Cells), points);
  else if (stage === Stage.Prepare) prepare(job, first, end);
  else if (stage === Stage.File) fileMembers(job, thread);
  else if (stage === Stage.List) listPairs(job, thread);
  else if (stage === Stage.Survey) survey(job, thread, first, end);

  // A queue is filled in the stage before the one that empties it.
  if (stage === Stage.Forces) {
    fillQueue(
      shareOf(job, thread) + 4 * Share.BatchQueue,
      startOf(job, thread, batches),
      startOf(job, thread + 1, batches),
    );
  } else if (stage === Stage.List || stage === Stage.Move) {
    fillQueue(shareOf(job, thread) + 4 * Share.PieceQueue, 0, word(shareOf(job, thread), Share.PieceCount));
  }
}
