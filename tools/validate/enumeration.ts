// Checks every method against the Boltzmann distribution of a lattice small enough to list all its states. The exact
// side shares no code with the engine: it has its own neighbours and takes the Hamiltonian as a formula.
import { defineSystem } from '../../engine/schedule/system.js';
import { lattice } from '../../systems/lattice/lattice.js';
import { SWEEP_METHODS } from '../../systems/lattice/sections.js';
import { findScenario } from '../library/built-ins.js';
import { type Check, type Comparison, type Laboratory, STANDARD_ERRORS } from './check.js';

export interface TinyModel {
  readonly scenario: string;
  readonly set: Readonly<Record<string, number | string>>;
  /** Periodic, square or cubic, and at least 2 along each axis. */
  readonly size: readonly number[];
  readonly beta: number;
  readonly speciesCount: number;
  /** Whether the moves conserve each species. */
  readonly conserved: boolean;
  bond(a: number, b: number): number;
  site?(species: number): number;
}

const SAMPLES = 10_000;
/** Sweeps between samples: enough for a state of so few sites to be forgotten, which the χ² test assumes. */
const INTERVAL = 25;
/** States expected fewer times than this are pooled. */
const FEWEST_EXPECTED = 10;

export function boltzmannCheck(title: string, model: TinyModel): Check {
  return {
    title: `Boltzmann histogram, ${title}`,
    scale: 'quick',
    async measure(laboratory) {
      const comparisons: Comparison[] = [];
      for (const method of SWEEP_METHODS) {
        const visits = await countVisits(laboratory, model, method);
        const { chiSquared, freedom } = pearson(visits, probabilities(model, [...visits.keys()][0]));
        comparisons.push({
          check: `χ² a degree of freedom against Boltzmann, ${title}, ${method}`,
          reference: 1,
          provenance: 'exact',
          measured: chiSquared / freedom,
          tolerance: STANDARD_ERRORS * Math.sqrt(2 / freedom),
        });
      }
      return comparisons;
    },
  };
}

/** How often each state was seen. A state is its sites' species as digits. */
async function countVisits(laboratory: Laboratory, model: TinyModel, method: string): Promise<Map<string, number>> {
  const visits = new Map<string, number>();
  const histogram = defineSystem({
    name: 'histogram',
    role: 'observer',
    description: 'Counts the visits to each state.',
    trigger: { every: INTERVAL, from: 10 * INTERVAL },
    create: (context) => ({
      observe() {
        const state = context.model(lattice).site.species.join('');
        visits.set(state, (visits.get(state) ?? 0) + 1);
      },
    }),
  });
  const scenario = { ...(findScenario(model.scenario).content as object), observe: ['histogram'], trajectory: false };
  const set = { ...model.set, size: model.size, beta: model.beta, method };
  await laboratory.run(scenario, { set, systems: [histogram], until: SAMPLES * INTERVAL });
  return visits;
}

/** The Boltzmann probability of every state that the moves can reach from this one. */
function probabilities(model: TinyModel, reachable: string): Map<string, number> {
  const { size, speciesCount, conserved, beta } = model;
  const composition = (state: string): string => [...state].sort().join('');
  const weights = new Map<string, number>();
  for (let number = 0; number < speciesCount ** reachable.length; number++) {
    const state = number.toString(speciesCount).padStart(reachable.length, '0');
    if (conserved && composition(state) !== composition(reachable)) continue;
    let energy = 0;
    for (let site = 0; site < state.length; site++) {
      energy += model.site?.(Number(state[site])) ?? 0;
      for (let axis = 0, stride = 1; axis < size.length; stride *= size[axis++]) {
        const isLast = Math.floor(site / stride) % size[axis] === size[axis] - 1;
        energy += model.bond(Number(state[site]), Number(state[site + stride * (isLast ? 1 - size[axis] : 1)]));
      }
    }
    weights.set(state, Math.exp(-beta * energy));
  }
  const total = [...weights.values()].reduce((sum, weight) => sum + weight);
  return new Map([...weights].map(([state, weight]) => [state, weight / total]));
}

/** Pearson's statistic. It is infinite if a state was seen that should not exist. */
export function pearson(
  visits: ReadonlyMap<string, number>,
  exact: ReadonlyMap<string, number>,
): { chiSquared: number; freedom: number } {
  const samples = [...visits.values()].reduce((sum, count) => sum + count);
  const pooled = { seen: 0, expected: 0 };
  const cells = [pooled];
  for (const [state, probability] of exact) {
    const cell = { seen: visits.get(state) ?? 0, expected: probability * samples };
    if (cell.expected >= FEWEST_EXPECTED) cells.push(cell);
    else Object.assign(pooled, { seen: pooled.seen + cell.seen, expected: pooled.expected + cell.expected });
  }
  const used = cells.filter(({ expected }) => expected > 0);
  const chiSquared = used.reduce((sum, { seen, expected }) => sum + (seen - expected) ** 2 / expected, 0);
  const impossible = [...visits.keys()].some((state) => !exact.has(state));
  return { chiSquared: impossible ? Number.POSITIVE_INFINITY : chiSquared, freedom: used.length - 1 };
}
