import { readFileSync } from 'node:fs';
import { decode } from 'fast-png';
import { describe, expect, test } from 'vitest';
import { runInMemory } from '../../../tools/library/in-memory.js';
import { run } from '../../../tools/library/index.js';
import { scratch } from '../../support/files.js';
import {
  BOXES,
  distanceOf,
  fluid,
  menagerie,
  scripted,
  totalEnergyOf,
  watchParticles,
} from '../../support/particles.js';
import { expectMean, expectWithinError } from '../../support/statistics.js';

const pairsOf = (state) => state.flatMap((first, place) => state.slice(0, place).map((second) => [first, second]));

test.each(BOXES)('the energy and the pressure in %j are those of the twin', async (space, each) => {
  let state = [];
  const scenario = menagerie(space, each, { observe: ['energy', 'pressure', 'counts'] });
  const { series } = await watchParticles(scenario, {}, (seen) => {
    state = seen;
  });
  expect(series.last('energyPerParticle')).toBeCloseTo(totalEnergyOf(scenario, state) / (3 * each), 5);
  expect(series.last('energyPerParticle') - series.last('potentialEnergyPerParticle')).toBeCloseTo(-0.1 / 3, 12);
  expect([series.last('particles'), series.last('BCount')]).toEqual([3 * each, each]);

  // P = N k_BT/V − dU/dV, as the box and all in it are scaled.
  const lengths = space.box.length ? space.box : [space.box, space.box];
  const scaled = (by) =>
    totalEnergyOf(
      { ...scenario, traps: [], space: { ...space, box: lengths.map((length) => by * length) } },
      state.map((each) => ({ ...each, at: each.at.map((value) => by * value) })),
    );
  const volume = lengths.reduce((product, length) => product * length);
  expect(series.last('pressure')).toBeCloseTo(
    ((3 * each) / 1.3 - (scaled(1 + 1e-8) - scaled(1 - 1e-8)) / (2e-8 * lengths.length)) / volume,
    3,
  );
});

describe('g(r)', () => {
  const mixed = (changes) =>
    fluid({
      pairs: {},
      systems: [{ metropolis: { maxMove: 4 } }],
      timeStep: 1,
      sample: { every: 5 },
      until: 1000,
      ...changes,
    });

  test.each([
    [{ box: 4 }, undefined],
    [{ box: [4, 4], walls: ['x', 'y'] }, 'A-B'],
    [{ box: [4, 5, 6], walls: ['x'] }, 'B-B'],
  ])('of an ideal gas in %j is 1', async (space, pair) => {
    const rowsOf = async (seed) =>
      (
        await runInMemory(mixed({ space, observe: [{ 'pair-correlation': { pair, bins: 3 } }], until: 30 }), { seed })
      ).series.lastRows('pair-correlation');
    const runs = await Promise.all(Array.from({ length: 24 }, (_, seed) => rowsOf(seed)));
    for (const bin of [0, 1, 2])
      expectMean(
        runs.map((rows) => rows[bin].correlation),
        1,
      );
  });

  test('of two particles is their Boltzmann factor', async () => {
    const scenario = mixed({
      space: { box: [2, 2] },
      pairs: { default: { potential: 'soft', epsilon: 2 } },
      initial: [{ random: { counts: { A: 2 } } }],
      observe: [{ 'pair-correlation': { bins: 10 } }],
      until: 40_000,
    });
    const weight = (low, high) => {
      let sum = 0;
      for (let r = low + 5e-5; r < high; r += 1e-4) sum += 2 * Math.PI * r * Math.exp(-2 * (1 - r) ** 2) * 1e-4;
      return sum;
    };
    for (const { distance, correlation } of (await runInMemory(scenario)).series.lastRows('pair-correlation')) {
      const [share, ideal] = [
        weight(distance - 0.05, distance + 0.05) / (4 - Math.PI + weight(0, 1)),
        (0.2 * Math.PI * distance) / 4,
      ];
      expectWithinError(correlation * ideal, share, Math.sqrt(share / 8000));
    }
  });
});

describe('displacements', () => {
  const drifting = (observe, changes) =>
    runInMemory(
      fluid({
        pairs: {},
        initial: [{ random: { counts: { A: 1 } } }, { random: { counts: { B: 1 } } }],
        systems: ['scripted'],
        observe,
        timeStep: 0.1,
        sample: { every: 0.1, from: 1 },
        until: 9,
        ...changes,
      }),
      {
        systems: [
          scripted((time) => [
            [3 * time, -4 * time, 0],
            [time, 0, 0],
          ]),
        ],
      },
    );

  test('are not wrapped, and are averaged over their windows', async () => {
    const { series, simulation } = await drifting([{ displacement: { species: 'A', windows: [0.3, 2] } }]);
    expect(series.last('meanSquareDisplacement')).toBeCloseTo(25 * 64, 9);
    expect(series.lastRows('displacements')).toEqual(
      [0.3, 2].map((lag) => ({ lag, meanSquareDisplacement: expect.closeTo(25 * lag * lag, 9) })),
    );
    expect(series.last('diffusionCoefficient')).toBeCloseTo((25 * 2.3) / 6, 9);
    expect(simulation.warnings()).toEqual([]);
  });

  test('warn of a window that no sample closes', async () => {
    const { series, simulation } = await drifting([{ displacement: { windows: [0.25] } }]);
    expect(series.of('diffusionCoefficient').size).toBe(0);
    expect(simulation.warnings()).toEqual([expect.stringContaining('windows of 0.25')]);
  });
});

