import { describe, expect, test } from 'vitest';
import { runInMemory } from '../../../tools/library/in-memory.js';
import { pearson, tally } from '../../../tools/validate/histogram.js';
import {
  BOXES,
  distanceOf,
  finalState,
  fluid,
  menagerie,
  totalEnergyOf,
  watchParticles,
} from '../../support/particles.js';
import { expectChiSquared, expectMean, expectWithinError } from '../../support/statistics.js';

const reacting = (...rules) => rules.map((reaction) => ({ reaction }));
const gas = (changes) => fluid({ species: { A: {}, B: {}, C: {} }, pairs: {}, observe: ['counts'], ...changes });
const placed = (bySpecies) =>
  Object.entries(bySpecies).map(([species, positions]) => ({ place: { species, positions } }));
const expectAverage = ({ mean, error }, reference) => expectWithinError(mean, reference, error);

describe('conversions among particles that are held still', () => {
  const positions = [
    [1, 1, 1],
    [2.1, 1, 1],
    [1.5, 2, 1],
    [7.9, 1.2, 1],
    [1.4, 1.5, 2.1],
  ];
  const scenario = fluid({
    species: { A: {}, B: { energy: 1.5 } },
    traps: [{ stiffness: 0.3, center: [1, 1, 1], species: 'B' }],
    beta: 0.6,
    initial: placed({ A: positions }),
    timeStep: 5,
  });
  const states = Array.from({ length: 32 }, (_, bits) =>
    positions.map((at, id) => ({ id, at, species: (bits >> id) & 1 })),
  );
  const nameOf = (state) => state.map(({ species }) => species).join('');
  const energies = states.map((state) => totalEnergyOf(scenario, state));

  async function expectVisits(rules, weights, samples = 2000) {
    const visited = [];
    await watchParticles(
      { ...scenario, systems: reacting(...rules), until: 5 * samples },
      { every: 5, from: 50 },
      (state) => visited.push(nameOf(state)),
    );
    const total = weights.reduce((sum, weight) => sum + weight);
    expectChiSquared(
      pearson(tally(visited), new Map(states.map((state, bits) => [nameOf(state), weights[bits] / total]))),
    );
  }

  test.each([
    ['forward', 0.6],
    ['symmetric', 1],
    ['metropolis', 1.5],
    ['glauber', 2],
    ['arrhenius', 2],
  ])('of the form %s are Boltzmann, however long the interval', async (form, rate) => {
    await expectVisits(
      [{ rule: 'A <-> B', rate, form, prefactor: '0.5 + count(B) / 4', radius: 1.2 }],
      energies.map((energy) => Math.exp(-0.6 * energy)),
    );
  });

  test('in pairs are Boltzmann too', async () => {
    const rules = [
      { rule: 'A + A <-> B + B', rate: 1, radius: 1.7, form: 'glauber' },
      { rule: 'A + B <-> B + A', rate: 1, radius: 1.7 },
      { rule: 'A + B <-> B + B', rate: 1, radius: 1.7, form: 'symmetric' },
      { rule: 'A + A <-> A + B', rate: 1, radius: 2.5 },
    ];
    await expectVisits(
      rules,
      energies.map((energy) => Math.exp(-0.6 * energy)),
      1000,
    );
  });

  test('with a driven pathway that depends on the density follow the master equation', async () => {
    const neighbours = positions.map(
      (at) => positions.filter((other) => other !== at && distanceOf(scenario, at, other) < 1.3).length,
    );
    const rateOf = (bits, id) => {
      const [change, drive, share] = [
        energies[bits ^ (1 << id)] - energies[bits],
        (bits >> id) & 1 ? 2 : -2,
        neighbours[id] / 4,
      ];
      return (1 - share) * Math.exp(-0.3 * change) + share * Math.exp(-0.3 * (change - drive));
    };
    let weights = states.map(() => 1);
    for (let step = 0; step < 5000; step++) {
      weights = weights.map((weight, bits) =>
        positions.reduce(
          (sum, _, id) =>
            sum + 0.01 * (weights[bits ^ (1 << id)] * rateOf(bits ^ (1 << id), id) - weight * rateOf(bits, id)),
          weight,
        ),
      );
    }
    const shared = { rule: 'B <-> A', rate: 1, form: 'symmetric', radius: 1.3 };
    await expectVisits(
      [
        { ...shared, prefactor: '1 - count() / 4' },
        { ...shared, prefactor: 'count() / 4', drive: 2 },
      ],
      weights,
    );
  });
});

