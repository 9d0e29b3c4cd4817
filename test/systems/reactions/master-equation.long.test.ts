import { describe, expect, test } from 'vitest';
import { pearson, tally } from '../../../tools/validate/histogram.js';
import { stationaryState } from '../../../tools/validate/master-equation.js';
import { transitionsUnder } from '../../support/reactions.js';
import { genericModel, watch } from '../../support/scenarios.js';
import { expectChiSquared, expectWithinError } from '../../support/statistics.js';

const written = ({ before, after, rate, form, drive, formula }, index) => {
  const side = (species) => species.map((each) => `S${each}`).join(' + ');
  return {
    reaction: { name: `r${index}`, rule: `${side(before)} <-> ${side(after)}`, rate, form, drive, prefactor: formula },
  };
};
const hop = (species, form, more) => ({ before: [species, 0], after: [0, species], rate: 1, form, ...more });

/** Each has a space, its number of species, the counts at the start, and the rules. */
const MODELS = {
  'a driven pair reaction against a passive one': [
    { lattice: 'square', size: [3, 3] },
    { S0: 7, S1: 1, S2: 1, S3: 0 },
    [
      hop(1, 'arrhenius'),
      hop(2, 'glauber'),
      hop(3, 'symmetric'),
      { before: [1, 2], after: [3, 0], rate: 1.5, form: 'metropolis', drive: 2 },
      { before: [3, 0], after: [1, 2], rate: 0.3, form: 'forward' },
    ],
  ],
  'like reactants, and prefactors, between walls': [
    { lattice: 'triangular', size: [3, 2], walls: ['y'] },
    { S0: 3, S1: 3, S2: 0 },
    [
      hop(1, 'metropolis', { formula: '1 + count(S2)', prefactor: (first, second) => 1 + first(2) + second(2) }),
      hop(2, 'arrhenius'),
      {
        before: [1, 1],
        after: [2, 0],
        rate: 1,
        form: 'glauber',
        drive: -1,
        formula: '2^countFirst(S1)',
        prefactor: (first) => 2 ** first(1),
      },
      {
        before: [0, 2],
        after: [1, 1],
        rate: 0.4,
        form: 'arrhenius',
        drive: -1,
        formula: 'countSecond(yLow) / 2',
        prefactor: (_, second) => second('yLow') / 2,
      },
    ],
  ],
  'two reservoirs, on axes with double bonds': [
    { lattice: 'cubic', size: [2, 1, 2] },
    { S0: 4, S1: 0, S2: 0 },
    [
      { before: [0], after: [1], rate: 0.7, form: 'symmetric', drive: 1 },
      {
        before: [0],
        after: [2],
        rate: 0.5,
        form: 'arrhenius',
        drive: -1,
        formula: '0.2 + count(S1)',
        prefactor: (around) => 0.2 + around(1),
      },
      { before: [1, 2], after: [2, 2], rate: 0.3, form: 'forward' },
      { before: [1, 2], after: [2, 1], rate: 1, form: 'arrhenius' },
    ],
  ],
};

async function compare(space, counts, rules, changes, samples, interval) {
  const model = {
    ...genericModel(space, Object.keys(counts).length, 0.3),
    beta: 1.3,
    initial: [{ random: { counts } }],
  };
  const scenario = {
    ...model,
    parameters: { relax: 10 * interval },
    systems: rules.map(written),
    until: samples * interval,
    ...changes,
  };
  const states = [];
  const trigger = { every: interval, from: 10 * interval };
  const { averages } = await watch(scenario, trigger, (sites) => states.push(sites.join('')), {}, [
    { 'entropy-production': trigger },
  ]);
  const exact = stationaryState(states[0], transitionsUnder(model, rules));
  expectChiSquared(pearson(tally(states), exact.probabilities));
  const { mean, error } = averages.entropyProductionRate;
  expectWithinError(mean, exact.entropyProductionRate, error);
  // The run is far enough from equilibrium that a wrong account would show.
  expect(exact.entropyProductionRate).toBeGreaterThan(20 * error);
}

describe.each(['kinetic', 'rejection-free', 'sequential', 'sublattice'])(
  '%s agrees with the master equation',
  (method) => {
    test.each(Object.entries(MODELS))('for %s', (_, [space, counts, rules]) =>
      compare(space, counts, rules, { method }, 4000, 4),
    );
  },
);

test('kinetic-parallel agrees with it when its windows are short', () => {
  const [, , rules] = MODELS['a driven pair reaction against a passive one'];
  const changes = { method: 'kinetic-parallel', strips: { thickness: 2, window: 0.02 } };
  return compare({ lattice: 'square', size: [2, 6] }, { S0: 10, S1: 1, S2: 1, S3: 0 }, rules, changes, 3000, 4);
});

test('kinetic agrees with it when there are too many species for its signatures', () => {
  const counts = Object.fromEntries(
    Array.from({ length: 10 }, (_, species) => [`S${species}`, species === 9 ? 2 : species ? 0 : 1]),
  );
  const rules = [
    ...[7, 8, 9].map((species) => hop(species, 'arrhenius')),
    { before: [9], after: [8], rate: 1, form: 'forward', drive: 2 },
    {
      before: [8],
      after: [7],
      rate: 1,
      form: 'glauber',
      formula: '1 + count(S9)',
      prefactor: (around) => 1 + around(9),
    },
    { before: [7], after: [9], rate: 1, form: 'symmetric' },
  ];
  return compare(
    { lattice: 'cubic', size: [3, 1, 1], walls: ['y', 'z'] },
    counts,
    rules,
    { method: 'kinetic' },
    4000,
    4,
  );
});

// Reactions run between sweeps there, so the agreement needs them to be slow beside the swaps.
test.each(['sublattice', 'sequential', 'kinetic'])('%s runs a driven cycle between Kawasaki swaps', async (method) => {
  const rules = [
    { before: [1], after: [2], rate: 0.03, form: 'metropolis', drive: 2 },
    { before: [2], after: [1], rate: 0.02, form: 'forward' },
  ];
  const swaps = [
    [1, 0],
    [2, 0],
    [2, 1],
  ].map(([a, b]) => ({ before: [a, b], after: [b, a], rate: 0.5, form: 'metropolis' }));
  const changes = { method, systems: ['kawasaki', ...rules.map(written)] };
  await compare({ lattice: 'square', size: [3, 3] }, { S0: 7, S1: 2, S2: 0 }, [...swaps, ...rules], changes, 2500, 40);
});
