// The driven fluid on a lattice small enough for its master equation. The rates are written out here from the paper.
import { RunningAverage } from '../../engine/numerics/average.js';
import { averageOf, type Check, type Comparison, STANDARD_ERRORS } from './check.js';
import { compareHistogram, sampleStates } from './histogram.js';
import { stationaryState, type Transition } from './master-equation.js';

const TINY = { length: 4, breadth: 3, width: 0, vapour: 2, mobility: 4, bond: -1.5, deltaF: 0.6, relax: 0 };
const [EMPTY, BONDING, INERT] = '012';

function transitionsOf(state: string, deltaMu: number): Transition[] {
  const { length, breadth, mobility, bond, deltaF } = TINY;
  const put = (sites: string, site: number, species: string): string =>
    sites.slice(0, site) + species + sites.slice(site + 1);
  const around = (site: number): number[] => {
    const [x, y] = [site % length, Math.floor(site / length)];
    const steps = [
      [1, 0],
      [length - 1, 0],
      [0, 1],
      [0, breadth - 1],
    ];
    return steps.map(([dx, dy]) => ((x + dx) % length) + length * ((y + dy) % breadth));
  };
  const bonds = (sites: string, site: number): number =>
    bond * around(site).filter((other) => sites[other] === BONDING).length;
  const hopRate = (sites: string, site: number): number =>
    (mobility / 4) * (sites[site] === BONDING ? Math.exp(bonds(sites, site)) : 1);

  return [...state].flatMap((species, site): Transition[] => {
    if (species === EMPTY) return [];
    const hops = around(site)
      .filter((target) => state[target] === EMPTY)
      .map((target) => {
        const to = put(put(state, site, EMPTY), target, species);
        return { to, rate: hopRate(state, site), reverse: hopRate(to, target) };
      });
    const gap = deltaF + bonds(state, site);
    const pathways = [
      [1, Math.exp(gap)],
      [Math.min(1, Math.exp(-gap - deltaMu)), Math.min(1, Math.exp(gap + deltaMu))],
    ];
    const reactions = pathways.map(([toBonding, toInert]) =>
      species === INERT
        ? { to: put(state, site, BONDING), rate: toBonding, reverse: toInert }
        : { to: put(state, site, INERT), rate: toInert, reverse: toBonding },
    );
    return [...hops, ...reactions];
  });
}

const observe = ['entropy-production'];

export const masterEquationCheck: Check = {
  title: 'the master equation of 4 × 3',
  scale: 'quick',
  async measure(laboratory) {
    const comparisons: Comparison[] = [];
    for (const deltaMu of [0, 2]) {
      for (const method of ['kinetic', 'rejection-free', 'sequential']) {
        const run = await sampleStates(
          laboratory,
          'driven-slab',
          { ...TINY, deltaMu, method },
          { interval: 4, samples: 5000, observe },
        );
        const exact = stationaryState(run.states[0], (state) => transitionsOf(state, deltaMu));
        const label = `Δμ = ${deltaMu}, ${method}`;
        comparisons.push(compareHistogram(`the master equation, ${label}`, run.states, exact.probabilities), {
          check: `entropy production rate, ${label}`,
          reference: deltaMu && exact.entropyProductionRate,
          provenance: 'exact',
          ...averageOf(run, 'entropyProductionRate'),
        });
      }
    }
    return comparisons;
  },
};

/** Each short stretch of one long run starts from the stationary state. */
export const fluctuationTheoremCheck: Check = {
  title: 'the integral fluctuation theorem',
  scale: 'quick',
  async measure(laboratory) {
    const deltaMu = 2;
    const { states, series } = await sampleStates(
      laboratory,
      'driven-slab',
      { ...TINY, deltaMu },
      { interval: 0.25, samples: 40_000, observe },
    );
    const { probabilities } = stationaryState(states[0], (state) => transitionsOf(state, deltaMu));
    const totals = [...series.of('entropyProduction').values()].map(
      (bath, sample) => bath - Math.log(probabilities.get(states[sample]) ?? 0),
    );
    const average = new RunningAverage();
    for (let sample = 1; sample < totals.length; sample++)
      average.add(sample, Math.exp(totals[sample - 1] - totals[sample]));
    const { mean, error } = average.estimate();
    return [
      {
        check: '⟨e^(−Σ_total)⟩ at Δμ = 2',
        reference: 1,
        provenance: 'exact',
        measured: mean,
        tolerance: STANDARD_ERRORS * (error ?? 0),
      },
    ];
  },
};
