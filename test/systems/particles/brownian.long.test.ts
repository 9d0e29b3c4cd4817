import { describe, expect, test } from 'vitest';
import { runInMemory } from '../../../tools/library/in-memory.js';
import { inspect, resume, run } from '../../../tools/library/index.js';
import { scratch } from '../../support/files.js';
import {
  BOXES,
  finalState,
  fluid,
  forceOn,
  menagerie,
  simulationOf,
  stateOf,
  watchParticles,
} from '../../support/particles.js';
import { expectMean, expectWithinError } from '../../support/statistics.js';

const TIME_STEP = 2e-4;

/** Threefry-4×32-13, word by word. */
function threefry(counter, key) {
  const keys = [...key, key.reduce((parity, word) => parity ^ word, 0x1bd11bda)];
  const turns = [10, 26, 11, 21, 13, 27, 23, 5, 6, 20, 17, 11, 25, 10, 18, 20];
  let words = counter;
  for (let round = 0; round < 13; round++) {
    if (round % 4 === 0)
      words = words.map((word, place) => (word + keys[(round / 4 + place) % 5] + (place === 3 ? round / 4 : 0)) | 0);
    for (const half of [0, 1]) {
      const [sum, turned, bits] = [2 * half, (round + half) % 2 ? 3 : 1, turns[2 * (round % 8) + half]];
      words[sum] = (words[sum] + words[turned]) | 0;
      words[turned] = ((words[turned] << bits) | (words[turned] >>> (32 - bits))) ^ words[sum];
    }
  }
  return words.map((word) => word >>> 0);
}

function normalsOf([a, b, c, d]) {
  const radius = (bits) => Math.sqrt(-2 * Math.log(((bits >>> 1) + 0.5) / 2 ** 31));
  const angle = (bits) => ((bits | 0) * Math.PI) / 2 ** 32;
  return [
    (a & 1 ? -1 : 1) * radius(a) * Math.cos(angle(b)),
    radius(a) * Math.sin(angle(b)),
    radius(c) * Math.sin(angle(d)),
  ];
}

describe('the noise', () => {
  const gas = (count) =>
    fluid({ pairs: {}, timeStep: 0.005, initial: [{ random: { counts: { A: count } } }], until: 0 });

  /** Each particle's displacement in one step, in standard deviations. */
  async function stepOf(count, step) {
    const first = await simulationOf(gas(count));
    const simulation = await simulationOf(gas(count), { ...first.save(), time: first.clock.nearest(step * 0.005) });
    const before = stateOf(simulation.surroundings.model);
    simulation.step(simulation.clock.shift(simulation.time, 1), Number.POSITIVE_INFINITY);
    const moves = stateOf(simulation.surroundings.model).map(({ at }, entity) =>
      at.map((value, axis) => (value - before[entity].at[axis]) / 0.1),
    );
    return { moves, key: simulation.dynamics.systems[0].system.save().key };
  }

  test("the twin gives the published answer for π's digits", () => {
    expect(
      threefry([0x243f6a88, 0x85a308d3, 0x13198a2e, 0x03707344], [0xa4093822, 0x299f31d0, 0x082efa98, 0xec4e6c89]),
    ).toEqual([0x4aa71d8f, 0x734738c2, 0x431fc6a8, 0xae6debf1]);
  });

  test.each([0, 2 ** 31 + 5, 2 ** 32, 2 ** 40 + 3])(
    'at step %d follows from the id, the whole step and the key',
    async (step) => {
      const { moves, key } = await stepOf(301, step);
      const errors = moves.flatMap((move, entity) =>
        normalsOf(threefry([entity + 1, 0, step | 0, Math.floor(step / 2 ** 32)], key)).map((normal, axis) =>
          Math.abs(normal - move[axis]),
        ),
      );
      expect(Math.max(...errors)).toBeLessThan(2e-5);
    },
  );

  test('is Gaussian, and independent between axes, particles and steps', async () => {
    const [{ moves }, later] = [await stepOf(100_000, 7), await stepOf(100_000, 8)];
    for (const axis of [0, 1, 2]) {
      const values = moves.map((move) => move[axis]);
      for (const [power, moment] of [
        [1, 0],
        [2, 1],
        [3, 0],
        [4, 3],
        [6, 15],
      ])
        expectMean(
          values.map((value) => value ** power),
          moment,
        );
      expectMean(
        values.map((value) => Number(Math.abs(value) > 3)),
        0.0026998,
      );
      for (const others of [
        moves.map((move) => move[(axis + 1) % 3]),
        values.slice(1),
        later.moves.map((move) => move[axis]),
      ]) {
        expectMean(
          others.map((other, entity) => other * values[entity]),
          0,
        );
        expectMean(
          others.map((other, entity) => (other * values[entity]) ** 2),
          1,
        );
      }
    }
  });
});

