import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { METHODS } from '../../../systems/lattice/sections.js';
import { runInMemory } from '../../../tools/library/in-memory.js';
import { run } from '../../../tools/library/index.js';
import { readTable, scratch } from '../../support/files.js';
import { finalSites, genericModel, mixture } from '../../support/scenarios.js';

const BETA = 0.8;
const driven = [
  'kawasaki',
  { flip: { species: ['S0', 'S1'], rate: 0.3 } },
  { diffusion: { species: 'S2', into: 'S0', rate: 0.1 } },
  { reaction: { name: 'fuel', rule: 'S1 + S2 <-> S0 + S0', rate: 0.2, form: 'glauber', drive: 1.7 } },
  { adsorption: { name: 'feed', species: 'S2', onto: 'S0', rate: 0.1, form: 'metropolis', chemicalPotential: 0.6 } },
];

function readMap(directory, time) {
  const bytes = readFileSync(`${directory}/entropy-maps/${String(time).padStart(12, '0')}.npy`);
  const start = 10 + bytes.readUInt16LE(8);
  return {
    header: bytes.toString('latin1', 0, start),
    rates: new Float64Array(Uint8Array.from(bytes.subarray(start)).buffer),
  };
}

describe.each(METHODS)('under %s', (method) => {
  test.each([
    { lattice: 'square', size: [21, 14] },
    { lattice: 'triangular', size: [9, 12], walls: ['x'] },
    { lattice: 'cubic', size: [5, 2, 7] },
  ])('on %j, Σ = β(work − ΔE) at every sample, and pathways and sites add up to it', async (space) => {
    const sites = space.size.reduce((product, length) => product * length);
    const scenario = {
      ...genericModel(space, 3),
      beta: BETA,
      method,
      systems: driven,
      sample: { every: 5 },
      until: 30,
    };
    const observe = ['energy', 'entropy-production', 'entropy-map'];
    const { directory, values } = await run({ ...scenario, observe }, { out: scratch()('run') });
    const [first, ...rows] = readTable(directory);
    let work = 0;
    for (const row of rows) {
      work += 5 * (1.7 * row.fuelNetRate + 0.6 * row.feedNetRate);
      expect(row.chemicalWork).toBeCloseTo(work, 9);
      expect(row.heat).toBeCloseTo(work - sites * (row.energyPerSite - first.energyPerSite), 9);
      expect(row.entropyProduction).toBeCloseTo(BETA * row.heat, 9);
      const parts = ['kawasaki', 'flip', 'diffusion', 'fuel', 'feed'].map(
        (name) => row[`${name}EntropyProductionRate`],
      );
      expect(parts.reduce((sum, part) => sum + part)).toBeCloseTo(row.entropyProductionRate, 9);
    }
    expect(Math.abs(work)).toBeGreaterThan(5);
    const { header, rates } = readMap(directory, 30);
    expect(header).toMatch(new RegExp(`^\x93NUMPY.*'shape': \\(${space.size.toReversed().join(', ')},\\)`, 's'));
    expect([header.length % 64, rates.length]).toEqual([0, sites]);
    expect(30 * rates.reduce((sum, rate) => sum + rate)).toBeCloseTo(values.entropyProduction, 9);
  });

  test('keeping accounts does not change the trajectory', async () => {
    const scenario = { ...genericModel({ lattice: 'square', size: [70, 20] }, 3), method, systems: driven, until: 8 };
    expect(await finalSites({ ...scenario, observe: [{ 'entropy-production': { from: 3 } }] })).toEqual(
      await finalSites(scenario),
    );
  });

  test('with a rule that has no reverse, entropy production is undefined from then on, but heat is not', async () => {
    const stages = [
      { name: 'closed', until: 4 },
      { name: 'open', until: 8 },
      { name: 'closed again', until: 12 },
    ];
    const systems = ['kawasaki', { reaction: { name: 'decay', rule: 'A -> B', rate: 0.05, during: 'open' } }];
    const scenario = mixture({
      method,
      stages,
      systems,
      sample: { every: 4 },
      observe: ['energy', 'entropy-production'],
      until: undefined,
    });
    const { series } = await runInMemory(scenario);
    const timesOf = (name) => [...series.of(name).keys()];
    expect(
      ['entropyProduction', 'entropyProductionRate', 'decayEntropyProductionRate', 'kawasakiEntropyProductionRate'].map(
        timesOf,
      ),
    ).toEqual([[0, 4], [4, 12], [], [4, 8, 12]]);
    expect(series.at('heat', 12)).toBeCloseTo(
      256 * (series.at('energyPerSite', 0) - series.at('energyPerSite', 12)),
      9,
    );
  });
});

test('entropy is produced where the reactions happen', async () => {
  const cycle = [0, 2].map((drive) => ({
    reaction: { rule: 'A <-> B', rate: 1, drive, form: 'symmetric', prefactor: 'count(yHigh)' },
  }));
  const scenario = mixture({
    method: 'kinetic',
    space: { lattice: 'square', size: [6, 4], walls: ['y'] },
    bonds: {},
    systems: cycle,
    observe: ['entropy-map'],
    until: 100,
  });
  const { directory } = await run(scenario, { out: scratch()('run') });
  expect([...readMap(directory, 100).rates].map(Math.sign)).toEqual([...Array(18).fill(0), ...Array(6).fill(1)]);
});
