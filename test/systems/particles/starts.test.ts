import { expect, test } from 'vitest';
import { defineSystem, particles, resume, run } from '../../../tools/library/index.js';
import { resultOf, scratch } from '../../support/files.js';
import { distanceOf, finalState, fluid } from '../../support/particles.js';
import { mixture } from '../../support/scenarios.js';
import { expectMean } from '../../support/statistics.js';

/** Where Lennard-Jones's energy is 2ε. */
const CONTACT = ((1 + Math.sqrt(3)) / 2) ** (-1 / 6);

async function start(changes, options) {
  const scenario = fluid({ ...changes, until: 0 });
  const state = await finalState(scenario, options);
  const distances = (particle) =>
    state.filter((other) => other !== particle).map(({ at }) => distanceOf(scenario, particle.at, at));
  const nearest = Math.min(...state.map((particle) => Math.min(...distances(particle))));
  const counts = [0, 1].map((kind) => state.filter(({ species }) => species === kind).length);
  return { state, nearest, counts, distances, scenario };
}

test('random leaves no overlap, or the distance asked for, and mixes the species evenly', async () => {
  const { state, nearest, counts } = await start({ initial: [{ random: { counts: { A: 170, B: 100 } } }] });
  expect(counts).toEqual([170, 100]);
  expect(nearest).toBeGreaterThan(CONTACT);
  expectMean(
    state.flatMap(({ at }) => at),
    4,
  );
  expectMean(
    state.slice(0, 135).map(({ species }) => species),
    100 / 270,
  );
  expect((await start({ initial: [{ random: { counts: { A: 60 }, minDistance: 1.6 } }] })).nearest).toBeGreaterThan(
    1.6,
  );
});

test.each([
  ['fcc', { box: 8 }, 256, Math.SQRT2, 12],
  ['bcc', { box: 8 }, 128, Math.sqrt(3), 8],
  ['cubic', { box: [6, 8, 10] }, 60, 2, 6],
  ['square', { box: [8, 12] }, 24, 2, 4],
  ['triangular', { box: [12, 6 * Math.sqrt(3)] }, 36, 2, 6],
])('a full %s lattice is perfect', async (kind, space, count, spacing, coordination) => {
  const { state, nearest, distances } = await start({ space, initial: [{ lattice: { kind, counts: { A: count } } }] });
  expect(nearest).toBeCloseTo(spacing, 12);
  expect(state.map((particle) => distances(particle).filter((distance) => distance < 1.01 * spacing).length)).toEqual(
    Array(count).fill(coordination),
  );
});

test.each([
  [{ box: 14 }, undefined],
  [{ box: [40, 30] }, [1, 29]],
  [{ box: 14, walls: ['z'] }, [7, 7, 0]],
])('a droplet in %j is compact, and a lattice fills the rest', async (space, center) => {
  const initial = [{ droplet: { counts: { B: 150 }, density: 0.8, center } }, { lattice: { counts: { A: 401 } } }];
  const { state, nearest, counts, scenario } = await start({ space, initial });
  expect(counts).toEqual([401, 150]);
  expect(nearest).toBeGreaterThan(CONTACT);
  const volume = (space.walls ? 2 : 1) * (150 / 0.8);
  const radius = space.box.length ? Math.sqrt(volume / Math.PI) : Math.cbrt((0.75 * volume) / Math.PI);
  const furthest = Math.max(...state.slice(0, 150).map(({ at }) => distanceOf(scenario, at, center ?? [7, 7, 7])));
  expect(Math.abs(furthest - radius)).toBeLessThan(0.6);
  expect(state.every(({ at }) => !space.walls || (at[2] >= 0 && at[2] <= 14))).toBe(true);
});

test('a previous run gives its particles by name, and new noise', async () => {
  const path = scratch();
  await run(fluid(), { out: path('first') });
  const initial = [{ 'previous-run': { directory: path('first') } }];
  const { state } = await start({ species: { B: {}, A: {} }, initial });
  expect(state.map((particle) => ({ ...particle, species: 1 - particle.species }))).toEqual(await finalState(fluid()));

  const free = { pairs: {}, until: 2e-4 };
  const firstStep = async (changes) =>
    (await finalState(fluid({ ...free, ...changes })))[0].at[0] - (await start({ ...free, ...changes })).state[0].at[0];
  expect(Math.abs((await firstStep({ initial })) - (await firstStep({})))).toBeGreaterThan(1e-6);

  await expect(start({ space: { box: 9 }, initial })).rejects.toThrow('Set space.box to [8, 8, 8]');
  await expect(run(mixture({ initial }), { out: path('other') })).rejects.toThrow('That run has no sites');
});

test('convert changes so many, at its time', async () => {
  const systems = [{ convert: { species: 'A', into: 'B', count: 30, at: 2 } }];
  const countAt = async (until) =>
    (await finalState(fluid({ systems, until }))).filter(({ species }) => species === 1).length;
  expect([await countAt(1), await countAt(2), await countAt(3)]).toEqual([100, 130, 130]);
});

test("a user's system queries, adds and removes particles, keeps a component on them, and resumes", async () => {
  const ageing = defineSystem({
    name: 'ageing',
    role: 'dynamics',
    description: '',
    create(context) {
      const model = context.model(particles);
      const age = context.addComponent('age', { turns: 'uint8' });
      return {
        act() {
          const all = [...context.world.query([model.particle, age])];
          model.remove(all.filter((entity) => ++age.turns[entity] > 3));
          model.add(0, [8 * context.random.uniform(), 1, 1]);
        },
      };
    },
  });
  const [path, systems] = [scratch(), [ageing]];
  const scenario = fluid({
    pairs: { default: { potential: 'soft' } },
    systems: ['brownian', { ageing: { every: 0.002 } }],
    observe: ['counts'],
  });
  const unbroken = await run(scenario, { out: path('a'), systems });
  expect(unbroken.values.particles).toBe(4);
  await run(scenario, { out: path('b'), systems, until: 0.005 });
  expect(resultOf(await resume(path('b'), { systems, until: 0.02 }))).toEqual(resultOf(unbroken));
});