/** The largest difference from the twin's forces, over what single precision allows. Each is a step's drift, less its noise. */
async function forceError(scenario) {
  const start = await finalState(scenario, { until: 0 });
  const names = Object.keys(scenario.species);
  const initial = start.map(({ species, at }) => ({
    place: {
      species: names[species],
      positions: [at.slice(0, scenario.space.box.length ?? scenario.space.dimensions)],
    },
  }));
  const oneStep = (changes) => finalState({ ...scenario, initial, ...changes }, { until: scenario.timeStep });
  const [driven, free] = [await oneStep(), await oneStep({ pairs: {}, traps: [] })];
  const clearOfWalls = ({ at }) =>
    (scenario.space.walls ?? []).every(
      (name) =>
        at['xyz'.indexOf(name)] > 0.2 && at['xyz'.indexOf(name)] < scenario.space.box['xyz'.indexOf(name)] - 0.2,
    );
  const errors = start.filter(clearOfWalls).flatMap((particle) => {
    const mobility =
      (scenario.species[names[particle.species]].diffusion ?? 1) * (scenario.beta ?? 1) * scenario.timeStep;
    const expected = forceOn(scenario, start, particle);
    const drift = (axis) => driven[particle.id - 1].at[axis] - free[particle.id - 1].at[axis];
    return expected.map(
      (force, axis) => Math.abs(drift(axis) / mobility - force) / (2e-3 + 2e-5 * Math.hypot(...expected)),
    );
  });
  expect(errors.length).toBeGreaterThan(5);
  return Math.max(...errors);
}

describe('forces', () => {
  test.each(BOXES)('in %j are those of all pairs in double precision', async (space, each) => {
    expect(await forceError(menagerie(space, each))).toBeLessThan(1);
  });

  test('are so too where they are very large', async () => {
    const initial = [{ random: { counts: { A: 60, B: 60 }, minDistance: 0.76 } }];
    expect(await forceError(fluid({ space: { box: [7, 7, 7] }, initial, timeStep: 5e-5 }))).toBeLessThan(1);
  });

  test('and where the cutoff is half the box, or the lists outgrow their room', async () => {
    const pairs = { default: { potential: 'soft', epsilon: 0.5, sigma: 2.5 } };
    expect(await forceError(fluid({ space: { box: [5, 5, 5] }, pairs }))).toBeLessThan(1);
  });
});

describe('the trajectory', () => {
  const reactions = [
    { reaction: { rule: 'A <-> B', rate: 5, form: 'metropolis', prefactor: 'count(C) + 1', radius: 2 } },
    { reaction: { rule: 'A + B <-> C', rate: 20, radius: 1.3 } },
    { reaction: { rule: 'nothing <-> C', rate: 0.5, drive: -1 } },
  ];

  test.each(BOXES)('in %j depends on neither skin, threads nor observers', async (space, each) => {
    const hashOf = async (skin, threads, observe = []) => {
      const scenario = menagerie(space, each, {
        systems: [{ brownian: { skin } }, ...reactions],
        reactionSteps: 7,
        observe,
        until: 0.12,
      });
      const { simulation } = await runInMemory(scenario, { threads });
      expect(simulation.world.component('box').births[0]).toBeGreaterThan(3 * each + 3);
      return simulation.stateHash();
    };
    const expected = await hashOf(undefined, 1);
    expect(await hashOf(0, 1)).toBe(expected);
    expect(await hashOf(0.2, 3)).toBe(expected);
    expect(await hashOf(5, 2, [{ encounters: { every: 0.0026 } }, { 'entropy-production': { every: 0.001 } }])).toBe(
      expected,
    );
  });

  test('is the same when the skin changes with a stage and across a resume', async () => {
    const path = scratch();
    const scenario = menagerie(...BOXES[0], {
      parameters: { skin: 0.1 },
      stages: [
        { name: 'thin', until: 0.01 },
        { name: 'thick', set: { skin: 0.6 } },
      ],
      systems: [{ brownian: { skin: 'skin' } }, ...reactions],
      until: 0.04,
    });
    const { stateHash } = await run({ ...scenario, stages: undefined }, { out: path('a') });
    await run(scenario, { out: path('b'), until: 0.0146 });
    expect(await resume(path('b'), { until: 0.04, threads: 2 })).toMatchObject({ stateHash });
  });
});

