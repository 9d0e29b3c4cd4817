import { rmSync } from 'node:fs';
import { expect, test } from 'vitest';
import { variantOf } from '../../../tools/library/built-ins.js';
import { resume, run } from '../../../tools/library/index.js';
import { finish } from '../../support/fields.js';
import { scratch } from '../../support/files.js';

const HARDENING = 'precipitation-hardening';
const total = (rows, column) => rows.reduce((sum, row) => sum + row[column], 0);

test('the size distribution holds every crystal and all the mass, which the solution has lost', async () => {
  const { series, last } = await finish('batch-crystallizer', {
    set: { timeStep: 60, attritionRate: 1e12 },
    until: 3600,
  });
  const rows = series.lastRows('size-distribution');
  expect(total(rows, 'count') / last('crystalCount')).toBeCloseTo(1, 10);
  expect(
    total(
      rows.filter(({ size }) => size < 251.2e-6),
      'massShare',
    ),
  ).toBeCloseTo(last('finesFraction'), 2);
  expect(last('concentration') + last('crystalMass')).toBeCloseTo(0.153 + 9.93e-4, 14);
});

test('a step far longer than the solution relaxes in is cut into parts', async () => {
  const [long, short] = await Promise.all(
    [600, 20].map((timeStep) =>
      finish('batch-crystallizer', {
        set: { timeStep, interval: 600, temperature: 300, seedMass: 0.03, nucleationRate: 0, attritionRate: 0 },
        until: 1200,
      }),
    ),
  );
  expect(long.last('supersaturation') / short.last('supersaturation')).toBeCloseTo(1, 1);
});

test('{311} defects feed the loops with just what they lose', async () => {
  const { series } = await finish('dislocation-loops', {
    set: { surface: 'closed', perfectDensity: 0, faultedConversion: 1e-21, rodContent: 1e20 },
    until: 10,
  });
  expect(
    (series.last('storedInterstitials') - series.at('storedInterstitials', 0)) / (2e-6 * 1e-21 * 1e40 * 10),
  ).toBeCloseTo(1, 8);
});

test('a heat treatment leads to a strength, which a resumed run keeps without it', async () => {
  const path = scratch();
  const { values: aged } = await run('mixed-mode-precipitate', {
    set: { compare: false, numberDensity: 1e22 },
    until: 60,
    out: path('aged'),
  });
  const set = { grains: 3, uncertainty: 0 };
  await run(HARDENING, { set: { ...set, run: path('aged') }, until: 0.002, out: path('pulled') });
  rmSync(path('aged'), { recursive: true });
  const { values } = await resume(path('pulled'), { until: 0.01 });
  const direct = await finish(HARDENING, {
    set: { ...set, radius: aged.radius, volumeFraction: aged.volumeFraction },
    until: 0.01,
  });
  expect([values.stress, values.polycrystalStress]).toEqual([direct.last('stress'), direct.last('polycrystalStress')]);
  expect(values.precipitateRadius).toBeGreaterThan(4e-9);
});

test('tension turns a grain towards ⟨111⟩, whose Taylor factor is 3√6/2', async () => {
  const pulled = (angles, until) =>
    finish(variantOf(HARDENING, { tables: { one: [angles] } }), {
      set: { orientations: 'one', uncertainty: 0, taylor: 0, strainStep: 0.002, interval: 0.1 },
      until,
    });
  expect((await pulled([0, 54.7356, 45], 0.1)).last('taylorFactor')).toBeCloseTo(1.5 * Math.sqrt(6), 3);
  expect((await pulled([0, 45, 25], 0)).last('fibre111')).toBe(0);
  expect((await pulled([0, 45, 25], 0.6)).last('fibre111')).toBe(1);
});

test("the ranking's slopes are those of whole runs, and its shares add up", async () => {
  const rigid = { grains: 0, form: 'rigid' };
  const rows = (await finish(HARDENING, { set: rigid, until: 0.01 })).series.lastRows('sensitivity');
  const [more, less] = await Promise.all(
    [1.65, 1.35].map((q) => finish(HARDENING, { set: { ...rigid, q, uncertainty: 0 }, until: 0.01 })),
  );
  expect(rows.map(({ slope }) => slope)).toContainEqual(
    expect.closeTo((more.last('stress') - less.last('stress')) / 0.2, 2),
  );
  expect(total(rows, 'share')).toBeCloseTo(1, 12);
  expect(rows.map(({ share }) => share)).toEqual(rows.map(({ share }) => share).sort((a, b) => b - a));
});
