import { describe, expect, test } from 'vitest';
import { variantOf } from '../../../tools/library/built-ins.js';
import { finish, largestGap, solution } from '../../support/fields.js';

const sum = (values) => values.reduce((total, value) => total + value, 0);
const spread = (series, name) => Math.max(...series.of(name).values()) - Math.min(...series.of(name).values());
const falls = (series, name) =>
  [...series.of(name).values()].every((value, nth, all) => nth === 0 || value < all[nth - 1]);

describe('cahn-hilliard', () => {
  const CHI = [
    [0, 1.1, 0.7, -0.2],
    [1.1, 0, 0.9, 0.4],
    [0.7, 0.9, 0, 1.3],
    [-0.2, 0.4, 1.3, 0],
  ];
  const MOBILITY = [
    [0, 0.3, 0.1, 0.2],
    [0.3, 0, 0.25, 0.05],
    [0.1, 0.25, 0, 0.4],
    [0.2, 0.05, 0.4, 0],
  ];

  test.each([
    [2, { grid: 9, size: 9 }],
    [3, { grid: [1, 7], size: [1, 8] }],
    [3, { grid: [2, 3], size: [3, 4], walls: 'x' }],
    [4, { grid: [41, 80], size: [50, 90], walls: 'all', halfCells: true }],
    [4, { grid: [5, 4, 6], size: [6, 5, 7], walls: ['y', 'z'] }],
  ])('the kernel moves %d species on %j as the equations do, on three threads', async (count, space) => {
    const names = ['A', 'B', 'C', 'D'].slice(0, count);
    const byPair = (matrix) =>
      Object.fromEntries(
        names.flatMap((a, row) => names.slice(0, row).map((b, column) => [`${a}-${b}`, matrix[row][column]])),
      );
    const scenario = solution(
      { interactions: byPair(CHI), mobilities: byPair(MOBILITY), timeStep: 0.005 },
      {
        space,
        species: Object.fromEntries(names.map((name) => [name, {}])),
        initial: [
          { mixture: { amounts: Object.fromEntries(names.map((name, nth) => [name, 1 + nth])) } },
          { noise: { amplitude: 0.05 } },
        ],
      },
    );
    const { columns, simulation } = await finish(scenario, { until: 0 });
    const { volumes } = simulation.surroundings.model;
    let fractions = names.map((name) => columns[`fraction.${name}`]);
    for (let step = 0; step < 20; step++) {
      const potentials = fractions.map((own, i) =>
        volumes
          .laplacian(own)
          .map(
            (bend, cell) =>
              0.3 * Math.log(own[cell]) + sum(fractions.map((other, j) => CHI[i][j] * other[cell])) - 0.5 * bend,
          ),
      );
      const bends = potentials.map((potential) => volumes.laplacian(potential));
      fractions = fractions.map((own, i) =>
        own.map(
          (value, cell) =>
            value + 0.005 * sum(bends.map((other, j) => MOBILITY[i][j] * (bends[i][cell] - other[cell]))),
        ),
      );
    }
    const stepped = await finish(scenario, { until: 0.1, threads: 3 });
    for (const [nth, name] of names.entries())
      expect(largestGap(stepped.columns[`fraction.${name}`], fractions[nth])).toBeLessThan(1e-14);
  });

  test('a binary splits at its binodal, by the lever rule', async () => {
    const binary = {
      species: { A: {}, B: {} },
      initial: [{ mixture: { fractions: { A: 0.3 } } }],
      observe: ['equilibrium-phases'],
      until: 0,
    };
    const [rich, poor] = (await finish(solution({ interactions: { 'A-B': 1 } }, binary))).series.lastRows('phases');
    expect(0.3 * Math.log(poor.A / poor.B) + poor.B - poor.A).toBeCloseTo(0, 10);
    expect(rich.share * rich.A + poor.share * poor.A).toBeCloseTo(0.3, 10);
    expect(poor.A).toBeLessThan(0.1);
  });

  test('a warm mixture stays one phase, and no direction grows', async () => {
    const { last } = await finish(
      solution({ temperature: 0.6 }, { observe: ['equilibrium-phases', 'linear-stability'], until: 0 }),
    );
    expect([last('phaseCount'), last('unstableDirections')]).toEqual([1, 0]);
  });

  test.each([
    [{ timeStep: 0.1 }, {}, /timeStep: The shortest waves.*Try 0.01/],
    [{ temperature: 0.1 }, { until: 100 }, /timeStep: A fraction left the range/],
    [
      { temperature: 1.5, interactions: {}, timeStep: 0.03125 },
      { until: 128, initial: [{ mixture: { fractions: { A: 0.3, B: 0.4 } } }, { noise: { amplitude: 1e-6 } }] },
      /timeStep: .*unstable/,
    ],
    [{}, { initial: [{ mixture: { fractions: { A: 0.7, B: 0.4 } } }] }, /fractions: It leaves C at -0.1/],
    [{}, { initial: [] }, /B is 0 at \(0, 0\)/],
    [{}, { initial: [{ noise: { amplitude: 0.1 } }] }, /amplitude: It leaves/],
    [{ mobilities: { 'A-B': -1 } }, {}, /mobilities: With these/],
  ])('%j with %j is refused', async (options, changes, message) => {
    await expect(finish(solution(options, changes))).rejects.toThrow(message);
  });
});