describe('kinetics', () => {
  test.each([0.1, 0.01])('creation and decay are exact with a step of %d', async (timeStep) => {
    const systems = reacting(
      { rule: 'nothing -> A', rate: 20 },
      { rule: 'A -> B', rate: 2 },
      { rule: 'C -> ∅', rate: 1.5 },
    );
    const { series } = await runInMemory(
      gas({ initial: [{ random: { counts: { C: 5000 } } }], systems, timeStep, until: 0.5 }),
    );
    const [made, a, c] = [20 * 512 * 0.5, 10 * 512 * (1 - Math.exp(-1)), 5000 * Math.exp(-0.75)];
    expectWithinError(series.last('ACount'), a, Math.sqrt(a));
    expectWithinError(series.last('BCount'), made - a, Math.sqrt(made - a));
    expectWithinError(series.last('CCount'), c, Math.sqrt(c * (1 - c / 5000)));
  });

  // Each move takes a particle anywhere, so the box is well mixed, and n′ = −k V_R n²/V.
  test.each([
    ['A + A -> C', { A: 3000 }, 0.02],
    ['A + A -> C', { A: 3000 }, 0.002],
    ['A + B -> C', { A: 3000, B: 3000 }, 0.02],
  ])('%s from %j follows mass action with a step of %d', async (rule, counts, timeStep) => {
    const systems = [{ metropolis: { maxMove: 4 } }, ...reacting({ rule, rate: 0.1, radius: 1 })];
    const { series } = await runInMemory(gas({ initial: [{ random: { counts } }], systems, timeStep, until: 0.4 }));
    const left = 1 / (1 + (0.1 * ((4 / 3) * Math.PI) * 3000 * 0.4) / 512);
    // From the linear noise approximation.
    const variance = ((counts.B ? 1 : 2) * 3000 * left * (1 - left ** 3)) / 3;
    expectWithinError(series.last('ACount'), 3000 * left, Math.sqrt(variance));
    expect(series.last('CCount')).toBe((3000 - series.last('ACount')) / (counts.B ? 1 : 2));
  });

  test('unbinding has the rate that it is written with, and spreads its products over the ball', async () => {
    const scenario = gas({
      initial: [{ random: { counts: { C: 4000 } } }],
      systems: reacting({ rule: 'C -> A + B', rate: 2, radius: 1.5 }),
      timeStep: 0.5,
      until: 0.5,
    });
    const born = (await finalState(scenario)).filter(({ id }) => id > 4000);
    const share = 1 - Math.exp(-1);
    expectWithinError(born.length / 2, 4000 * share, Math.sqrt(4000 * share * (1 - share)));
    expectMean(
      born.flatMap(({ at }, nth) => (nth % 2 ? [(distanceOf(scenario, at, born[nth - 1].at) / 1.5) ** 3] : [])),
      0.5,
    );
  });

  test('a rate that is large for the interval is warned of', async () => {
    const warningsAt = async (timeStep) =>
      (
        await runInMemory(
          gas({ systems: reacting({ name: 'flicker', rule: 'A <-> B', rate: 10 }), timeStep, until: 0.1 }),
        )
      ).simulation.warnings();
    expect(await warningsAt(0.1)).toEqual([expect.stringMatching(/100 % .* "flicker" .* Lower timeStep/)]);
    expect(await warningsAt(0.01)).toEqual([]);
  });
});

