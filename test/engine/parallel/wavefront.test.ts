import fc from 'fast-check';
import { test } from 'vitest';
import { runInWaves } from '../../../engine/parallel/wavefront.js';

const upTo = (max) => fc.integer({ min: 1, max });

test('every tile does every phase, after all that it depends on and never beside a rival task', () => {
  const property = fc.property(upTo(30), upTo(200), upTo(5), upTo(8), (phases, tiles, reach, askedThreads) => {
    const done = Array(tiles).fill(0);
    let [valid, task, touched] = [true, 0, []];
    const share = (tasks, work) => {
      touched = Array.from({ length: tiles }, () => []);
      for (task = 0; task < tasks; task++) work(task);
    };
    runInWaves({ phases, tiles, reach }, Math.min(askedThreads, tiles), share, (phase, tile) => {
      valid &&= done[tile] === phase;
      for (let offset = -reach; offset <= reach; offset++) {
        const near = (tile + offset + reach * tiles) % tiles;
        valid &&= done[near] === phase || done[near] === phase + 1;
        valid &&= touched[near].every((other) => other.task === task || other.phase === phase);
      }
      touched[tile].push({ task, phase });
      done[tile]++;
    });
    return valid && done.every((count) => count === phases);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});
