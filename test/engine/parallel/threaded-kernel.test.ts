import asc from 'assemblyscript/asc';
import { expect, test } from 'vitest';
import { Barrier, BrokenBarrierError } from '../../../engine/parallel/barrier.js';
import { ThreadedKernel } from '../../../engine/parallel/threaded-kernel.js';
import { SharedMemory } from '../../../engine/world/memory.js';

// Counts each tile's visits. With the job at address 0, thread 1 traps.
const SOURCE = `
  export function runPhase(job: usize, phase: i32, tile: i32, thread: i32): void {
    if (job == 0 && thread == 1) unreachable();
    store<i32>(job + 4 * tile, load<i32>(job + 4 * tile) + 1);
  }`;
const options = { runtime: 'stub', enable: ['threads'], importMemory: true, sharedMemory: true, maximumMemory: 65536 };
const module = new WebAssembly.Module((await asc.compileString(SOURCE, options)).binary);

test('more threads than cores do every tile of every phase once', () => {
  const memory = new SharedMemory();
  const visits = memory.allocate('int32', 300);
  const kernel = new ThreadedKernel(module, memory, 8);
  for (let job = 0; job < 20; job++) kernel.run(visits.byteOffset, { phases: 25, tiles: 300, reach: 1 });
  kernel.close();
  expect([...visits]).toEqual(Array(300).fill(500));
});

test('a worker that fails is reported, and nothing hangs', () => {
  const kernel = new ThreadedKernel(module, new SharedMemory(), 3);
  expect(() => kernel.run(0, { phases: 5, tiles: 3, reach: 1 })).toThrow('A worker thread failed: unreachable');
});

test('a barrier gives up on a thread that never comes', () => {
  expect(() => new Barrier(Barrier.allocate(), 2).wait((seconds) => seconds > 0.2)).toThrow(BrokenBarrierError);
});
