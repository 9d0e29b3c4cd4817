import { describe, expect, test } from 'vitest';
import { Random } from '../../../engine/random/random.js';
import { RateTree } from '../../../systems/lattice/methods/rate-tree.js';
import { SWEEP_METHODS } from '../../../systems/lattice/sections.js';
import { runInMemory } from '../../../tools/library/in-memory.js';
import { finalSites, mixture, watch } from '../../support/scenarios.js';
import { expectMean, expectWithinError } from '../../support/statistics.js';

describe.each([...SWEEP_METHODS, 'kinetic'])('%s', (method) => {
  // Without energies a lone particle is a free walker. Each of its bonds swaps at rate/directions, so one sweep gives it
  // 2 × rate steps, spread evenly over the directions: a test of the clock, and of isotropy on awkward sizes.
  test.each([
    ['square', [7, 10], 1, [1, 1]],
    ['triangular', [9, 7], 0.5, [2 / 3, 2 / 3]],
    ['cubic', [7, 9, 6], 1.5, [1, 1, 1]],
  ])('a walker on %s %j at rate %d spreads by %j a sweep', async (lattice, size, rate, variances) => {
    const scale = 0.1;
    const scenario = mixture({
      method,
      space: { lattice, size },
      bonds: {},
      initial: [{ scatter: { species: 'B', count: 1 } }],
      systems: [{ kawasaki: { rate: rate * scale } }],
      until: 30_000,
    });
    const path = [];
    await watch(scenario, { every: 1 }, (sites) => path.push(sites.indexOf(1)));
    size.forEach((length, axis) => {
      const stride = size.slice(0, axis).reduce((product, each) => product * each, 1);
      const positions = path.map((site) => Math.floor(site / stride) % length);
      const steps = positions.slice(1).map((position, time) => position - positions[time]);
      expectMean(
        steps.map((step) => (step - length * Math.round(step / length)) ** 2),
        variances[axis] * scale,
      );
    });
  });

  test('uphill flips happen at their Metropolis rate, and spare the species that they do not name', async () => {
    const sites = 201 * 150;
    const { series } = await runInMemory(
      mixture({
        method,
        space: { lattice: 'square', size: [201, 150] },
        species: { A: {}, inert: {}, B: { energy: 7 }, C: { energy: -50 } },
        bonds: {},
        initial: [{ random: { fractions: { A: 0.9, inert: 0.1 } } }],
        systems: [{ flip: { species: ['A', 'B'] } }, { evaporation: { species: 'B', rate: 0, into: { C: 1 } } }],
        observe: [{ fractions: { every: 10, from: 10 } }],
        until: 200,
      }),
    );
    // e^(−7) is below 1/256, so under `sublattice` every one of these flips is decided by the bits beyond its byte.
    expectMean([...series.of('BFraction').values()], 0.9 / (1 + Math.exp(7)));
    expect([series.at('inertFraction', 200) * sites, series.at('CFraction', 200)]).toEqual([3015, 0]);
  });

  test.each([0.02, 1.5])('evaporation at rate %d decays exponentially, into the given shares', async (rate) => {
    const [sites, until] = [90 * 71, Math.ceil(0.8 / rate)];
    const { series } = await runInMemory(
      mixture({
        method,
        space: { lattice: 'square', size: [90, 71] },
        species: { A: {}, B: {}, C: {} },
        initial: [],
        systems: ['kawasaki', { evaporation: { species: 'A', rate, into: { B: 3, C: 1 } } }],
        observe: ['fractions'],
        until,
      }),
    );
    const left = Math.exp(-rate * until);
    for (const [name, expected] of [
      ['A', left],
      ['B', 0.75 * (1 - left)],
      ['C', 0.25 * (1 - left)],
    ]) {
      expectWithinError(series.at(`${name}Fraction`, until), expected, Math.sqrt((expected * (1 - expected)) / sites));
    }
  });

  test('at zero temperature the energy never rises', async () => {
    const { series } = await runInMemory(mixture({ method, beta: 1e9, sample: { every: 1 }, until: 100 }));
    const energies = [...series.of('energyPerSite').values()];
    expect(energies).toEqual(energies.toSorted((a, b) => b - a));
    expect(energies.at(-1)).toBeLessThan(0.8 * energies[0]);
  });
});

describe('rejection-free', () => {
  test('an event that takes 10¹² sweeps comes at its Arrhenius rate, and a dead lattice ends', async () => {
    const rate = 1e-12;
    const scenario = mixture({
      method: 'rejection-free',
      space: { lattice: 'square', size: 50 },
      species: { A: {}, B: { energy: -Math.log(rate) }, C: {} },
      bonds: {},
      initial: [],
      // B is caught at once, so C counts the flips from A.
      systems: [{ flip: { species: ['A', 'B'] } }, { evaporation: { species: 'B', rate: 999, into: { C: 1 } } }],
    });
    const survivors = async (until) =>
      (await finalSites(scenario, { until })).filter((species) => species === 0).length;
    const expected = Math.exp(-0.999);
    expectWithinError(await survivors(1 / rate), 2500 * expected, Math.sqrt(2500 * expected * (1 - expected)));
    expect(await survivors(1e15)).toBe(0);
  });

  test('with rates over 15 decades the total never drifts, and a move of rate 0 is never drawn', () => {
    const random = new Random('rates');
    const rates = Float64Array.from({ length: 17 }, (_, grade) => (grade ? 1.1 * 10 ** (1 - grade) : 0));
    const grades = new Uint8Array(1000);
    const [worn, fresh] = [new RateTree(1000, rates), new RateTree(1000, rates)];
    for (let event = 0; event < 100_000; event++) {
      const move = random.below(1000);
      grades[move] = event > 80_000 ? 16 * random.below(2) : random.below(17);
      worn.set(move, grades[move]);
      if (worn.total > 0 && grades[worn.draw([0, 1 - 2 ** -53, random.uniform()][event % 3])] === 0)
        expect.fail('rate 0');
    }
    fresh.fill(1000, (move) => grades[move]);
    expect(worn.total).toBe(fresh.total);
    expect(worn.total / grades.reduce((sum, grade) => sum + rates[grade], 0)).toBeCloseTo(1, 12);
  });
});
