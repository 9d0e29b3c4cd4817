import fc from 'fast-check';
import { test } from 'vitest';
import { runInWaves } from '../../../engine/parallel/wavefront.js';

const upTo = (max) => fc.integer({ min: 1, max });

test('every tile does every phase, after all that it depends on and never in a race with another thread', () => {
  const property = fc.property(upTo(30), upTo(200), upTo(5), upTo(8), (phases, tiles, reach, askedThreads) => {
    const threads = Math.min(askedThreads, tiles);
    // What each thread does between one meeting and the next.
    const rounds = [];
    for (let thread = 0; thread < threads; thread++) {
      let round = 0;
      const run = (phase, tile) => {
        rounds[round] ??= [];
        rounds[round].push({ thread, phase, tile });
      };
      runInWaves({ phases, tiles, reach }, { thread, threads, run, meet: () => round++ });
    }
    const done = Array(tiles).fill(0);
    let valid = true;
    for (const round of rounds) {
      const touched = Array.from({ length: tiles }, () => []);
      for (const { thread, phase, tile } of round) {
        valid &&= done[tile] === phase;
        for (let offset = -reach; offset <= reach; offset++) {
          const near = (tile + offset + reach * tiles) % tiles;
          valid &&= done[near] === phase || done[near] === phase + 1;
          valid &&= touched[near].every((other) => other.thread === thread || other.phase === phase);
        }
        touched[tile].push({ thread, phase });
        done[tile]++;
      }
    }
    return valid && done.every((count) => count === phases);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});
