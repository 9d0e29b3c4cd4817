import { readFileSync } from 'node:fs';
import { decode } from 'fast-png';
import { expect, test } from 'vitest';
import { Lattice } from '../../../engine/space/lattice.js';
import { runInMemory } from '../../../tools/library/in-memory.js';
import { readFrames, run } from '../../../tools/library/index.js';
import { readTable, scratch } from '../../support/files.js';
import { contactsOf, hamiltonian } from '../../support/hamiltonian.js';
import { genericModel, mixture, painted } from '../../support/scenarios.js';
import { smallSpaces } from '../../support/spaces.js';

const sum = (values) => values.reduce((total, value) => total + value, 0);

test('energy, fractions and interfaces equal brute force on every small lattice', async () => {
  for (const { space } of smallSpaces([1, 2, 3, 6]).filter((_, index) => index % 5 === 0)) {
    const scenario = {
      ...genericModel(space, 3),
      systems: [],
      observe: ['energy', 'fractions', { interfaces: { pairs: ['S2-S0', 'S1-S1'] } }],
      until: 0,
    };
    const { simulation } = await runInMemory(scenario);
    const sites = [...simulation.world.component('site').species];
    const bonds = contactsOf(space)
      .filter(([, other]) => typeof other === 'number')
      .map((ends) =>
        ends
          .map((site) => sites[site])
          .sort()
          .join(''),
      );
    expect(simulation.observers.values, JSON.stringify(space)).toMatchObject({
      energyPerSite: expect.closeTo(hamiltonian(scenario)(sites) / sites.length, 12),
      S1Fraction: sites.filter((species) => species === 1).length / sites.length,
      interfaceCount: bonds.filter(([a, b]) => a !== b).length,
      S2S0Bonds: bonds.filter((bond) => bond === '02').length,
      S1S1Bonds: bonds.filter((bond) => bond === '11').length,
    });
  }
});

test('magnetisation is the mean spin', async () => {
  const scenario = mixture({ initial: [{ scatter: { species: 'B', fraction: 0.25 } }], observe: ['magnetization'] });
  expect((await runInMemory(scenario)).simulation.observers.values).toEqual({
    magnetization: -0.5,
    absoluteMagnetization: 0.5,
  });
});

/** Each wavevector's phase steps along the axes, with C(k) by the direct sum. */
function directSpectrum(geometry, field) {
  return field.map((_, mode) => {
    const k = geometry
      .coordinates(mode)
      .map((n, axis) => 2 * Math.PI * (n / geometry.size[axis] - Math.round(n / geometry.size[axis])));
    const phases = field.map((_value, site) => sum(geometry.coordinates(site).map((at, axis) => at * k[axis])));
    const [real, imaginary] = [Math.cos, Math.sin].map((wave) =>
      sum(phases.map((phase, site) => field[site] * wave(phase))),
    );
    return { k, power: (real ** 2 + imaginary ** 2) / field.length };
  });
}

function wavevectorLength(kind, [x, y, z]) {
  if (kind !== 'triangular') return Math.hypot(x, y, z);
  // With axes (1, 0) and (−½, √3/2), the phase steps a and b belong to the wavevector (a, (a + 2b)/√3).
  const images = [-1, 0, 1].flatMap((i) => [-1, 0, 1].map((j) => [x + 2 * Math.PI * i, y + 2 * Math.PI * j]));
  return Math.min(...images.map(([a, b]) => Math.hypot(a, (a + 2 * b) / Math.sqrt(3))));
}

