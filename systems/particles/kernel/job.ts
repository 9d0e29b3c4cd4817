import { address, word } from '../../../engine/parallel/kernel/records';
import { Motion } from '../brownian/layout';
import { Job } from '../layout';

/** Where a thread's part of so many things starts. The next thread's start is its end. */
export function startOf(job: usize, thread: i32, count: i32): i32 {
  return <i32>((<i64>count * thread) / word(job, Job.Threads));
}

export function foundOf(job: usize, thread: i32): usize {
  return address(address(job, Job.Found), thread);
}

/** The `Share` of a thread, or of the one so many after it. */
export function shareOf(job: usize, thread: i32, after: i32 = 0): usize {
  return address(address(job, Motion.Shares), (thread + after) % word(job, Job.Threads));
}