describe('equilibrium', () => {
  const gas = (changes) => fluid({ pairs: {}, initial: [{ random: { counts: { A: 4000, B: 4000 } } }], ...changes });

  test.each([0.02, 0.005])("in a trap, a step of %d gives Euler's own variance", async (timeStep) => {
    const [stiffness, beta, species] = [8, 2, { A: {}, B: { diffusion: 0.5 } }];
    const initial = [{ droplet: { counts: { A: 4000, B: 4000 }, density: 2000 } }];
    const state = await finalState(
      gas({ space: { box: 20 }, species, beta, traps: [{ stiffness }], initial, timeStep, until: 2 }),
    );
    for (const [kind, diffusion] of [1, 0.5].entries()) {
      const squares = state
        .filter((particle) => particle.species === kind)
        .flatMap(({ at }) => at.map((value) => (value - 10) ** 2));
      expectMean(squares, 1 / (beta * stiffness * (1 - (diffusion * beta * stiffness * timeStep) / 2)));
    }
  });

  test.each(['brownian', 'metropolis'])(
    '%s spreads particles evenly between walls, and leaves still ones',
    async (mover) => {
      const species = { A: {}, B: { diffusion: 0 } };
      const initial = [
        { place: { species: 'A', positions: Array(1500).fill([0, 2]) } },
        { place: { species: 'B', positions: [[0.25, 1.5]] } },
      ];
      const state = await finalState(
        gas({
          space: { box: [2, 2], walls: ['x', 'y'] },
          species,
          initial,
          systems: [mover],
          timeStep: 0.004,
          until: 3,
        }),
      );
      expect(state.pop().at).toEqual([0.25, 1.5, 0]);
      const values = state.flatMap(({ at }) => at.slice(0, 2));
      expect(values.filter((value) => value < 0 || value > 2)).toEqual([]);
      expectMean(values, 1);
      expectMean(
        values.map((value) => Number(Math.abs(value - 1) > 0.9)),
        0.1,
      );
    },
  );

  test("Metropolis's default move makes a lone particle diffuse with its coefficient", async () => {
    const states = [];
    await watchParticles(
      gas({ species: { A: { diffusion: 3 }, B: {} }, systems: ['metropolis'], timeStep: 0.1, until: 2 }),
      { every: 2 },
      (state) => states.push(state),
    );
    const squares = states[1].map(
      ({ at, species }, entity) => (at[0] - states[0][entity].at[0]) ** 2 / (species ? 1 : 3),
    );
    expectMean(squares, 4);
  });

  test('a dense fluid approaches what Metropolis gives as the step shrinks', async () => {
    const averagesOf = async (mover, timeStep, until) => {
      const scenario = fluid({
        parameters: { relax: until / 10 },
        space: { box: 4 },
        pairs: { default: { potential: 'soft', epsilon: 15 } },
        initial: [{ random: { counts: { A: 100 } } }],
        systems: [mover],
        observe: ['energy', 'pressure'],
        sample: { every: until / 1000 },
        timeStep,
        until,
      });
      return (await runInMemory(scenario)).averages;
    };
    const exact = await averagesOf({ metropolis: { maxMove: 0.3 } }, 1, 5000);
    const [coarse, fine] = [await averagesOf('brownian', 4e-3, 40), await averagesOf('brownian', 5e-4, 30)];
    for (const name of ['energyPerParticle', 'pressure']) {
      // The error of Euler's steps is of first order, so this leaves it out.
      const extrapolated = (8 * fine[name].mean - coarse[name].mean) / 7;
      expectWithinError(
        extrapolated,
        exact[name].mean,
        Math.hypot((8 * fine[name].error) / 7, coarse[name].error / 7, exact[name].error),
      );
    }
    const bias = coarse.energyPerParticle.mean - exact.energyPerParticle.mean;
    expect(bias).toBeGreaterThan(4 * Math.hypot(coarse.energyPerParticle.error, exact.energyPerParticle.error));
  });
});