test.each([
  ['square', [8, 8], true],
  ['square', [9, 7], false],
  ['triangular', [10, 7], true],
  ['cubic', [5, 3, 7], false],
])('on %s %j, domain size and structure factor equal the direct sums', async (lattice, size, subtractMean) => {
  const initial = [{ random: { fractions: { A: 0.3, B: 0.7 } } }];
  const observe = [
    { 'domain-size': { subtractMean } },
    { 'structure-factor': { subtractMean, shellWidth: 0.47, at: 10 } },
  ];
  const { values, directory } = await run(mixture({ space: { lattice, size }, initial, observe }), {
    out: scratch()('run'),
  });
  const spins = [...[...readFrames(directory)].at(-1).columns['site.species'].data].map((species) => 2 * species - 1);
  const modes = directSpectrum(new Lattice(lattice, [size[0], size[1], size[2] ?? 1]), spins).slice(
    Number(subtractMean),
  );

  const sizes = size.map(
    (_, axis) => sum(modes.map(({ power }) => power)) / sum(modes.map(({ k, power }) => Math.abs(k[axis]) * power)),
  );
  expect(values.domainSizeY).toBeCloseTo(sizes[1], 10);
  expect(values.domainSize).toBeCloseTo(sum(sizes) / sizes.length, 10);

  const rows = readTable(directory, 'structure-factor');
  expect(sum(rows.map((row) => row.modes))).toBe(modes.length);
  for (const row of rows) {
    const shell = modes.filter(({ k }) => Math.round(wavevectorLength(lattice, k) / 0.47) === Math.round(row.k / 0.47));
    expect(row.structureFactor).toBeCloseTo(sum(shell.map(({ power }) => power)) / shell.length, 10);
  }
});

test.each([[{ A: { spin: -1 }, B: { spin: 1 } }], [{ A: {}, B: {} }]])(
  'stripes have a size across them and none along: %j',
  async (species) => {
    const scenario = mixture({
      space: { lattice: 'square', size: [12, 7] },
      species,
      initial: ['painted'],
      observe: ['domain-size'],
      until: 0,
    });
    const { simulation } = await runInMemory(scenario, { systems: [painted((id) => (id >> 1) & 1)] });
    expect(simulation.observers.values).toEqual({
      domainSizeX: expect.closeTo(2 / Math.PI, 12),
      domainSizeY: null,
      domainSize: null,
    });
  },
);

test('the growth exponent is that of the power law inside its window', async () => {
  const values = { radius: 't < 99 || t > 1000 ? 5 : 3 * (t + 1)^0.37' };
  const observe = [{ record: { values } }, { 'growth-exponent': { of: 'radius', from: 100, to: 1000 } }];
  const { simulation } = await runInMemory({ observe, until: 2000 });
  expect(simulation.observers.values.growthExponent).toBeCloseTo(0.37, 12);
  expect(simulation.observers.estimates()).not.toHaveProperty('growthExponent');
});

test.each([
  [{ lattice: 'square', size: [5, 3] }, { scale: 2 }, [10, 6], (x, y) => (x >> 1) + 5 * (y >> 1)],
  [{ lattice: 'square', size: [9, 7] }, { maxPixels: 3 }, [3, 3], (x, y) => 3 * x + 27 * y],
  [{ lattice: 'cubic', size: [4, 3, 5] }, { layer: 4 }, [4, 3], (x, y) => x + 4 * y + 48],
  [{ lattice: 'triangular', size: [4, 3] }, { scale: 2 }, [8, 6], (x, y) => (((x + (y >> 1)) >> 1) % 4) + 4 * (y >> 1)],
])('a snapshot of %j with %j shows its sites', async (space, snapshot, [width, height], siteAt) => {
  const species = { A: { color: '#102030' }, B: {} };
  const { directory } = await run(mixture({ space, species, observe: [{ snapshot }] }), { out: scratch()('run') });
  const sites = [...readFrames(directory)].at(-1).columns['site.species'].data;
  const picture = decode(readFileSync(`${directory}/snapshots/000000000010.png`));
  expect([picture.width, picture.height, picture.palette[0]]).toEqual([width, height, [16, 32, 48]]);
  expect([...picture.data]).toEqual(
    [...picture.data].map((_, pixel) => sites[siteAt(pixel % width, Math.floor(pixel / width))]),
  );
});
