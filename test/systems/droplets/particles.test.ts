import { describe, expect, test } from 'vitest';
import { addFrame, emptyStatistics, fixedPoints } from '../../../systems/droplets/statistics.js';
import { runInMemory } from '../../../tools/library/in-memory.js';
import { BOXES, distanceOf, fluid, menagerie, scripted, watchParticles } from '../../support/particles.js';

const still = (changes) => fluid({ pairs: {}, systems: [], timeStep: 1, sample: { every: 1 }, until: 0, ...changes });
const row = (count, y, from = 0) => Array.from({ length: count }, (_, nth) => [from + nth, y, 0]);

/** Runs particles of these species through positions that are a function of the time. */
function play(species, placesAt, changes) {
  const initial = placesAt(0).map((at, entity) => ({ place: { species: species[entity] ?? 'B', positions: [at] } }));
  return runInMemory(still({ space: { box: 40 }, initial, systems: ['scripted'], ...changes }), {
    systems: [scripted(placesAt)],
  });
}

test.each(BOXES)('the clusters in %j are those of a search of all pairs', async (space, each) => {
  const scenario = menagerie(space, each, {
    observe: [{ droplets: { species: ['A', 'C'], minSize: 2, linkDistance: 1.2 } }],
    until: 0,
  });
  let clusters = [];
  const { series } = await watchParticles(scenario, {}, (state) => {
    for (const particle of state.filter(({ species }) => species !== 1)) {
      const touches = (cluster) => cluster.some(({ at }) => distanceOf(scenario, at, particle.at) < 1.2);
      clusters = [...clusters.filter((cluster) => !touches(cluster)), [particle, ...clusters.filter(touches).flat()]];
    }
  });
  const expected = clusters
    .filter(({ length }) => length > 1)
    .map((cluster) => [cluster.length, cluster.filter(({ species }) => species === 0).length]);
  expect(expected.length).toBeGreaterThan(3);
  expect(
    series
      .lastRows('droplets')
      .map(({ size, ACount }) => [size, ACount])
      .sort(),
  ).toEqual(expected.sort());
  expect(series.last('dropletVolume') / series.last('meanDropletSize')).toBeCloseTo(
    Math.PI / (space.box.length === 3 ? 6 : 4),
    12,
  );
});

test('a blob keeps its size and radius over every face and corner, and a ring has no centre along itself', async () => {
  const observe = [{ droplets: { species: 'B' } }];
  const blobAt = async (center) =>
    (await runInMemory(still({ initial: [{ droplet: { counts: { B: 43 }, center } }], observe }))).series.lastRows(
      'droplets',
    );
  const [{ gyrationRadius }] = await blobAt([4, 4, 4]);
  for (const center of [
    [0.1, 4, 4],
    [7.9, 0.2, 4],
    [0.3, 7.8, 0.1],
    [20.5, -3, 4],
  ]) {
    const [x, y, z] = center.map((value) => expect.closeTo((value + 8) % 8, 9));
    expect(await blobAt(center)).toMatchObject([
      { size: 43, gyrationRadius: expect.closeTo(gyrationRadius, 9), x, y, z, percolates: 0 },
    ]);
  }
  const { series } = await runInMemory(
    still({ initial: [{ place: { species: 'B', positions: row(8, 3) } }], observe }),
  );
  expect(series.lastRows('droplets')).toMatchObject([{ x: NaN, y: 3, percolates: 1 }]);
});

test('a droplet keeps its identity while particles before it in the order are removed', async () => {
  const initial = [
    { random: { counts: { A: 60 } } },
    { place: { species: 'B', positions: [...row(5, 1), ...row(6, 5)] } },
  ];
  const systems = [{ reaction: { rule: 'A -> nothing', rate: 0.5 } }];
  const { series } = await runInMemory(
    still({ initial, systems, observe: ['counts', { droplets: { species: 'B' } }], until: 4 }),
  );
  expect(series.last('ACount')).toBeLessThan(30);
  expect(series.lastRows('droplets')).toMatchObject([
    { id: 1, size: 5, age: 4 },
    { id: 2, size: 6, age: 4 },
  ]);
});

test('two droplets that touch merge', async () => {
  const { series } = await play([], (time) => [...row(6, 1), ...row(5, 5 - time)], {
    observe: [{ droplets: { species: 'B' } }],
    until: 3,
  });
  expect(series.lastRows('lineage')).toMatchObject([{ droplet: 2, other: 1, size: 5, age: 3 }]);
});

