import { describe, expect, test } from 'vitest';
import { Anchors } from '../../../systems/lattice/sublattice/anchors.js';
import { pairings } from '../../../systems/lattice/sublattice/patterns.js';
import { findScenario } from '../../../tools/library/built-ins.js';
import { runInMemory } from '../../../tools/library/in-memory.js';
import { hamiltonian } from '../../support/hamiltonian.js';
import { finalSites, genericModel, mixture, watch } from '../../support/scenarios.js';
import { smallSpaces } from '../../support/spaces.js';
import { expectWithinError } from '../../support/statistics.js';

function anchorSites(geometry, anchors, [originX, originY, originZ]) {
  return anchors.staggers[1].flatMap((inZ, z) =>
    anchors.staggers[0].flatMap((inY, y) =>
      (inY < 0 || inZ < 0 ? [] : anchors.runs(originX, inY ^ inZ)).flatMap(([first, count]) =>
        Array.from({ length: count }, (_, nth) => geometry.siteAt(first + 4 * nth, y + originY, z + originZ)),
      ),
    ),
  );
}

test('at any size, the moves of a pass do not interact, and every site is an anchor equally often', () => {
  const spaces = smallSpaces([1, 2, 3, 4, 5, 6, 7, 9], [[]]).filter(({ geometry }) => geometry.sites < 200);
  for (const { space, geometry } of spaces) {
    for (const partner of [undefined, ...geometry.directions]) {
      const anchors = new Anchors(geometry, partner);
      const range = (axis) => [...Array(anchors.origins[axis]).keys()];
      const visits = Array(geometry.sites).fill(0);
      let valid = true;
      for (const origin of range(0).flatMap((x) => range(1).flatMap((y) => range(2).map((z) => [x, y, z])))) {
        const sites = anchorSites(geometry, anchors, origin);
        const owners = new Map();
        for (const site of sites) {
          visits[site]++;
          const other = partner ? geometry.neighbours(site)[geometry.directions.indexOf(partner)] : site;
          for (const written of other < 0 ? [] : new Set([site, other])) {
            valid &&= !owners.has(written);
            owners.set(written, site);
          }
        }
        for (const [written, owner] of owners)
          valid &&= geometry.neighbours(written).every((near) => (owners.get(near) ?? owner) === owner);
        valid &&= sites.length === anchors.count;
      }
      expect([valid, new Set(visits).size, visits[0] > 0], `${JSON.stringify(space)} ${partner}`).toEqual([
        true,
        1,
        true,
      ]);
    }
  }
});

test.each([2, 3, 4, 7, 16])(
  'among %i species, every flip is proposed in exactly one round, with its reverse',
  (count) => {
    const species = Array.from({ length: count }, (_, place) => 2 * (count - place));
    const rounds = pairings(species);
    for (const round of rounds) expect(round.map((proposal) => round[proposal])).toEqual([...round.keys()]);
    for (const one of species) {
      expect(
        rounds
          .map((round) => round[one])
          .filter((other) => other !== one)
          .sort(),
      ).toEqual(species.filter((other) => other !== one).sort());
    }
  },
);

