import { describe, expect, test } from 'vitest';
import { Random } from '../../../engine/random/random.js';
import { LivePhases } from '../../../systems/interfaces/live-phases.js';
import { PhaseFinder } from '../../../systems/interfaces/phases.js';
import { findScenario } from '../../../tools/library/built-ins.js';
import { runInMemory } from '../../../tools/library/in-memory.js';
import { defineSystem, lattice, replay, run } from '../../../tools/library/index.js';
import { readTable, scratch } from '../../support/files.js';
import { mixture, watch } from '../../support/scenarios.js';
import { expectWithinError } from '../../support/statistics.js';

const sum = (values) => values.reduce((total, value) => total + value, 0);

test.each([
  { lattice: 'square', size: [30, 12] },
  { lattice: 'triangular', size: [30, 9], walls: ['y'] },
  { lattice: 'cubic', size: [20, 5, 4] },
])('on %j, phases followed site by site equal those found afresh', async (space) => {
  const { simulation } = await runInMemory(
    mixture({ space, initial: [{ slab: { species: 'B', width: 10 } }], systems: [], until: 0 }),
  );
  const { model } = simulation.surroundings;
  const [finder, live, random] = [
    PhaseFinder.for(model, { species: 'B' }),
    new LivePhases(model.geometry, simulation.world.memory),
    new Random('phases'),
  ];
  live.restore(finder.phases);
  let largestStep = 0;
  for (let change = 0; change < 1500; change++) {
    // Each face is as rough as random percolation makes it, with overhangs, islands and bubbles.
    const site = random.below(model.geometry.sites);
    const depth = 5 - Math.abs(model.geometry.coordinates(site)[0] - (space.size[0] - 1) / 2);
    const before = finder.phases.size;
    model.site.species[site] = Number(random.uniform() < 0.5 + depth / 6);
    live.set(site, model.site.species[site]);
    simulation.world.markWritten();
    for (const part of ['condensed', 'dilute', 'contacts'])
      expect(Buffer.compare(live.save()[part], finder.phases[part]), part).toBe(0);
    largestStep = Math.max(largestStep, Math.abs(finder.phases.size - before));
  }
  expect(largestStep).toBeGreaterThan(2);
});

describe('shapes with known ripples', () => {
  /** Shows one shape after another, each a function of the position and the frame. */
  function show(size, inside, observe, frames, kind = 'square') {
    const create = (context) => ({
      act(frame) {
        const { site, geometry } = context.model(lattice);
        site.species.set(site.species.map((_, id) => Number(inside(geometry.coordinates(id), frame))));
      },
    });
    const systems = [defineSystem({ name: 'shapes', role: 'dynamics', description: '', create })];
    const scenario = mixture({
      space: { lattice: kind, size },
      beta: 2,
      parameters: { relax: 0 },
      systems: ['shapes'],
      sample: { every: 1, from: 1 },
      observe,
      until: frames,
    });
    return runInMemory(scenario, { systems });
  }

  test.each([
    ['x', 0, 1],
    ['y', 1, 0],
  ])('a slab across %s that drifts through the periodic face', async (axis, across, along) => {
    const wave = (at, frame) => 8 * Math.sin((2 * Math.PI * 3 * at) / 120 + frame);
    const inside = (at, frame) =>
      Math.abs(((at[across] + 17 * frame + wave(at[along], frame) + 120) % 120) - 60.25) < 20;
    const options = { species: 'B', shape: 'slab', axis };
    const { series } = await show(
      120,
      inside,
      [{ 'capillary-waves': options }, { profiles: options }, { condensate: options }],
      8,
    );
    const spectrum = series.lastRows('capillary-spectrum');
    // Rounding the height to whole sites adds a variance of 1/12, and can move that of the wave by as much again.
    expect(Math.abs(series.last('heightVariance') - 32)).toBeLessThan(0.5);
    expect(spectrum[2]).toEqual({
      q: expect.closeTo(2 * Math.sin((3 * Math.PI) / 120), 12),
      spectrum: expect.closeTo((120 * 64) / 4, -2),
    });
    expect(sum(spectrum.toSpliced(2, 1).map((row) => row.spectrum))).toBeLessThan(spectrum[2].spectrum / 100);
    expect([series.last('dropletRadius'), series.last('farB')]).toEqual([20, 0]);
  });

  test('a drifting slab has a sharp profile, with its surface at its half width', async () => {
    const inside = ([x], frame) => (x + 7 * frame) % 60 < 20;
    const { series } = await show([60, 4], inside, [{ profiles: { species: 'B', shape: 'slab' } }], 9);
    expect(series.last('gibbsSurface')).toBe(10);
    const near = series.lastRows('profiles').filter(({ distance }) => Math.abs(distance) < 2);
    expect(near.map((row) => [row.distance, row.BDensity, row.shareInterface])).toEqual([
      [-1.5, 1, 0],
      [-0.5, 1, 1],
      [0.5, 0, 1],
      [1.5, 0, 0],
    ]);
  });

  test.each(['square', 'triangular'])(
    'a droplet over the corner of a %s lattice, with a turning third mode',
    async (kind) => {
      const inside = (at, frame) => {
        const [a, b] = [0, 1].map((axis) => at[axis] - 128 * Math.round(at[axis] / 128));
        const [x, y] = kind === 'square' ? [a, b] : [a - b / 2, b * Math.sqrt(0.75)];
        return Math.hypot(x, y) < 40 + 3 * Math.cos(3 * Math.atan2(y, x) + (Math.PI * frame) / 2);
      };
      const options = { species: 'B', shape: 'droplet' };
      const { series } = await show(
        128,
        inside,
        [{ 'capillary-waves': { ...options, fitBelow: 0.08 } }, { condensate: options }],
        4,
        kind,
      );
      const [second, third] = series.lastRows('capillary-spectrum');
      const power = 2 * Math.PI * 40 * 1.5 ** 2;
      const sites = sum(Array.from({ length: 128 ** 2 }, (_, id) => Number(inside([id % 128, id >> 7], 4))));
      expect(Math.PI * series.last('dropletRadius') ** 2).toBeCloseTo(
        sites * (kind === 'square' ? 1 : Math.sqrt(0.75)),
        9,
      );
      expect([third.q, third.spectrum / power, second.spectrum / power]).toEqual(
        [Math.sqrt(8) / 40, 1, 0].map((value) => expect.closeTo(value, 1)),
      );
      expect(series.last('tension')).toBeCloseTo(
        2 / (2 * (third.q ** 2 * third.spectrum + second.q ** 2 * second.spectrum)),
        10,
      );
    },
  );
});

