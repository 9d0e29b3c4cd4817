import { writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { bisect } from '../../../engine/numerics/roots.js';
import { Random } from '../../../engine/random/random.js';
import { variantOf } from '../../../tools/library/built-ins.js';
import { resume, run } from '../../../tools/library/index.js';
import { finish } from '../../support/fields.js';
import { readTable, resultOf, scratch } from '../../support/files.js';

const layered = (options, until, changes) => ({
  systems: [{ 'moving-boundary': { tolerance: 1e-6, ...options } }],
  observe: [{ readings: { every: until / 4 } }],
  until,
  ...changes,
});
const MATRIX = { name: 'matrix', thickness: 1, diffusivity: 1, concentration: 0.2, inner: 0.1, cells: 12 };

describe('moving-boundary', () => {
  test.each(['plane', 'cylinder', 'sphere'])(
    'a %s with a shell of another phase ends at the lever rule',
    async (shape) => {
      const power = ['plane', 'cylinder', 'sphere'].indexOf(shape) + 1;
      const shell = { name: 'shell', thickness: 0.2, diffusivity: '0.5 + c', inner: 0.5, outer: 0.5, cells: 6 };
      const { last } = await finish(layered({ shape, position: 0.5, core: 1, layers: [shell, MATRIX] }, 40));
      expect((last('radius') + last('shellThickness')) ** power).toBeCloseTo(
        0.7 ** power + (0.1 * (1.7 ** power - 0.7 ** power)) / 0.4,
        5,
      );
      expect(Math.abs(last('soluteError'))).toBeLessThan(1e-11);
    },
  );

  test('a slow interface moves at its mobility, and a curved one stands at the Gibbs–Thomson level', async () => {
    const stiffness = (8.314462618 * 300) / 1e-5;
    const ball = (layer) =>
      finish(
        layered(
          {
            shape: 'sphere',
            position: 1,
            core: 1,
            temperature: 300,
            layers: [{ ...MATRIX, endless: true, mobility: 1e-6 / stiffness, ...layer }],
          },
          1,
        ),
      );
    expect((await ball({})).last('speed') / (1e-6 * Math.LN2)).toBeCloseTo(1, 4);
    expect(Math.abs((await ball({ interfaceEnergy: (stiffness * Math.LN2) / 2 })).last('speed'))).toBeLessThan(1e-12);
  });

  test('a plate dissolves as the similarity solution has it, and that ends the run', async () => {
    const path = scratch();
    const erfc = (x) =>
      1 -
      (2 / Math.sqrt(Math.PI)) *
        Array.from({ length: 2000 }, (_, nth) => (x / 2000) * Math.exp(-((((nth + 0.5) * x) / 2000) ** 2))).reduce(
          (a, b) => a + b,
        );
    const rate = bisect((own) => Math.sqrt(Math.PI) * own * Math.exp(own * own) * erfc(-own) - 1 / 9, 0, 1);
    const scenario = layered(
      { position: 1, core: 1, layers: [{ ...MATRIX, endless: true, thickness: 0.01, concentration: 0, cells: 40 }] },
      1000,
    );
    const summary = await run(scenario, { out: path('run') });
    expect(summary).toMatchObject({
      status: 'finished',
      endedBy: 'the particle vanishes',
      until: 1000,
      values: { radius: 0, lifetime: summary.time },
    });
    expect(summary.time * 4 * rate * rate).toBeCloseTo(1, 2);
    expect(readTable(path('run')).at(-1).time).toBe(summary.time);
    const before = resultOf(summary);
    expect(resultOf(await resume(path('run'), { until: 1000 }))).toEqual(before);
  });

  test('a stage, a formula with a jump and a steep table give one result', async () => {
    const grown = async (diffusivity, changes) =>
      (
        await finish(
          layered(
            { position: 0.1, core: 1, longestStep: 0.01, tolerance: 1e-8, layers: [{ ...MATRIX, diffusivity }] },
            0.2,
            changes,
          ),
        )
      ).last('radius');
    const staged = await grown('fast', {
      parameters: { fast: 1 },
      stages: [
        { name: 'a', until: 0.1 },
        { name: 'b', set: { fast: 3 } },
      ],
    });
    expect(await grown('t < 0.1 ? 1 : 3')).toBeCloseTo(staged, 6);
    expect(
      await grown([
        [0, 0, 298.15, 1],
        [0, 0.1, 298.15, 1],
        [0, 0.1 + 1e-9, 298.15, 3],
        [0, 0.2, 298.15, 3],
      ]),
    ).toBeCloseTo(staged, 6);
    expect(Math.abs((await grown(1)) - staged)).toBeGreaterThan(0.005);
  });

  test('a short pulse in a table is not stepped over', async () => {
    const temperature = [
      [0, 300],
      [900, 300],
      [900.5, 1473],
      [901.5, 1473],
      [902, 300],
      [1800, 300],
    ];
    const { last } = await finish(variantOf('dislocation-loops', { tables: { pulse: temperature } }), {
      set: { temperature: 'pulse' },
    });
    expect(last('faultedRadius')).toBeGreaterThan(1.5e-6);
  });

  test.each([
    [{ position: 1, core: 0.1, layers: [MATRIX] }, 'inner: It equals the concentration across'],
    [{ position: 1, core: 0.15, layers: [{ ...MATRIX, endless: true }] }, 'concentration: Its supersaturation is 2.00'],
    [{ core: 1, layers: [MATRIX] }, 'position: A core needs a radius'],
    [{ layers: [{ ...MATRIX, diffusivity: -1 }] }, 'diffusivity: It is -1'],
    [{ layers: [{ ...MATRIX, name: 'first' }, MATRIX] }, 'layers[0].outer: This key is missing'],
    [{ temperature: '300 - 600 * t', layers: [{ ...MATRIX, diffusivity: '1 + T / 300' }] }, 'temperature: It is'],
  ])('%j is refused', async (options, message) => {
    await expect(finish(layered(options, 1))).rejects.toThrow(message);
  });
});

test.each([
  ['nitriding', { cells: 4, surface: 't < 600 ? 27.211 : 22' }, 'the epsilon layer closes'],
  ['membrane-casting', { cells: 16, interface: 'held' }, 'the film enters the spinodal'],
  ['nanopore-foaming', { cells: 3, temperature: 413 }, 'the bubble collapses'],
  ['dislocation-loops', { surface: 'prescribed', supersaturation: 0, closure: 'saturating' }, 'no loops are left'],
])('%s with %j ends when %s', async (name, set, event) => {
  const { events, simulation } = await finish(name, { set });
  expect(events.at(-1)).toMatchObject({ name: event, time: simulation.time, ends: true });
});

test('a solute that is split in two changes nothing in the film', async () => {
  const film = (parts) => ({
    systems: [
      {
        'crystal-film': {
          massFractions: [0.16, ...parts],
          molarMasses: [0.14, ...parts.map(() => 0.1), 0.018],
          selfDiffusivities: [3e-10, ...parts.map(() => 5e-10), 1e-9],
          saturations: [0.018, ...parts.map(() => 0)],
          attachments: [1e-5, ...parts.map(() => 0)],
          solvations: [10, ...parts.map(() => 0)],
          thickness: '100 µm',
          cells: 8,
        },
      },
    ],
    observe: [{ readings: { every: 500 } }],
    until: 500,
  });
  const [whole, split] = [await finish(film([0.18])), await finish(film([0.06, 0.12]))];
  expect(split.last('filmThickness') / whole.last('filmThickness')).toBeCloseTo(1, 7);
  expect(split.last('top3') / whole.last('top2')).toBeCloseTo(2 / 3, 6);
});

test('a glassy skin holds the interface where the binodal meets the vitrification line', async () => {
  const { last, events } = await finish('membrane-casting', { set: { cells: 12, glassFraction: 0.3 }, until: 0.05 });
  expect(events.map(({ name }) => name)).toContain('the surface vitrifies');
  expect(last('polymerAtInterface')).toBeCloseTo(0.3, 6);
});

describe('a fit to a measured curve', () => {
  function fitted(noise, set) {
    const path = scratch();
    const random = new Random('scatter');
    const [solubility, precipitation, transfer, first] = [5.3, 0.2, 0.86, 1.2 / (0.86 / (9.75 * 0.99))];
    const slow = (transfer * (first - solubility)) / (transfer - precipitation);
    const rows = Array.from({ length: 40 }, (_, nth) => (nth + 1) / 2).map((time) => [
      60 * time,
      solubility +
        slow * Math.exp(-precipitation * time) -
        (solubility + slow) * Math.exp(-transfer * time) +
        noise * (2 * random.uniform() - 1),
    ]);
    writeFileSync(path('curve.csv'), `time (s),c (mg/L)\n${rows.join('\n')}`);
    return finish('dissolution', { set: { measured: path('curve.csv'), filmThickness: 0, ...set }, until: 4 });
  }

  test('finds all four constants from a poor guess, and runs with them', async () => {
    const { last } = await fitted(0, { fitSolubility: true, fitTransfer: true, solubility: 3, initialFlux: 0.2 });
    expect([last('fittedSolubility'), last('fittedInitialFlux'), last('fittedPrecipitationRate')]).toEqual(
      [5.3, 1.2, 0.2].map((value) => expect.closeTo(value, 6)),
    );
    expect(last('concentration')).toBeCloseTo(last('closedForm'), 6);
  });

  test('has errors that cover the scatter', async () => {
    const { last } = await fitted(0.1);
    expect(Math.abs(last('fittedInitialFlux') - 1.2)).toBeLessThan(4 * last('fittedInitialFluxError'));
    expect(last('fittedInitialFluxError')).toBeLessThan(0.012);
    expect(last('fitMiss') / (0.1 / Math.sqrt(3))).toBeCloseTo(1, 0);
  });
});