test('the zeros of the growth rate are the critical and the selected size, whatever small swings there are', () => {
  const statistics = emptyStatistics();
  const rateAt = (size) => (size > 400 && size < 500 ? 1 : Math.log(size / 40) * Math.log(200 / size) * 10);
  const growths = Array.from({ length: 1000 }, (_, size) => [size + 5, size + 5 + rateAt(size + 5)]);
  for (let frame = 0; frame < 30; frame++) addFrame(statistics, { events: [], droplets: [], growths }, 1, true);
  const { criticalSize, selectedSize } = fixedPoints(statistics);
  // A bin is 26 % wide.
  expect(Math.abs(Math.log(criticalSize / 40))).toBeLessThan(0.03);
  expect(Math.abs(Math.log(selectedSize / 200))).toBeLessThan(0.03);
  expect(fixedPoints(emptyStatistics())).toEqual({ criticalSize: NaN, selectedSize: NaN });
});

describe('a visitor to one of two droplets', () => {
  // In each 30 it is inside for 10, but for a step out at 5; and then outside for 20, but for a step in at 20.
  const isInside = (time) => time % 30 < 10 !== [5, 20].includes(time % 30);
  const placesAt = (time) => [[isInside(time) ? 5 : 20, 1, 0], ...row(5, 1), ...row(5, 9)];
  const staysOf = async (shortestStay) =>
    (
      await play(['A'], placesAt, {
        parameters: { relax: 30 },
        observe: [{ residence: { species: ['A', 'B'], follow: 'A', shortestStay } }],
        until: 150,
      })
    ).series;

  test('has the stays that are long enough', async () => {
    const series = await staysOf(3);
    expect(['residenceTime', 'outsideTime', 'entryTime', 'exits', 'entries'].map((name) => series.last(name))).toEqual([
      10, 20, 40, 4, 4,
    ]);
    expect(series.lastRows('stays-inside')).toMatchObject([{ duration: 10, stays: 4 }]);
    expect(series.lastRows('stays-outside')).toMatchObject([{ duration: 20, stays: 4 }]);
  });

  test('or all of them', async () => {
    const series = await staysOf(0);
    expect([series.last('residenceTime'), series.last('exits')]).toEqual([10 / 3, 12]);
  });
});

test('diffusion is told apart in the core, at the surface and outside, and not counted across them', async () => {
  const shell = [0, 1, 2].flatMap((axis) => [1, -1].map((side) => [0, 0, 0].with(axis, side * 1.2)));
  const placesAt = (time) => [
    [10, 10, 10 + 0.01 * time],
    ...shell.map(([x, y, z]) => [10 + x + 0.02 * time, 10 + y, 10 + z]),
    [30, 30, 0.5 * time],
    time % 2 ? [10, 11, 11] : [20, 20, 20],
  ];
  const { series } = await play([], placesAt, {
    observe: [{ 'droplet-diffusion': { species: 'B', windows: [2], shell: 0.8 } }],
    until: 8,
  });
  const expected = { Core: 0.01 ** 2, Surface: 0.02 ** 2, Inside: (0.01 ** 2 + 6 * 0.02 ** 2) / 7, Outside: 0.25 };
  for (const [region, square] of Object.entries(expected))
    expect(series.last(`diffusion${region}`)).toBeCloseTo((4 * square) / 12, 12);
});

test('the exit flux is the net number of members that reactions take from droplets', async () => {
  // Each A beside the row would be in its droplet as a B. The far ones would not.
  const initial = Object.entries({ C: row(10, 1), A: [...row(10, 2), ...row(3, 20), [30, 30, 30]] }).map(
    ([species, positions]) => ({ place: { species, positions } }),
  );
  const scenario = still({
    space: { box: 40 },
    species: { A: {}, B: {}, C: {} },
    initial,
    systems: [{ reaction: { rule: 'A <-> B', rate: 1 } }],
    observe: [{ 'exit-flux': { species: ['B', 'C'] } }],
    sample: { every: 2 },
    until: 40,
  });
  const members = [];
  const { series } = await watchParticles(scenario, {}, (state) =>
    members.push(state.filter(({ species, at }) => species === 1 && at[1] === 2).length),
  );
  expect(new Set(members).size).toBeGreaterThan(3);
  expect([...series.of('exitFlux').values()]).toEqual(
    members.slice(1).map((count, sample) => (members[sample] - count) / 2),
  );
  expect(series.of('exitFluxPerDroplet')).toEqual(series.of('exitFlux'));
});