describe('kac', () => {
  test('four spins between walls keep their amounts and their range while F falls', async () => {
    const { series } = await finish({
      space: { grid: [9, 8, 7], size: 3, walls: ['x', 'z'] },
      species: { a: { spin: -1.5 }, b: { spin: -0.5 }, c: { spin: 0.5 }, d: { spin: 1.5 } },
      initial: [{ mixture: { amounts: { a: 'x < 1', b: 1, c: 'y', d: 'z > 2' } } }],
      systems: [{ kac: { beta: 3, range: 1.2, kernel: '1 - r', timeStep: 0.05 } }],
      observe: ['readings', 'fractions', 'extremes'],
      sample: { every: 0.05 },
      until: 0.5,
    });
    expect(falls(series, 'freeEnergy')).toBe(true);
    for (const name of 'abcd') {
      expect(spread(series, `${name}Fraction`)).toBeLessThan(1e-14);
      expect(Math.min(...series.of(`${name}Min`).values())).toBeGreaterThanOrEqual(0);
    }
  });

  test.each([
    [{ cells: 16 }, /range: The cells are too wide/],
    [{ size: 1.5 }, /range: It is more than half/],
    [{ kernel: 'r - 0.5' }, /kernel: It must be at least 0/],
  ])('%j is refused', async (set, message) => {
    await expect(finish('kac-mixture', { set })).rejects.toThrow(message);
  });
});