describe('the tables decide each move as the energies themselves do', () => {
  /** With four unused species in front, no table knows any neighbourhood, and every move is settled exactly. */
  async function expectSameWithoutTables(scenario, path) {
    const flip = { flip: { species: Object.keys(scenario.species) } };
    const tabled = {
      ...scenario,
      systems: scenario.systems.map((name) => (name === 'flip' ? flip : name)),
      observe: [],
      until: 30,
    };
    const { simulation } = await runInMemory(tabled);
    const settled = await finalSites({ ...tabled, species: { U0: {}, U1: {}, U2: {}, U3: {}, ...scenario.species } });
    expect(simulation.dynamics.effort().path).toContain(path);
    expect(
      Buffer.compare(
        settled.map((species) => species - 4),
        simulation.world.component('site').species,
      ),
    ).toBe(0);
  }

  const SPACES = [
    { lattice: 'square', size: [128, 16] },
    { lattice: 'square', size: [149, 11] },
    { lattice: 'square', size: [70, 1] },
    { lattice: 'triangular', size: [66, 10] },
    { lattice: 'cubic', size: [67, 6, 5] },
    { lattice: 'cubic', size: [16, 8, 2] },
  ];

  test.each(SPACES)('from memory, on %j', async (space) => {
    for (const walls of [[], ['x'], ['y']]) {
      await expectSameWithoutTables(
        { ...genericModel({ ...space, walls }, 4), systems: ['kawasaki', 'flip'] },
        'in memory',
      );
    }
    await expectSameWithoutTables(genericModel(space, 6), 'one move at a time');
  });

  test.each(SPACES)('from a register, on %j', async (space) => {
    await expectSameWithoutTables(
      { ...findScenario('blume-capel').content, space, systems: ['kawasaki'] },
      'in a register',
    );
    for (const beta of [0.4, 3]) {
      await expectSameWithoutTables(
        { ...genericModel(space, 2), beta, systems: ['kawasaki', 'flip'] },
        'in a register',
      );
    }
    await expectSameWithoutTables(mixture({ space, bonds: { 'A-B': -0.5 } }), 'in a register');
  });
});

test('across every seam and wall, swaps conserve each species and at zero temperature never climb', async () => {
  for (const { space } of smallSpaces([1, 2, 3, 5, 8]).filter((_, index) => index % 5 === 0)) {
    const scenario = { ...genericModel(space, 3), beta: 1e9, until: 12 };
    const energyOf = hamiltonian(scenario);
    const [energies, compositions] = [[], new Set()];
    await watch(scenario, { every: 3 }, (sites) => {
      energies.push(energyOf(sites));
      compositions.add(sites.toSorted().join(''));
    });
    const climbs = energies.some((energy, index) => energy > energies[index - 1] + 1e-9);
    expect([compositions.size, climbs], JSON.stringify(space)).toEqual([1, false]);
  }
});

test.each([
  { lattice: 'square', size: [1030, 1025], walls: ['x'] },
  { lattice: 'square', size: [16_400, 67] },
  { lattice: 'triangular', size: [1001, 700], walls: ['y'] },
  { lattice: 'cubic', size: [65, 33, 500] },
])('on %j, neither threads nor batches change the trajectory', async (space) => {
  const evaporation = { species: 'S0', rate: 0.01, into: { S1: 1 } };
  const scenario = {
    ...genericModel(space, 3),
    systems: ['kawasaki', 'flip', { evaporation }],
    observe: [],
    trajectory: false,
    until: 8,
  };
  const single = await finalSites(scenario, { threads: 1 });
  for (const threads of [2, 3, 8]) expect(Buffer.compare(await finalSites(scenario, { threads }), single)).toBe(0);
  expect(Buffer.compare(await finalSites({ ...scenario, trajectory: { every: 1 } }, { threads: 2 }), single)).toBe(0);
});

test('tiles, lanes and seeds share no noise', async () => {
  const scenario = mixture({
    space: { lattice: 'square', size: 512 },
    species: { A: {}, B: { energy: 1 } },
    bonds: {},
    initial: [],
    systems: ['flip'],
    until: 20,
  });
  const [first, second] = [await finalSites(scenario, { seed: 1 }), await finalSites(scenario, { seed: 2 })];
  const p = 1 / (1 + Math.E);
  const expectUnrelated = (other, lag) => {
    const covariance = first.reduce(
      (sum, value, site) => sum + (value - p) * (other[(site + lag) % other.length] - p),
      0,
    );
    expectWithinError(covariance / (p * (1 - p)), 0, 512);
  };
  const tile = 2 ** 15;
  for (const lag of [1, 2, 4, 32, 64, 512, tile - 4, tile, tile + 4, tile + 32, 2 * tile]) expectUnrelated(first, lag);
  for (const lag of [0, 4, tile]) expectUnrelated(second, lag);
});

test('attempts are counted as they are made, past 2³² too', async () => {
  const { simulation } = await runInMemory(
    mixture({ space: { lattice: 'square', size: [1022, 511] }, observe: [], trajectory: false, until: 8300 }),
  );
  expect(simulation.stopwatch.save().work / (1022 * 511 * 8300)).toBeCloseTo(1, 4);
});