describe('a run that cannot go on', () => {
  const placed = (positions) => [{ place: { species: 'B', positions: [[5, 5, 5], ...positions] } }];

  test.each([
    [7.9, '0.300'],
    [0.2, '0.00'],
  ])('names the pair that overlaps at the start, with one at %d', async (x, distance) => {
    await expect(
      runInMemory(
        fluid({
          initial: placed([
            [0.2, 1, 1],
            [x, 1, 1],
          ]),
        }),
      ),
    ).rejects.toThrow(
      new RegExp(
        `initial: Particles 2 \\(B\\) and 3 \\(B\\) overlap at step 0.* ${distance} apart.*Start from "random"`,
      ),
    );
  });

  test('goes on if Metropolis first parts them', async () => {
    const stages = [{ name: 'part', until: 0.2 }, { name: 'main' }];
    const systems = [{ metropolis: { during: 'part', maxMove: 0.2 } }, { brownian: { during: 'main' } }];
    const initial = [{ random: { counts: { A: 40, B: 40 }, minDistance: 0 } }];
    await expect(runInMemory(fluid({ initial }))).rejects.toThrow('overlap');
    const { series } = await runInMemory(
      fluid({ initial, stages, systems, observe: [{ energy: { every: 0.22 } }], until: 0.22 }),
    );
    expect(series.at('energyPerParticle', 0)).toBeGreaterThan(100);
    expect(series.at('energyPerParticle', 0.22)).toBeLessThan(1);
  });

  test('names the particle that a force would throw', async () => {
    await expect(runInMemory(fluid({ initial: placed([[5.75, 5, 5]]), timeStep: 0.002 }))).rejects.toThrow(
      /timeStep: The force on particle [12] \(B\) at step 0.* smaller time step, such as 0.0005/,
    );
  });

  test('stops on a sum of forces that is too large to hold, however small the step', async () => {
    const ring = Array.from({ length: 40 }, (_, nth) => [5.71, 5 + nth / 1e4, 5]);
    const initial = [...placed([]), { place: { species: 'A', positions: ring } }];
    await expect(
      runInMemory(fluid({ initial, pairs: { 'A-B': { potential: 'wca' } }, timeStep: 1e-12, until: 1e-12 })),
    ).rejects.toThrow(/force on particle 1 \(B\)/);
  });

  test.each([1, 2])('keeps its last good checkpoint when it blows up on %d threads', async (threads) => {
    const path = scratch();
    const stages = [
      { name: 'calm', until: 0.02 },
      { name: 'wild', set: { mobility: 30 } },
    ];
    const scenario = fluid({
      parameters: { mobility: 1 },
      species: { A: { diffusion: 'mobility' }, B: {} },
      stages,
      until: 0.02,
    });
    const { stateHash } = await run(scenario, { out: path('run') });
    await expect(resume(path('run'), { until: 1, threads })).rejects.toThrow(
      /timeStep: .*articles? \d+ .* at step 10\d, .*smaller time step/,
    );
    expect(inspect(path('run'))).toMatchObject({ status: 'failed', time: 0.02, stateHash });
    const again = fluid({ initial: [{ 'previous-run': { directory: path('run') } }], timeStep: TIME_STEP / 4 });
    expect(await run(again, { out: path('again') })).toMatchObject({ status: 'finished' });
  });
});