describe('dynamic-boundary', () => {
  const steps = (set) =>
    finish('cahn-hilliard-dynamic-boundary', {
      set: {
        cells: 6,
        width: 0.15,
        wallWidth: 0.1,
        noise: 0.8,
        timeStep: 0.01,
        interval: 'timeStep',
        duration: '6 * timeStep',
        ...set,
      },
    });

  test.each([
    { walls: 'all' },
    { dimensions: 3, walls: 'all', cells: [4, 5, 3] },
    { dimensions: 3 },
    { dimensions: 1 },
    { wallStiffness: 0 },
    { timeStep: 0.5, noise: 3 },
    { potential: [0, 0.1, -1, 0.2, 0, 0, 0.3] },
  ])('with %j each mass is kept, and E falls', async (set) => {
    const { series } = await steps(set);
    expect(Math.max(spread(series, 'bulkMass'), spread(series, 'wallMass'))).toBeLessThan(1e-12);
    expect(falls(series, 'energy')).toBe(true);
  });

  test("a cube's walls are its six faces", async () => {
    const { last } = await steps({ dimensions: 3, walls: 'all', size: [1, 2, 3], noise: 0, start: 1, duration: 0 });
    expect(last('wallMass')).toBeCloseTo(22, 11);
  });

  test('a wall that relaxes trades mass with the bulk', async () => {
    const { series } = await steps({ wall: 'allen-cahn', wallMobility: 1 });
    expect(spread(series, 'bulkMass')).toBeLessThan(1e-12);
    expect(spread(series, 'wallMass')).toBeGreaterThan(1e-3);
    expect(falls(series, 'energy')).toBe(true);
  });

  test("a failure of Newton's method names the remedy", async () => {
    await expect(steps({ noise: 1e80 })).rejects.toThrow(/timeStep: Newton's method did not converge.*Make it shorter/);
  });
});

describe('interdiffusion', () => {
  const alloy = (diffusivities, options, changes) => ({
    space: { grid: 200, size: 2, walls: 'x' },
    species: Object.fromEntries(Object.keys(diffusivities).map((name) => [name, {}])),
    initial: [{ mixture: { fractions: { A: 'x < 1 ? 0.51 : 0.49' } } }],
    systems: [
      {
        interdiffusion: {
          molarVolumes: Object.fromEntries(Object.keys(diffusivities).map((name) => [name, 2])),
          diffusivities,
          timeStep: 0.005,
          ...options,
        },
      },
    ],
    observe: ['readings', 'extremes'],
    sample: { every: 0.005 },
    until: 0.01,
    ...changes,
  });

  test("a marker in the contact plane moves as Darken's law has it", async () => {
    const { series } = await finish(alloy({ A: 3, B: 1 }, { markers: [[1]] }));
    expect(series.lastRows('markers')[0].shiftX / ((-2 * 0.02 * Math.sqrt(0.01)) / Math.sqrt(Math.PI * 2))).toBeCloseTo(
      1,
      1,
    );
  });

  test('four pure blocks of unlike diffusivities stay in range, and keep their amounts', async () => {
    const initial = [
      {
        mixture: {
          amounts: { A: 'x < 1 && y < 1', B: 'x >= 1 && y < 1', C: 'x < 1 && y >= 1', D: 'x >= 1 && y >= 1' },
        },
      },
    ];
    const { series } = await finish(
      alloy(
        { A: 10, B: 0.01, C: '1 + 5 * N', D: 0 },
        { molarVolumes: { A: 1, B: 2, C: 3, D: 1.5 } },
        { space: { grid: [12, 12], size: 2, walls: 'y' }, initial },
      ),
    );
    for (const name of 'ABCD') {
      expect(Math.min(...series.of(`${name}Min`).values())).toBeGreaterThan(-1e-13);
      expect(spread(series, `${name}Concentration`)).toBeLessThan(1e-14);
    }
  });

  test('what crosses the walls changes the amounts, and must keep the volume', async () => {
    const { series } = await finish(alloy({ A: 3, B: 1 }, { wallFluxes: { xLow: { A: -0.1 }, xHigh: { B: 0.1 } } }));
    expect(series.last('AConcentration') - series.at('AConcentration', 0)).toBeCloseTo((0.1 * 0.01) / 2, 12);
    await expect(finish(alloy({ A: 3, B: 1 }, { wallFluxes: { xLow: { A: -0.1 } } }))).rejects.toThrow(
      'wallFluxes: They change the volume',
    );
    await expect(finish(alloy({ A: 3, B: 1 }, { wallFluxes: { xLow: { A: 100, B: -100 } } }))).rejects.toThrow(
      'more A has left the cell',
    );
  });
});

describe('liesegang', () => {
  test('all that has reacted is dissolved or precipitated', async () => {
    const initial = [{ set: { values: { outer: '0.01 * (x > 2 && x < 3)', inner: '0.1 * (x > 2 && x < 3)' } } }];
    const { columns, last } = await finish(variantOf('liesegang', { initial }), {
      set: {
        length: 12,
        innerConcentration: 1e-20,
        outerDiffusivity: 1e-5,
        rateConstant: 2e7,
        duration: 0.2,
        timeStep: 2e-4,
        interval: 0.1,
      },
    });
    const integral = (field) => 0.1 * (sum(field) - (field[0] + field.at(-1)) / 2);
    const reacted = 0.1 * 0.9 - integral(columns['dissolved.inner']);
    expect((integral(columns['dissolved.supersaturation']) + 12 + last('precipitate')) / (805.1 * reacted)).toBeCloseTo(
      1,
      2,
    );
  });

  test('steps that are too long are told of', async () => {
    expect((await finish('liesegang', { set: { length: 10, timeStep: 0.1, duration: 10 } })).warnings[0]).toContain(
      'too long',
    );
  });
});

describe('density-gradient', () => {
  const METHANE_PROPANE = {
    segments: [1, 2.002],
    diameters: [3.7039, 3.6184],
    wellDepths: [150.03, 208.11],
    influences: [1.995e-20, 10.46e-20],
    temperature: 303.15,
    spacing: 0.25,
  };

  test('a component that is listed twice changes nothing', async () => {
    const twice = Object.fromEntries(
      Object.entries(METHANE_PROPANE).map(([key, value]) => [key, Array.isArray(value) ? [...value, value[1]] : value]),
    );
    const [binary, ternary] = await Promise.all(
      [METHANE_PROPANE, { ...twice, feed: [5, 2, 3] }].map((set) => finish('density-gradient-theory', { set })),
    );
    expect(ternary.last('surfaceTension') / binary.last('surfaceTension')).toBeCloseTo(1, 4);
    expect(ternary.last('liquidDensity2') / binary.last('liquidDensity2')).toBeCloseTo(0.4, 6);
  });

  test('a domain that is too narrow is told of', async () => {
    expect(
      (await finish('density-gradient-theory', { set: { width: 2, spacing: 0.1, tolerance: 0.1 } })).warnings[0],
    ).toContain('not flat');
  });

  test.each([
    [{ temperature: 600 }, /temperature: The fluid is above its critical point/],
    [{ ...METHANE_PROPANE, pressure: '200 bar' }, /pressure: The mixture has one phase/],
    [{ segments: [1, 2] }, /diameters: Found 1 number. Give 2/],
  ])('%j is refused', async (set, message) => {
    await expect(finish('density-gradient-theory', { set })).rejects.toThrow(message);
  });
});
