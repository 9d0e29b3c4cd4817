import { expect, test } from 'vitest';
import { meanOf, RunningAverage } from '../../../engine/numerics/average.js';
import { valueAt } from '../../../engine/numerics/polynomial.js';
import { Random } from '../../../engine/random/random.js';
import { Well } from '../../../systems/nucleation/langer/well.js';
import { runInMemory } from '../../../tools/library/in-memory.js';
import { SingleField } from '../../../tools/validate/single-field.js';
import { expectWithinError } from '../../support/statistics.js';

const CUBIC = [0, 0, 0.5, -1 / 3];
/** Its metastable minimum is away from 0, and its true one is finite. */
const TILTED = [0.3, 0.1, -0.2, -0.15, 0.1];
const SEXTIC = [0, 0, 0.5, 0.05, -0.3, 0, 0.03];

const langer = (set, until) => runInMemory('langer-nucleation', { set, until, threads: 1 });

test('the cubic potential has its exact bubble and rate, also on a ring of an odd number of sites', async () => {
  // φ = 1.5 sech²(x/2), with E = 6/5, the eigenvalues −5/4, 0 and 3/4, and D = √(5/4 × 60).
  const { series } = await langer({ potential: CUBIC, length: 50.1, spacing: 0.1 }, 0);
  const exact = (Math.sqrt(75) / (2 * Math.PI)) * Math.sqrt(1.2 / (2 * Math.PI * 0.1)) * Math.exp(-12);
  expect(series.last('langerRate') / exact).toBeCloseTo(1, 4);
  expect(series.last('latticeLangerRate') / exact).toBeCloseTo(1, 2);
  expect(['growth', 'translation', 'stable'].map((name) => series.last(`${name}Eigenvalue`))).toEqual(
    [-1.25, 0, 0.75].map((value) => expect.closeTo(value, 2)),
  );
  for (const { x, field } of series.lastRows('bubble')) expect(field).toBeCloseTo(1.5 / Math.cosh(x / 2) ** 2, 2);
});

test('other units, and a shifted field, scale the rate as they must', async () => {
  // V = ½m²(φ − 1)² − ¼λ(φ − 1)⁴ with m = 2 and λ = 4, so that T is in units of 2, and rates of 4.
  const scaled = await langer({ potential: [1, 0, -4, 4, -1], temperature: 0.2, length: 25, spacing: 0.125 }, 0);
  const plain = await langer({}, 0);
  for (const name of ['langerRate', 'latticeLangerRate'])
    expect(scaled.series.last(name) / plain.series.last(name)).toBeCloseTo(4, 6);
});

test.each([[CUBIC], [TILTED], [SEXTIC]])(
  'for %j the kernel follows plain code, and the bubble divides the phases',
  async (potential) => {
    const well = new Well(potential);
    const rough = Array.from({ length: 37 }, (_, site) => 0.3 * Math.sin(site * site));
    const field = new SingleField(well, 0.4, rough);
    expect(field.byKernel(0.05, 60)).toEqual(field.plainly(0.05, 60).field.map((value) => expect.closeTo(value, 4)));

    const bubble = (await langer({ potential, spacing: 0.4, length: 80 }, 0)).series.lastRows('bubble').slice(1);
    const scaled = (factor) =>
      new SingleField(
        well,
        0.4,
        bubble.map(({ field }) => factor * (field - well.vacuum)),
      );
    expect([0.99, 1.01].map((factor) => scaled(factor).isInside())).toEqual([true, false]);
  },
);

test('the moves sample the restricted ensemble that plain Metropolis does', async () => {
  const [well, sites, spacing, temperature] = [new Well(CUBIC), 12, 0.8, 0.25];
  const random = new Random('metropolis');
  const field = Array(sites).fill(0);
  const local = (site, value) =>
    ((value - field.at(site - 1)) ** 2 + (value - field[(site + 1) % sites]) ** 2) / (2 * spacing) +
    spacing * valueAt(CUBIC, value);
  const isInside = (start) => {
    let now = start;
    while (Math.max(...now) >= 1 && Math.max(...now) < 20)
      now = now.map(
        (value, site, all) =>
          value +
          0.1 * ((all.at(site - 1) - 2 * value + all[(site + 1) % sites]) / spacing ** 2 - valueAt(well.slope, value)),
      );
    return Math.max(...now) < 1;
  };
  const average = new RunningAverage();
  for (let sweep = 0; sweep < 60_000; sweep++) {
    for (let site = 0; site < sites; site++) {
      const value = field[site] + 1.6 * (random.uniform() - 0.5);
      if (
        random.exponential() * temperature > local(site, value) - local(site, field[site]) &&
        isInside(field.with(site, value))
      )
        field[site] = value;
    }
    average.add(sweep, meanOf(field.map((value) => value * value)));
  }
  const plain = average.estimate();
  const { averages } = await langer({
    potential: CUBIC,
    temperature,
    spacing,
    length: sites * spacing,
    timeStep: 0.1,
    duration: 0.2,
    samples: 2e5,
  });
  expectWithinError(averages.meanSquareField.mean, plain.mean, Math.hypot(plain.error, averages.meanSquareField.error));
});

test('the early rate at T = 0.13 is that of an independent program, and the table adds up', async () => {
  const { averages, series } = await langer({ temperature: 0.13, samples: 4e4 });
  expectWithinError(averages.earlyRate.mean, 7.18e-5, Math.hypot(averages.earlyRate.error, 0.14e-5));
  const rows = series.lastRows('escape-rates');
  const [escapes, samples] = [series.last('escapes'), series.last('samples')];
  expect(rows.reduce((sum, row) => sum + row.escapes, 0)).toBe(escapes);
  expect(Math.exp(-50 * 0.5 * rows.reduce((sum, { rate }) => sum + rate, 0))).toBeCloseTo(1 - escapes / samples, 10);
});

test.each([
  [{ potential: [0, 0, 0.5, 0, 0.25] }, /potential: .*that phase is stable/],
  [{ potential: [0, 1, 0, 1] }, /potential: It has no minimum/],
  [{ timeStep: 0.25 }, /timeStep: It is unstable/],
  [{ spacing: 2.5 }, /too wide/],
  [{ length: 3 }, /found no critical bubble/],
  [{ temperature: 1, ensemble: 'gaussian' }, /temperature: .*no positive mass/],
  [{ chains: 10 }, /chains: /],
])('%j is refused', async (set, message) => {
  await expect(langer(set, 0)).rejects.toThrow(message);
});
