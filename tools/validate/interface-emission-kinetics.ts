import { type Material, ratesOf } from '../../systems/nucleation/clusters/rates.js';
import { findScenario } from '../library/built-ins.js';
import type { Series } from '../library/in-memory.js';
import { type Check, type Comparison, type Laboratory, meanAcross, replicas, within } from './check.js';

const NAME = 'interface-emission-kinetics';
type Law = Material['rateLaw'];
const LAWS: readonly Law[] = ['interface', 'classical'];

/** At N = 8 and g₁ = 2: absorption, and emission. */
const RATES = { interface: [14.617838, 17.926756], classical: [2.666667, 5.975585] };
const SOLUBILITIES = [
  { capillarity: 3, resistance: 1, interface: 8.9165, classical: 1.15643 },
  { capillarity: 1, resistance: 0.1, interface: 10596.74, classical: 3.011526 },
  { capillarity: 3, resistance: 1e6, interface: 1.136559, classical: 1.136556 },
];
/** At each time: the monomers, the clusters, and the tolerance of those. */
const EARLY = {
  interface: { 10: [2.6492, 2.481, 0.005], 100: [1.7606, 39.82, 0.005] },
  classical: { 10: [2.9507, 0.0122, 0.15], 100: [1.8675, 47.25, 0.005] },
};

/** The paper's example, with a second count of the clusters of a million atoms or more. */
async function coarsened(laboratory: Laboratory, rateLaw: Law): Promise<Series> {
  const observe = ['cluster-sizes', { 'cluster-sizes': { as: 'large', minSize: 1e6 } }];
  return (
    await laboratory.run(
      { ...(findScenario(NAME).content as object), observe, sample: { at: [10, 1e10] } },
      { set: { rateLaw } },
    )
  ).series;
}

export const clusterChecks: readonly Check[] = [
  ...LAWS.map(
    (rateLaw): Check => ({
      title: `the ${rateLaw} law`,
      scale: 'quick',
      async measure(laboratory) {
        const { recapture, capture, emission } = ratesOf({ capillarity: 3, resistance: 1, rateLaw }, 8);
        const comparisons = [recapture + 2 * capture, emission].map(
          (measured, way): Comparison => ({
            check: `${rateLaw} ${['w_a', 'w_e'][way]}(8)`,
            provenance: 'exact',
            measured,
            reference: RATES[rateLaw][way],
            tolerance: 1e-6,
          }),
        );
        const add = (check: string, measured: number, share: number, reference: number): void => {
          comparisons.push({
            check: `${rateLaw} ${check}`,
            provenance: 'prototype',
            measured,
            ...within(share, reference),
          });
        };
        for (const { capillarity, resistance, [rateLaw]: reference } of SOLUBILITIES) {
          const { series } = await laboratory.run(NAME, {
            set: { capillarity, resistance, rateLaw, largestSize: 2 },
            until: 0,
          });
          add(`q* at α = ${capillarity}, λ = ${resistance}`, series.last('solubility'), 1e-5, reference);
        }
        const { series } = await laboratory.run(NAME, { set: { rateLaw, grading: 0, largestSize: 3000 }, until: 100 });
        for (const [time, [monomers, clusters, share]] of Object.entries(EARLY[rateLaw])) {
          add(`g₁ at τ = ${time}`, series.at('monomers', Number(time)), 0.001, monomers);
          add(`n at τ = ${time}`, series.at('clusterDensity', Number(time)), share, clusters);
        }
        add('solute at τ = 100', series.last('solute'), 1e-8, 1e4);
        return comparisons;
      },
    }),
  ),
  {
    title: 'coarsening',
    scale: 'quick',
    async measure(laboratory) {
      const [own, classical] = [await coarsened(laboratory, 'interface'), await coarsened(laboratory, 'classical')];
      const ratioOf = (name: string, time: number): number => own.at(name, time) / classical.at(name, time);
      const more = { provenance: 'paper', reference: 1, tolerance: 0.1, side: 'above' } as const;
      return [
        {
          check: 'g₁ − 1 at τ = 1e10',
          provenance: 'exact',
          measured: own.last('monomers') - 1,
          ...within(0.08, 1.825e-3),
        },
        {
          check: 'τn above 1e6 atoms',
          provenance: 'exact',
          measured: 1e10 * own.last('large.clusterDensity'),
          ...within(0.2, 1.99e4),
        },
        {
          check: 'that, over the classical',
          provenance: 'paper',
          measured: ratioOf('large.clusterDensity', 1e10),
          ...within(0.01, 1),
        },
        { check: 'n over the classical at τ = 10', measured: ratioOf('clusterDensity', 10), ...more },
        { check: 'the same at τ = 1e10', measured: ratioOf('clusterDensity', 1e10), ...more },
      ];
    },
  },
  {
    title: 'the twin beside the theory',
    scale: 'quick',
    async measure(laboratory) {
      const set = { solute: 100, minSize: 20, grading: 0, largestSize: 300, volume: 100 };
      const runs = await replicas(laboratory, 16, NAME, { set, until: 10 });
      return Object.entries({ monomers: 'simulatedMonomers', clusterDensity: 'simulatedClusterDensity' }).map(
        ([theory, twin]) => ({
          check: `the twin's mean ${theory}`,
          provenance: 'twin',
          reference: runs[0].series.last(theory),
          ...meanAcross(runs.map(({ series }) => series.last(twin))),
        }),
      );
    },
  },
];
