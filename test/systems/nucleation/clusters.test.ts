import { expect, test } from 'vitest';
import { meanOf } from '../../../engine/numerics/average.js';
import { findScenario } from '../../../tools/library/built-ins.js';
import { runInMemory } from '../../../tools/library/in-memory.js';
import { expectWithinError } from '../../support/statistics.js';

const SMALL = { solute: 20, capillarity: 2, resistance: 0.5, minSize: 5, grading: 0, largestSize: 60 };
const { content } = findScenario('interface-emission-kinetics');
const kinetics = (set, options, changes) =>
  runInMemory(
    { ...content, sample: { at: options.until }, observe: content.observe.slice(1), ...changes },
    { set: { ...SMALL, ...set }, ...options },
  );

/** The interface law, as its paper gives it. */
function ratesAt(size, monomers, { capillarity, resistance }) {
  const [x, boost] = [Math.cbrt(size), Math.exp(capillarity / Math.cbrt(size))];
  return {
    emission: (x * x * boost) / resistance,
    absorption: ((x * x) / resistance) * ((resistance * monomers + x * boost) / (resistance + x)),
  };
}

/** By short midpoint steps. */
function plainMonomers(materialAt, until) {
  const slopes = (densities, material) => {
    const rates = densities.map((_, at) => ratesAt(at + 1, densities[0], material));
    const fluxes = densities.map((density, at) =>
      rates[at + 1] ? rates[at].absorption * density - rates[at + 1].emission * densities[at + 1] : 0,
    );
    return fluxes.map((flux, at) => (at ? fluxes[at - 1] - flux : -flux - fluxes.reduce((sum, each) => sum + each)));
  };
  let densities = Array.from({ length: SMALL.largestSize }, (_, at) => (at ? 0 : SMALL.solute));
  const step = 2e-4;
  for (let taken = 0; taken < Math.round(until / step); taken++) {
    const moved = (along, share) =>
      slopes(along, materialAt((taken + 0.5) * step)).map((slope, at) => densities[at] + share * step * slope);
    densities = moved(moved(densities, 0.5), 1);
  }
  return densities[0];
}

test('the implicit steps approach plain explicit ones at second order', async () => {
  const exact = plainMonomers(() => SMALL, 1);
  const errorAt = async (stepsPerDecade) =>
    (await kinetics({ stepsPerDecade }, { until: 1 })).series.last('monomers') - exact;
  expect((await errorAt(40)) / (await errorAt(80))).toSatisfy((ratio) => ratio > 3.5 && ratio < 4.5);
});

test('a stage changes the rates from its first moment', async () => {
  const stages = [
    { name: 'cold', until: 0.5 },
    { name: 'hot', set: { capillarity: 3 } },
  ];
  const { series } = await kinetics({ volume: 2000 }, { until: 0.7 }, { stages });
  const exact = plainMonomers((time) => ({ ...SMALL, capillarity: time < 0.5 ? 2 : 3 }), 0.7);
  expect(series.last('monomers') / exact).toBeCloseTo(1, 3);
  expectWithinError(series.last('simulatedMonomers'), exact, Math.sqrt(exact / 2000));
});

test('monomers that collapse within a step stay positive, and the solute is kept', async () => {
  const set = { solute: 1e9, grading: 0.05, largestSize: 1e9 };
  const [coarse, fine] = [
    await kinetics({ ...set, stepsPerDecade: 40 }, { until: 1 }),
    await kinetics(set, { until: 1 }),
  ];
  expect(coarse.series.last('solute') / 1e9).toBeCloseTo(1, 9);
  expect(coarse.series.last('monomers') / fine.series.last('monomers')).toBeCloseTo(1, 2);
});

test('an undersaturated solution ends in the equilibrium of detailed balance', async () => {
  const { series } = await kinetics(
    { solute: 0.8, grading: 0.05, largestSize: 1e4, stepsPerDecade: 20 },
    { until: 1e6 },
  );
  const monomers = series.last('monomers');
  let density = monomers;
  for (const { size, distribution } of series.lastRows('cluster-sizes').slice(1, 8)) {
    density *= ratesAt(size - 1, monomers, SMALL).absorption / ratesAt(size, monomers, SMALL).emission;
    expect(distribution / density).toBeCloseTo(1, 8);
  }
  expect([monomers < 0.8, series.of('criticalSize').size]).toEqual([true, 0]);
});