describe('products', () => {
  const fuse = (rule, changes) =>
    finalState(
      gas({
        initial: placed({ A: [[0.1, 3, 3]], B: [[7.9, 3.4, 3]] }),
        systems: reacting({ rule, rate: 1e3, radius: 1 }),
        timeStep: 1,
        until: 1,
        ...changes,
      }),
    );
  const near = (place) => place.map((value) => expect.closeTo(value, 12));

  test('of a fusion across a periodic face lie at the face', async () => {
    expect(await fuse('A + B -> C')).toEqual([{ id: 3, species: 2, at: near([0, 3.2, 3]) }]);
  });

  test('lie nearer to the slower reactant', async () => {
    expect(await fuse('A + B -> C', { species: { A: {}, B: { diffusion: 3 }, C: {} } })).toMatchObject([
      { at: near([0.05, 3.1, 3]) },
    ]);
  });

  test('keep their place and id if they are on both sides', async () => {
    expect(await fuse('A + B -> B')).toEqual([{ id: 2, species: 1, at: [7.9, 3.4, 3] }]);
    expect(await fuse('A + B -> C + B')).toMatchObject([
      { id: 1, species: 2, at: [0.1, 3, 3] },
      { id: 2, species: 1 },
    ]);
  });

  test('do not form across a wall', async () => {
    expect(await fuse('A + B -> C', { space: { box: 8, walls: ['x'] } })).toHaveLength(2);
  });

  test('are not created where they would overlap', async () => {
    const scenario = fluid({
      space: { box: 5 },
      initial: [],
      systems: ['brownian', ...reacting({ rule: '0 -> A', rate: 100 })],
      until: 0.1,
    });
    expect((await finalState(scenario)).length).toBeGreaterThan(60);
  });
});

describe('reversible binding', () => {
  const sampling = (until) => ({ parameters: { relax: until / 20 }, sample: { every: until / 1000 }, until });

  /** The mean number of C, from the weight of each number of them. */
  function meanOfWeights(most, weightOf) {
    const weights = Array.from({ length: most + 1 }, (_, bound) => weightOf(bound));
    return (
      weights.reduce((sum, weight, bound) => sum + bound * weight, 0) / weights.reduce((sum, weight) => sum + weight)
    );
  }
  const factorial = (n) => (n > 1 ? n * factorial(n - 1) : 1);

  test.each([
    ['A + B <-> C', 'forward', { box: 3 }, 27],
    ['C <-> A + B', 'metropolis', { box: [6, 4], walls: ['x', 'y'] }, 24],
    ['A + A <-> C', 'symmetric', { box: 3 }, 27],
    ['C <-> A + A', 'glauber', { box: [2, 3, 4], walls: ['x'] }, 24],
  ])('%s in an ideal gas has the exact mean, with the form %s in %j', async (rule, form, space, volume) => {
    const alike = !rule.includes('B');
    const scenario = gas({
      ...sampling(2000),
      space,
      species: { A: { energy: 0.2 }, B: { diffusion: 3, energy: 0.2 }, C: { energy: -0.6 } },
      initial: [{ random: { counts: alike ? { A: 12 } : { A: 6, B: 6 } } }],
      systems: [{ metropolis: { maxMove: 1 } }, ...reacting({ rule, form, rate: 0.5, radius: 1.2 })],
      beta: 1.5,
      timeStep: 0.5,
    });
    const arrangements = (bound) => factorial(bound) * (alike ? factorial(12 - 2 * bound) : factorial(6 - bound) ** 2);
    expectAverage(
      (await runInMemory(scenario)).averages.CCount,
      meanOfWeights(6, (bound) => (Math.exp(1.5) / volume) ** bound / arrangements(bound)),
    );
  });

  test('a pair that interacts is bound for the exact share of the time', async () => {
    const scenario = gas({
      ...sampling(20_000),
      space: { box: 3 },
      species: { A: {}, B: {}, C: { energy: -3 } },
      pairs: { 'A-B': { potential: 'lennard-jones', epsilon: 3, cutoff: 1.5 } },
      initial: [{ random: { counts: { C: 1 } } }],
      systems: [{ metropolis: { maxMove: 1 } }, ...reacting({ rule: 'A + B <-> C', rate: 2, radius: 1.3 })],
      timeStep: 1,
    });
    let free = 27;
    for (let r = 0.0005; r < 1.5; r += 0.001) {
      const pair = [0, r].map((x, species) => ({ id: species, species, at: [x, 0, 0] }));
      free += 4 * Math.PI * r * r * (Math.exp(-totalEnergyOf(scenario, pair)) - 1) * 0.001;
    }
    expectAverage((await runInMemory(scenario)).averages.CCount, Math.exp(3) / (Math.exp(3) + free));
  });

  // Without the reservoirs of A and B, C would be made only by binding; so a cycle runs unless the two routes agree.
  test('in a crowded fluid, binding and a reservoir for each species carry no net current', async () => {
    const scenario = gas({
      ...sampling(2000),
      space: { box: [5, 5] },
      species: { A: {}, B: { diffusion: 2 }, C: { energy: -0.5 } },
      pairs: { 'A-C': { potential: 'lennard-jones', epsilon: 1 }, default: { potential: 'soft', epsilon: 3 } },
      traps: [{ stiffness: 0.5, species: 'C' }],
      initial: [],
      systems: reacting(
        ...['A', 'B', 'C'].map((name) => ({
          name,
          rule: `nothing <-> ${name}`,
          rate: 0.2,
          drive: name === 'C' ? -3 : -1.5,
        })),
        { name: 'binding', rule: 'A + B <-> C', rate: 1, radius: 1.2 },
        { name: 'budding', rule: 'A <-> A + B', rate: 0.3, radius: 1.5, drive: -1.5 },
        { name: 'pairing', rule: 'nothing <-> A + A', rate: 0.05, radius: 1, drive: -3 },
      ),
      observe: ['entropy-production', 'counts'],
      timeStep: 1,
    });
    const { averages } = await runInMemory(scenario);
    expect(averages.CCount.mean).toBeGreaterThan(0);
    for (const name of ['binding', 'budding', 'pairing']) expectAverage(averages[`${name}NetRate`], 0);
  });

  test('a reservoir fills the box with the exact number', async () => {
    const systems = reacting({ rule: 'A <-> nothing', rate: 1, drive: 0.5, form: 'symmetric' });
    const { averages } = await runInMemory(
      gas({ ...sampling(1000), space: { box: 3 }, species: { A: { energy: 0.4 } }, initial: [], systems, timeStep: 1 }),
    );
    expectAverage(averages.ACount, 27 * Math.exp(-0.9));
  });
});

