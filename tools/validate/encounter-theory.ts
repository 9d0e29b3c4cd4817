import type { Series } from '../library/in-memory.js';
import type { Check, Laboratory, Measured } from './check.js';

/** The theory, with its inputs from a run that was kept. */
export async function theoryOf(
  laboratory: Laboratory,
  { directory }: Measured & { directory: string },
): Promise<Series> {
  return (await laboratory.run('encounter-theory', { set: { run: directory } })).series;
}

export const encounterTheoryChecks: readonly Check[] = [
  {
    title: 'four droplets',
    scale: 'quick',
    async measure(laboratory) {
      const { series } = await laboratory.run('encounter-theory');
      const ratio = series.last('optimalResidenceTime') / series.last('encounterTimeInside');
      return [
        {
          check: 'T_e',
          provenance: 'prototype',
          reference: 1923.74,
          measured: series.last('encounterTime'),
          tolerance: 0.005,
        },
        // The paper says "similar", which we take as within half a decade.
        {
          check: 'log₁₀(τ_res/τ_d) at the minimum of T_e',
          provenance: 'paper',
          reference: 0,
          measured: Math.log10(ratio),
          tolerance: 0.5,
        },
      ];
    },
  },
];
