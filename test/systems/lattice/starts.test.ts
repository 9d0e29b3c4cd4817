import { rmSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { Random } from '../../../engine/random/random.js';
import { deal } from '../../../systems/placement.js';
import { readFrames, replay, resume, run } from '../../../tools/library/index.js';
import { pearson } from '../../../tools/validate/histogram.js';
import { scratch } from '../../support/files.js';
import { finalSites, mixture } from '../../support/scenarios.js';
import { expectChiSquared } from '../../support/statistics.js';

const start = (space, ...initial) =>
  finalSites(mixture({ space, species: { A: {}, B: {}, C: {} }, initial, until: 0 }));
const counts = (sites) => [0, 1, 2].map((species) => sites.filter((each) => each === species).length);
const square = (...size) => ({ lattice: 'square', size });

test('a random start has exact counts', async () => {
  expect(counts(await start(square(7, 3), { random: { fractions: { A: 0.3, B: 0.4, C: 0.3 } } }))).toEqual([6, 9, 6]);
  expect(counts(await start(square(7, 3), { random: { counts: { B: 20, C: 1 } } }))).toEqual([0, 20, 1]);
});

test('every arrangement is equally likely', () => {
  const [random, visits] = [new Random('deal'), new Map()];
  for (let trial = 0; trial < 6000; trial++) {
    const sites = new Uint8Array(5);
    deal(sites, [2, 2, 1], random);
    visits.set(sites.join(''), (visits.get(sites.join('')) ?? 0) + 1);
  }
  expectChiSquared(pearson(visits, new Map([...visits.keys()].map((state) => [state, 1 / 30]))));
  expect(visits.size).toBe(30);
});

test('a slab is centred or wraps, and scatter spares it', async () => {
  expect((await start(square(6, 1), { slab: { species: 'B', width: 2 } })).join('')).toBe('001100');
  expect((await start(square(2, 3), { slab: { species: 'B', width: 2, axis: 'y', start: 2 } })).join('')).toBe(
    '110011',
  );
  const steps = [
    { fill: { species: 'C' } },
    { slab: { species: 'B', width: 5 } },
    { scatter: { species: 'A', count: 49, over: 'C' } },
  ];
  expect(counts(await start(square(10, 10), ...steps))).toEqual([49, 50, 1]);
});

test.each([
  ['square', 2, 3, 29],
  ['triangular', 2, 2, 19],
  ['cubic', 3, 2, 33],
])('a ball on the %s lattice keeps its size over every face and corner', async (lattice, dimensions, radius, sites) => {
  for (const center of [undefined, [0, 0, 0], [8, 4, 0], [4, 8, 8], [0, 8, 4]]) {
    const ball = { species: 'B', radius, center: center?.slice(0, dimensions) };
    expect(counts(await start({ lattice, size: 9 }, { ball }))[1]).toBe(sites);
  }
});

test('a wall cuts a disc', async () => {
  expect(
    counts(await start({ ...square(9, 9), walls: ['y'] }, { disc: { species: 'B', radius: 3, center: [0, 0] } }))[1],
  ).toBe(18);
});

describe('a previous run', () => {
  async function parent() {
    const path = scratch();
    await run(mixture({ trajectory: { every: 5 } }), { out: path('parent') });
    const frames = [...readFrames(path('parent'))].map(({ columns }) => columns['site.species'].data);
    const child = (changes, time) =>
      mixture({ initial: [{ 'previous-run': { directory: path('parent'), time } }], ...changes });
    return { path, frames, child };
  }

  test('gives its last state or a frame, with species matched by name', async () => {
    const { frames, child } = await parent();
    expect(await finalSites(child({ until: 0 }))).toEqual(frames[2]);
    expect(await finalSites(child({ until: 0, species: { C: {}, B: {}, A: {} } }, 5))).toEqual(
      frames[1].map((species) => 2 - species),
    );
  });

  test('does not hand down its noise, even under the same seed', async () => {
    const { frames, child } = await parent();
    const [fork, sibling] = [await finalSites(child({}, 0)), await finalSites(child({ seed: 2 }, 0))];
    expect(new Set([frames[2], fork, sibling].map(String)).size).toBe(3);
  });

  test('is not needed to resume or replay its child', async () => {
    const { path, child } = await parent();
    const unbroken = await finalSites(child({ until: 20 }));
    await run(child(), { out: path('child') });
    rmSync(path('parent'), { recursive: true });
    await resume(path('child'), { until: 20 });
    expect([...readFrames(path('child'))].at(-1).columns['site.species'].data).toEqual(unbroken);
    expect((await replay(path('child'), { verify: true })).verification.identical).toBe(true);
  });

  test('is refused if it does not fit', async () => {
    const { child } = await parent();
    await expect(finalSites(child({ space: square(16, 8) }))).rejects.toThrow('Set space.size to [16, 16]');
    await expect(finalSites(child({ species: { A: {}, C: {} }, bonds: {} }))).rejects.toThrow('has the species "B"');
    await expect(finalSites(child({}, 6))).rejects.toThrow('The nearest are at 5, 10, 0');
  });
});
