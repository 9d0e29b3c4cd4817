import { runInMemory } from '../../tools/library/in-memory.js';

/** Runs a scenario with no frames, and adds its columns by `component.field`. */
export async function finish(scenario, options) {
  const run = await runInMemory(typeof scenario === 'string' ? scenario : { trajectory: false, ...scenario }, options);
  const columns = Object.fromEntries(
    Object.entries(run.simulation.world.columns('physical')).map(([name, { data }]) => [name, data]),
  );
  return {
    ...run,
    columns,
    last: (name) => run.series.last(name),
    events: run.simulation.dynamics.events(),
    warnings: run.simulation.warnings(),
  };
}

export function largestGap(first, second) {
  return Array.from(first).reduce((most, value, at) => Math.max(most, Math.abs(value - second[at])), 0);
}

/** A regular solution of three species, with these options and keys changed. */
export function solution(options = {}, changes = {}) {
  return {
    space: { grid: [12, 10], size: [12, 10] },
    species: { A: {}, B: {}, C: {} },
    initial: [{ mixture: { fractions: { A: 0.3, B: 0.4 } } }, { noise: { amplitude: 0.1 } }],
    systems: [
      {
        'cahn-hilliard': {
          temperature: 0.3,
          interactions: { 'A-B': 1, 'A-C': 1, 'B-C': 1 },
          gradientEnergy: 0.5,
          timeStep: 0.01,
          ...options,
        },
      },
    ],
    observe: ['readings'],
    until: 1,
    ...changes,
  };
}
