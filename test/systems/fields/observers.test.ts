import { expect, test } from 'vitest';
import { run } from '../../../tools/library/index.js';
import { finish, solution } from '../../support/fields.js';
import { readTable, scratch } from '../../support/files.js';

const drawn = (values, observe, space = {}) =>
  finish({
    space: { grid: [32, 20], size: [8, 10], ...space },
    fields: ['f'],
    initial: [{ set: { values: { f: values } } }],
    observe,
    until: 0,
  });

test('a wave shows at its own wavenumber, and its size is a length', async () => {
  const { series, last } = await drawn('cos(2 * pi * 3 * x / 8) * cos(2 * pi * y / 10)', [
    'domain-size',
    { 'structure-factor': { shellWidth: 1e-3 } },
  ]);
  const peak = series
    .lastRows('structure-factor')
    .reduce((best, row) => (row.structureFactor > best.structureFactor ? row : best));
  expect(peak.k).toBeCloseTo(2 * Math.PI * Math.hypot(3 / 8, 1 / 10), 10);
  expect(last('domainSizeX')).toBeCloseTo(8 / (6 * Math.PI), 10);
  expect(last('domainSizeY')).toBeCloseTo(10 / (2 * Math.PI), 10);
});

test('a droplet across a periodic face is one, and between walls it is two', async () => {
  const disc = 'min(x, 8 - x)^2 + (y - 5)^2 < 4';
  const observe = [{ droplets: { above: 0.5 } }];
  const { series, last, columns } = await drawn(disc, observe);
  const [{ x, y, gyrationRadius }] = series.lastRows('droplets');
  expect([last('dropletCount'), Math.min(x, 8 - x), y]).toEqual([1, expect.closeTo(0, 9), expect.closeTo(5, 9)]);
  expect(gyrationRadius / Math.SQRT2).toBeCloseTo(1, 1);
  expect(last('dropletVolume')).toBe(0.25 * 0.5 * columns['field.f'].filter(Boolean).length);
  expect((await drawn(disc, observe, { walls: 'x' })).last('dropletCount')).toBe(2);
});

test('a profile averages across, or follows a line', async () => {
  const { series } = await drawn(
    'x + y * y',
    [{ profile: { along: 'y' } }, { profile: { through: [0, 1.25], as: 'line' } }],
    { walls: 'all', halfCells: true },
  );
  for (const { y, f } of series.lastRows('profile')) expect(f).toBeCloseTo(4 + y * y, 10);
  for (const { x, f } of series.lastRows('line.profile')) expect(f).toBeCloseTo(x + (1 + 2.25) / 2, 10);
});

test('a small droplet dies into a large one, and the lineage says so', async () => {
  const path = scratch();
  const initial = [
    { mixture: { fractions: { A: '(x - 8)^2 + (y - 8)^2 < 25 || (x - 22)^2 + (y - 8)^2 < 8 ? 0.92 : 0.08' } } },
  ];
  const changes = {
    space: { grid: [30, 16], size: [30, 16] },
    species: { A: {}, B: {} },
    initial,
    observe: [{ droplets: { every: 10 } }],
    until: 400,
  };
  await run(solution({ interactions: { 'A-B': 1 } }, changes), { out: path('run') });
  expect(readTable(path('run'), 'lineage').map(({ event, droplet }) => `${event} ${droplet}`)).toEqual([
    'present 1',
    'present 2',
    'death 2',
  ]);
});

test("a lattice's state becomes fields with the same composition, and fields go on from a run", async () => {
  const path = scratch();
  const lattice = await run('blume-capel', { set: { size: 48, plusShare: 0.3 }, until: 100, out: path('lattice') });
  const set = { cells: 24, size: 6, run: path('lattice') };
  const fields = await run('kac-mixture', { set, until: 0.1, out: path('fields') });
  for (const name of ['plusFraction', 'solventFraction'])
    expect(fields.values[name]).toBeCloseTo(lattice.values[name], 13);
  expect((await finish('kac-mixture', { set: { ...set, run: path('fields') }, until: 0 })).last('freeEnergy')).toBe(
    fields.values.freeEnergy,
  );
  await expect(finish('kac-mixture', { set: { ...set, cells: 20 } })).rejects.toThrow('That run has 48 × 48 sites');
});
