// The entry point of a worker thread: it takes part in its team's jobs until the barrier is broken.
import { type MessagePort, workerData } from 'node:worker_threads';
import { messageOf } from '../errors.js';
import { Barrier, BrokenBarrierError } from './barrier.js';
import { Member, type Team } from './team.js';

const { team, thread, failures } = workerData as { team: Team; thread: number; failures: MessagePort };

try {
  const member = new Member(team, thread);
  for (;;) member.work();
} catch (error) {
  if (!(error instanceof BrokenBarrierError)) failures.postMessage(messageOf(error));
} finally {
  new Barrier(team.barrier, team.threads).break();
}