describe('encounters', () => {
  const reactions = [
    { reaction: { rule: 'A <-> C', rate: 3, form: 'metropolis' } },
    { reaction: { rule: 'B <-> nothing', rate: 1, drive: 3 } },
  ];

  test.each([
    ['brownian', BOXES[0], 1],
    ['brownian', BOXES[3], 3],
    ['metropolis', BOXES[1], 1],
  ])('under %s in %j are those of a test of all pairs at every step', async (mover, [space, each], threads) => {
    const scenario = menagerie(space, each, {
      parameters: { relax: 0.01 },
      systems: [mover, ...reactions],
      reactionSteps: 10,
      until: 0.16,
    });
    let followed = null;
    const [met, expected] = [new Set(), new Map()];
    await watchParticles(scenario, { every: 2e-4, from: 0.04 }, (state, time) => {
      followed ??= new Set(state.filter(({ species }) => species < 2).map(({ id }) => id));
      const pairs = pairsOf(state.filter(({ id }) => followed.has(id)));
      for (const [a, b] of pairs) if (distanceOf(scenario, a.at, b.at) < 1.05) met.add(1000 * a.id + b.id);
      expected.set(time, pairs.filter(([a, b]) => !met.has(1000 * a.id + b.id)).length / pairs.length);
    });
    const observe = [
      { encounters: { species: ['A', 'B'], radius: 1.05, every: 0.04 } },
      { encounters: { as: 'wide', radius: 2, every: 0.04 } },
    ];
    const { series } = await runInMemory({ ...scenario, observe }, { threads });
    expect([...series.of('survival')]).toEqual([0.04, 0.08, 0.12, 0.16].map((time) => [time, expected.get(time)]));
    expect(series.last('wide.survival')).toBeLessThan(series.last('survival'));
    expect(series.last('survival')).toBeLessThan(series.at('survival', 0.04));
  });

  test('decay as independent trials do, where each step mixes the box', async () => {
    const timeOf = async (seed) => {
      const scenario = fluid({
        pairs: {},
        initial: [{ random: { counts: { A: 60 } } }],
        systems: [{ metropolis: { maxMove: 4 } }],
        observe: [{ encounters: { radius: 0.7, every: 1 } }],
        timeStep: 1,
        until: 600,
      });
      return 1 / (await runInMemory(scenario, { seed })).series.last('encounterTime');
    };
    expectMean(
      await Promise.all(Array.from({ length: 16 }, (_, seed) => timeOf(seed))),
      -Math.log(1 - ((4 / 3) * Math.PI * 0.7 ** 3) / 512),
    );
  });

  test('take a bit a pair, and refuse more pairs than fit before the run has relaxed', async () => {
    const following = (count) =>
      fluid({
        space: { box: 100 },
        pairs: {},
        initial: [{ lattice: { counts: { A: count } } }],
        observe: ['encounters'],
        until: 0,
      });
    const { simulation } = await runInMemory(following(2049));
    expect(simulation.observers.systems[0].system.save().met).toHaveLength((2049 * 2048) / 2 / 8);
    await expect(runInMemory({ ...following(140_000), parameters: { relax: 100 } })).rejects.toThrow(
      /encounters.species: The pairs among 140000 particles need 1.14 GiB.*Follow at most \d+/,
    );
  });
});

test('a snapshot draws the chosen particles in their colours, nearest first', async () => {
  const path = scratch();
  const species = { A: { color: '#ff0000' }, B: { color: '#0000ff' }, C: {} };
  const initial = Object.entries({
    A: [
      [10, 1, 0],
      [6, 3, 3],
    ],
    B: [[6, 3, 0]],
    C: [[4, 2, 0]],
  }).map(([name, positions]) => ({ place: { species: name, positions } }));
  await run(
    fluid({
      space: { box: [8, 4, 6] },
      pairs: {},
      species,
      initial,
      observe: [{ snapshot: { species: ['A', 'B'], pixels: 80 } }],
      until: 0,
    }),
    { out: path('run') },
  );
  const [, file] = readFileSync(path('run', 'files.csv'), 'utf8').split('\n')[1].split(',');
  const { width, height, data } = decode(readFileSync(path('run', file)));
  const pixel = (x, y) =>
    [...data.subarray(3 * (80 * y + x), 3 * (80 * y + x + 1))].map((value) => Math.round(value / 255));
  expect([width, height, pixel(20, 10), pixel(60, 30), pixel(40, 20)]).toEqual([
    80,
    40,
    [1, 0, 0],
    [0, 0, 1],
    [1, 1, 1],
  ]);
});
