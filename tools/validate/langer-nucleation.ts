import { meanOf } from '../../engine/numerics/average.js';
import { Well } from '../../systems/nucleation/langer/well.js';
import { type Check, type Comparison, type Laboratory, type Measured, within } from './check.js';
import { SingleField } from './single-field.js';

const CHAINS = 64;
const BURN_IN = 1000;
const THERMAL_SQUARE = { reference: 0.05472, tolerance: 0.0002 };
/** The late rates are over Langer's on the lattice. Each run has enough samples for 1,500 early escapes. */
const TEMPERATURES = [
  { temperature: 0.1, continuum: 4.50596e-6, lattice: 4.62913e-6, early: 4.18e-6, late: 0.6, samples: 4e6 },
  { temperature: 0.13, continuum: 8.57249e-5, lattice: 8.70708e-5, early: 7.18e-5, late: 0.45, samples: 3e5 },
];

async function theoryAt(laboratory: Laboratory, set: Record<string, number>): Promise<(name: string) => number> {
  const { series } = await laboratory.run('langer-nucleation', { set, until: 0, threads: 1 });
  return (name) => series.last(name);
}

/** Γ(t) between two times, over Langer's rate on the lattice. */
function ratioBetween({ series }: Measured, from: number, to: number): number {
  const rows = series.lastRows('escape-rates').filter(({ elapsed }) => elapsed > from && elapsed < to);
  return meanOf(rows.map(({ rate, langerRate }) => rate / langerRate));
}

function sechField(height: number): SingleField {
  const start = Array.from({ length: 200 }, (_, site) => height / Math.cosh(0.25 * (site - 100)));
  return new SingleField(new Well([0, 0, 0.5, 0, -0.25]), 0.25, start);
}

export const langerChecks: readonly Check[] = [
  ...TEMPERATURES.map(
    ({ temperature, continuum, lattice }): Check => ({
      title: `Langer's rate at T = ${temperature}`,
      scale: 'quick',
      async measure(laboratory) {
        const theory = await theoryAt(laboratory, { temperature });
        return [
          {
            check: `Γ_L at T = ${temperature}`,
            provenance: 'exact',
            measured: theory('langerRate'),
            ...within(1e-5, continuum),
          },
          {
            check: 'the same at a = 0.25',
            provenance: 'prototype',
            measured: theory('latticeLangerRate'),
            ...within(1e-5, lattice),
          },
        ];
      },
    }),
  ),
  {
    title: 'the bubble at a = 0.1',
    scale: 'quick',
    async measure(laboratory) {
      const theory = await theoryAt(laboratory, { spacing: 0.1 });
      const expected = {
        growthEigenvalue: -3.00201,
        stableEigenvalue: 0.99997,
        bubbleEnergy: 1.332554,
        determinantRatio: 5.9805,
      };
      return [
        ...Object.entries(expected).map(
          ([name, reference]): Comparison => ({
            check: `${name} at a = 0.1`,
            provenance: 'prototype',
            reference,
            measured: theory(name),
            tolerance: 1e-5,
          }),
        ),
        {
          check: 'translationEigenvalue',
          provenance: 'exact',
          reference: 0,
          measured: theory('translationEigenvalue'),
          tolerance: 1e-8,
        },
        {
          check: 'Γ_L(a)/Γ_L',
          provenance: 'paper',
          measured: theory('latticeLangerRate') / theory('langerRate'),
          ...within(0.005, 1),
        },
      ];
    },
  },
  {
    title: 'the integrator and the phase test',
    scale: 'quick',
    async measure() {
      const start = sechField(0.8);
      const [coarse, fine] = [1, 2].map((halves) => start.plainly(0.05 / halves, 200 * halves));
      const errorOf = ({ energies }: typeof coarse): number =>
        Math.max(...energies.map((energy) => Math.abs(energy / energies[0] - 1)));
      const rows: [string, number, number, number][] = [
        ['H of 0.8 sech x', coarse.energies[0], 0.7152546, 1e-7],
        ['its centre at t = 10, in double precision', coarse.field[100], -0.29863, 1e-5],
        ['the same, in the kernel', start.byKernel(0.05, 200)[100], -0.29863, 1e-5],
        ['largest relative error of H, in double precision', errorOf(coarse), 8.5e-7, 5e-9],
        ['its fall when Δt is halved', errorOf(coarse) / errorOf(fine), 16, 1],
        ['0.98 of the bubble is inside', Number(sechField(0.98 * Math.SQRT2).isInside()), 1, 0],
        ['1.02 of the bubble is inside', Number(sechField(1.02 * Math.SQRT2).isInside()), 0, 0],
      ];
      return rows.map(([check, measured, reference, tolerance]) => ({
        check,
        provenance: 'prototype',
        measured,
        reference,
        tolerance,
      }));
    },
  },
  {
    title: '⟨φ²⟩ in the two ensembles',
    scale: 'quick',
    async measure(laboratory) {
      const squareIn = async (ensemble: string): Promise<number> =>
        (await laboratory.run('langer-nucleation', { set: { ensemble, samples: 2e5, duration: 0.1 } })).series.last(
          'meanSquareField',
        );
      const [thermal, gaussian] = [await squareIn('thermal'), await squareIn('gaussian')];
      return [
        { check: 'thermal ⟨φ²⟩', provenance: 'prototype', measured: thermal, ...THERMAL_SQUARE },
        { check: 'Gaussian ⟨φ²⟩', provenance: 'prototype', measured: gaussian, ...THERMAL_SQUARE, reference: 0.05388 },
        {
          check: 'the same, against the thermal value',
          provenance: 'prototype',
          measured: gaussian,
          ...THERMAL_SQUARE,
          side: 'below',
        },
      ];
    },
  },
  ...TEMPERATURES.map(
    ({ temperature, early, late, samples }): Check => ({
      title: `the measured rate at T = ${temperature}`,
      scale: 'paper',
      async measure(laboratory) {
        const run = await laboratory.runKept(
          `langer-${temperature}`,
          'langer-nucleation',
          { temperature },
          BURN_IN + Math.ceil(samples / CHAINS),
        );
        const escapes = run.series
          .lastRows('escape-rates')
          .reduce((sum, row) => sum + (row.elapsed < 2 ? row.escapes : 0), 0);
        return [
          {
            check: `rate for t < 2 at T = ${temperature}`,
            provenance: 'prototype',
            measured: run.series.last('earlyRate'),
            ...within(0.12, early),
          },
          {
            check: 'escapes in that window',
            provenance: 'prototype',
            measured: escapes,
            reference: 1500,
            tolerance: 0,
            side: 'above',
          },
          {
            check: 'Γ/Γ_L for 6 < t < 8',
            provenance: 'prototype',
            measured: ratioBetween(run, 6, 8),
            ...within(0.12, late),
          },
        ];
      },
    }),
  ),
  {
    title: 'the rate from the Gaussian ensemble',
    scale: 'paper',
    async measure(laboratory) {
      const run = await laboratory.runKept(
        'langer-gaussian',
        'langer-nucleation',
        { temperature: 0.13, ensemble: 'gaussian' },
        7200,
      );
      return [
        [0, 0.5, 0, 0.03],
        [2, 3, 0.59, 0.06],
        [4, 5, 0.2, 0.04],
      ].map(([from, to, reference, tolerance]) => ({
        check: `Gaussian Γ/Γ_L for ${from} < t < ${to}`,
        provenance: 'prototype',
        measured: ratioBetween(run, from, to),
        reference,
        tolerance,
      }));
    },
  },
];