describe('the accounts', () => {
  const rules = reacting(
    { name: 'fuelled', rule: 'A <-> B', rate: 20, form: 'metropolis', drive: 1.7 },
    { name: 'binding', rule: 'A + B <-> C', rate: 30, radius: 1.4, drive: -0.4 },
  );

  /** Runs a menagerie, and gives its energies at each sample by the twin. */
  async function account(changes) {
    const scenario = menagerie(...BOXES[1], {
      observe: ['entropy-production'],
      sample: { every: 0.02 },
      reactionSteps: 5,
      until: 0.1,
      ...changes,
    });
    const states = [];
    const { series } = await watchParticles(scenario, {}, (state) => states.push(state));
    const work = [...series.of('fuelledNetRate').keys()].reduce(
      (sum, time) => sum + 0.02 * (1.7 * series.at('fuelledNetRate', time) - 0.4 * series.at('bindingNetRate', time)),
      0,
    );
    expect(Math.abs(work)).toBeGreaterThan(5);
    expect(series.last('chemicalWork')).toBeCloseTo(work, 9);
    expect(series.last('entropyProduction')).toBeCloseTo(1.3 * series.last('heat'), 9);
    return { scenario, states, energyChange: work - series.last('heat') };
  }

  test.each([[[]], [['brownian']], [['metropolis']]])('obey the first law with the movers %j', async (movers) => {
    const { scenario, states, energyChange } = await account({ systems: [...movers, ...rules] });
    expect(energyChange).toBeCloseTo(totalEnergyOf(scenario, states.at(-1)) - totalEnergyOf(scenario, states[0]), 3);
  });

  test('leave out what a stage does to the energy', async () => {
    const trapsOf = (stiffness) => ({ traps: [{ stiffness }] });
    const stages = [
      { name: 'loose', until: 0.04 },
      { name: 'tight', set: { stiffness: 2 } },
    ];
    const { scenario, states, energyChange } = await account({
      parameters: { stiffness: 0 },
      ...trapsOf('stiffness'),
      stages,
      systems: ['brownian', ...rules],
    });
    const energy = (stiffness, sample) => totalEnergyOf({ ...scenario, ...trapsOf(stiffness) }, states[sample]);
    expect(energyChange).toBeCloseTo(energy(0, 2) - energy(0, 0) + energy(2, 5) - energy(2, 2), 3);
  });
});
