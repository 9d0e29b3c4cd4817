// Checks every method against the Boltzmann distribution of a lattice small enough to list all its states. The exact
// side shares no code with the engine: it has its own neighbours and takes the Hamiltonian as a formula.
import { SWEEP_METHODS } from '../../systems/lattice/sections.js';
import type { Check, Comparison } from './check.js';
import { compareHistogram, sampleStates } from './histogram.js';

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

export function boltzmannCheck(title: string, model: TinyModel): Check {
  return {
    title: `Boltzmann histogram, ${title}`,
    scale: 'quick',
    async measure(laboratory) {
      const comparisons: Comparison[] = [];
      for (const method of SWEEP_METHODS) {
        const set = { ...model.set, size: model.size, beta: model.beta, method };
        const { states } = await sampleStates(laboratory, model.scenario, set, {
          interval: INTERVAL,
          samples: SAMPLES,
        });
        comparisons.push(compareHistogram(`Boltzmann, ${title}, ${method}`, states, probabilities(model, states[0])));
      }
      return comparisons;
    },
  };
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