describe.each([
  ['driven-slab', { length: 80, breadth: 20 }],
  ['driven-droplet', { size: 45, vapour: 100 }],
])('the profiles of %s', (name, set) => {
  test('add up to the accounts, run the right way, and come out the same in replay', async () => {
    const { directory, averages } = await run(name, {
      set: { ...set, relax: 200 },
      until: 3000,
      out: scratch()('run'),
    });
    const parts = ['Condensed', 'Interface', 'Dilute'];
    for (const row of readTable(directory).slice(1)) {
      expect(sum(parts.map((part) => row[`entropyProductionRate${part}`]))).toBeCloseTo(row.entropyProductionRate, 8);
    }
    const profile = readTable(directory, 'profiles').filter(({ time }) => time === 3000);
    for (const row of profile) {
      for (const column of ['bondingDensity', 'inertFlux', 'bondingProduction', 'entropyProduction']) {
        expect(sum(parts.map((part) => row[column + part]))).toBeCloseTo(row[column], 10);
      }
      expect(row.bondingProduction + row.inertProduction).toBeCloseTo(0, 12);
    }
    // At Δμ > 0 bonding molecules run inwards, to where they are used up, and inert ones run out.
    const outside = profile.filter(({ distance }) => distance > 0 && distance < 5);
    const [bonding, inert] = ['bondingFlux', 'inertFlux'].map((column) => sum(outside.map((row) => row[column])));
    expect(bonding).toBeLessThan(-0.02);
    expect(inert).toBeGreaterThan(0.02);
    expect(sum(profile.filter(({ distance }) => distance < 0).map((row) => row.bondingProduction))).toBeLessThan(
      -0.004,
    );
    expect(averages.farBonding.mean).toBeGreaterThan(0.005);

    const again = await replay(directory, { observe: ['profiles', 'capillary-waves', 'interface-populations'] });
    for (const table of ['profiles', 'capillary-spectrum', 'interface-populations']) {
      expect(readTable(again.directory, table)).toEqual(readTable(directory, table));
    }
  });
});

test.each(['kinetic', 'sublattice', 'sequential'])(
  'under %s, fluxes and reactions account for every molecule',
  async (method) => {
    const scenario = mixture({
      method,
      space: { lattice: 'square', size: [30, 7] },
      species: { empty: {}, wall: {}, A: {}, B: { energy: 0.5 } },
      bonds: { 'A-wall': -1 },
      initial: [{ slab: { species: 'wall', width: 6 } }, { scatter: { species: 'A', count: 60 } }],
      systems: [
        { diffusion: { species: ['A', 'B'], rate: 0.5 } },
        { reaction: { rule: 'A + B <-> B + A', rate: 0.5 } },
        { reaction: { rule: 'A + wall <-> B + wall', rate: 1, drive: 3 } },
      ],
      until: 50,
    });
    const moments = [];
    const look = (sites) =>
      moments.push(
        [2, 3].map((species) => sum([...sites].map((each, id) => (each === species ? Math.abs((id % 30) - 14.5) : 0)))),
      );
    const { series } = await watch(scenario, { every: 50 }, look, {}, [
      { profiles: { species: 'wall', shape: 'slab', every: 5 } },
    ]);
    // The molecules' summed distance changes by their hops, and by what reactions make or use at each distance.
    for (const [index, name] of ['A', 'B'].entries()) {
      const rates = series
        .lastRows('profiles')
        .map((row) => row[`${name}Flux`] + (row.distance + 3) * row[`${name}Production`]);
      expect(14 * 50 * sum(rates)).toBeCloseTo(moments[1][index] - moments[0][index], 8);
    }
    expect(moments[1][1]).toBeGreaterThan(50);
  },
);

test('without a drive, Δf_eff is Δf at a kink, and no flux or entropy is left', async () => {
  const set = { length: 60, breadth: 30, deltaF: 2.8362, deltaMu: 0, relax: 100, interval: 1, mobility: 20 };
  const { series, averages } = await runInMemory(findScenario('driven-slab').content, { set, until: 8000 });
  const kink = series.lastRows('interface-populations')[1];
  // About 14 kinks in each of 7,900 samples hold an inert molecule with probability 0.025.
  expectWithinError(kink.effectiveDeltaF, 2.8362, 2 / Math.sqrt(14 * 7900 * 0.025));
  expect(sum(series.lastRows('interface-populations').map((row) => row.share))).toBeCloseTo(1, 12);
  expectWithinError(averages.entropyProductionRate.mean, 0, averages.entropyProductionRate.error);
});