test('coarsening ends in the distribution of Lifshitz and Slyozov', async () => {
  const set = {
    solute: 1e4,
    capillarity: 3,
    resistance: 1,
    grading: 0.005,
    largestSize: 1e12,
    stepsPerDecade: 60,
    minSize: 1e6,
  };
  const { series } = await kinetics(set, { until: 1e10 });
  const [critical, rows] = [series.last('criticalSize'), series.lastRows('cluster-sizes')];
  // The limit has a mean of 1.1296 critical sizes, and nothing beyond 27/8 of one. It is approached as τ^(−1/3).
  expect(Math.abs(series.last('meanClusterSize') / critical - 1.1296)).toBeLessThan(0.05);
  const soluteIn = (some) => some.reduce((sum, { size, distribution }) => sum + size * size * distribution, 0);
  expect(soluteIn(rows.filter(({ size }) => size > (27 / 8) * critical)) / soluteIn(rows)).toBeLessThan(0.01);
});

test('three atoms spend their time as the master equation says', async () => {
  const volume = 1.5;
  const { averages } = await kinetics(
    { solute: 2, volume, stepsPerDecade: 10 },
    { until: 3000 },
    { systems: content.systems.slice(0, 1), sample: { every: 0.2 } },
  );
  const [pair, triple] = [2, 3].map((size) => ratesAt(size, 0, SMALL).emission);
  // With 3, 1 and 0 monomers.
  const weights = [1, (3 * ratesAt(1, 2 / volume, SMALL).absorption) / pair];
  weights.push((weights[1] * ratesAt(2, 1 / volume, SMALL).absorption) / triple);
  const { mean, error } = averages.simulatedMonomers;
  expectWithinError(mean, (3 * weights[0] + weights[1]) / volume / (3 * meanOf(weights)), error);
});

test('the twin conserves its atoms, and nears the theory as the inverse root of its volume', async () => {
  const theory = (await kinetics({}, { until: 1 })).series.last('clusterDensity');
  const [seeds, changes] = [40, { systems: content.systems.slice(0, 1) }];
  const scatterAt = async (volume) => {
    const squares = [];
    for (let seed = 1; seed <= seeds; seed++) {
      const { series, simulation } = await kinetics({ volume }, { until: 1, seed }, changes);
      const bound = simulation.world.columns('physical')['cluster.size'].data.reduce((sum, size) => sum + size, 0);
      expect(bound + Math.round(volume * series.last('simulatedMonomers'))).toBe(volume * SMALL.solute);
      squares.push((series.last('simulatedClusterDensity') - theory) ** 2);
    }
    return Math.sqrt(meanOf(squares));
  };
  expectWithinError(Math.log((await scatterAt(4)) / (await scatterAt(400))), Math.log(10), Math.sqrt(1 / seeds));
});

test('solute at the largest size, and a solubility without end, give warnings', async () => {
  const { simulation, series } = await runInMemory('interface-emission-kinetics', {
    set: { ...SMALL, capillarity: 0 },
    until: 100,
  });
  expect([simulation.warnings(), series.of('solubility').size]).toEqual([
    [expect.stringMatching('largestSize'), expect.stringMatching('does not converge')],
    0,
  ]);
});

test.each([
  [{ resistance: 0 }, {}, /resistance: .*infinite rates/],
  [{ grading: 0, largestSize: 1e12 }, {}, /largestSize: It needs over a million classes/],
  [{ volume: 1e9 }, {}, /volume: It would hold/],
  [
    {},
    {
      stages: [
        { name: 'a', until: 1 },
        { name: 'b', set: { solute: 3 } },
      ],
    },
    /solute: It cannot change/,
  ],
])('%j %j is refused', async (set, changes, message) => {
  await expect(kinetics(set, { until: 2 }, changes)).rejects.toThrow(message);
});
