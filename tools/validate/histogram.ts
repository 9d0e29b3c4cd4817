import { defineSystem } from '../../engine/schedule/system.js';
import { lattice } from '../../systems/lattice/lattice.js';
import { findScenario } from '../library/built-ins.js';
import type { MemoryOptions } from '../library/in-memory.js';
import { type Comparison, type Laboratory, type Measured, STANDARD_ERRORS } from './check.js';

/** States expected fewer times than this are pooled. */
const FEWEST_EXPECTED = 10;
const SKIPPED_SAMPLES = 10;

/** Runs a built-in with these observers only, and lists its states at every interval. A state is its species as digits. */
export async function sampleStates(
  laboratory: Laboratory,
  name: string,
  set: MemoryOptions['set'],
  { interval, samples, observe = [] }: { interval: number; samples: number; observe?: readonly string[] },
): Promise<Measured & { states: string[] }> {
  const states: string[] = [];
  const lister = defineSystem({
    name: 'states',
    role: 'observer',
    description: 'Lists the states.',
    create: (context) => ({ observe: () => states.push(context.model(lattice).site.species.join('')) }),
  });
  const sample = { every: interval, from: SKIPPED_SAMPLES * interval };
  const scenario = {
    ...(findScenario(name).content as object),
    sample,
    observe: ['states', ...observe],
    trajectory: false,
  };
  return { ...(await laboratory.run(scenario, { set, systems: [lister], until: samples * interval })), states };
}

export function tally(states: readonly string[]): Map<string, number> {
  const visits = new Map<string, number>();
  for (const state of states) visits.set(state, (visits.get(state) ?? 0) + 1);
  return visits;
}

/** The samples must be far enough apart to be independent. */
export function compareHistogram(
  what: string,
  states: readonly string[],
  exact: ReadonlyMap<string, number>,
): Comparison {
  const { chiSquared, freedom } = pearson(tally(states), exact);
  const tolerance = STANDARD_ERRORS * Math.sqrt(2 / freedom);
  return {
    check: `χ² a degree of freedom against ${what}`,
    reference: 1,
    provenance: 'exact',
    measured: chiSquared / freedom,
    tolerance,
  };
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
