import { loadScenario } from '../../engine/run/start.js';
import { Simulation } from '../../engine/schedule/simulation.js';
import { defineSystem } from '../../engine/schedule/system.js';
import { particles } from '../../systems/particles/particles.js';
import { findScenario } from '../../tools/library/built-ins.js';
import { catalogWith } from '../../tools/library/catalog.js';
import { runInMemory } from '../../tools/library/in-memory.js';

/** A small fluid, with these keys changed. */
export function fluid(changes = {}) {
  return {
    space: { box: 8 },
    species: { A: {}, B: {} },
    pairs: { 'B-B': { potential: 'lennard-jones', epsilon: 2 }, default: { potential: 'wca' } },
    timeStep: 2e-4,
    initial: [{ random: { counts: { A: 100, B: 100 } } }],
    systems: ['brownian'],
    observe: [],
    trajectory: false,
    until: 0.02,
    ...changes,
  };
}

/** A copy of the particles, each as { id, species, at }. */
export function stateOf(model) {
  const { id, species } = model.particle;
  return Array.from(id, (_, entity) => ({ id: id[entity], species: species[entity], at: model.positionOf(entity) }));
}

export async function finalState(scenario, options) {
  return stateOf((await runInMemory(scenario, options)).simulation.surroundings.model);
}

export async function simulationOf(scenario, saved) {
  return Simulation.create(await loadScenario(findScenario(scenario), catalogWith()), 1, saved);
}

/** Runs a scenario, and calls `look` with its particles whenever the trigger fires. */
export function watchParticles(scenario, trigger, look, options = {}) {
  const watcher = defineSystem({
    name: 'watcher',
    role: 'observer',
    description: '',
    create: (context) => ({ observe: ({ time }) => look(stateOf(context.model(particles)), time) }),
  });
  return runInMemory(
    { ...scenario, observe: [...scenario.observe, { watcher: trigger }] },
    { ...options, systems: [watcher] },
  );
}

/** A system that puts the particles where a function of the time says. */
export function scripted(placesAt) {
  return defineSystem({
    name: 'scripted',
    role: 'dynamics',
    description: '',
    create: (context) => ({
      act(time) {
        for (const [entity, place] of placesAt(time).entries()) context.model(particles).moveTo(entity, place);
      },
    }),
  });
}

// The plain twin: all pairs, in double precision, from the scenario's own words.

function lengthsOf({ space: { box, dimensions = 3 } }) {
  return typeof box === 'number' ? Array(dimensions).fill(box) : box;
}

export function gapOf(scenario, from, to) {
  const walls = scenario.space.walls ?? [];
  return lengthsOf(scenario).map((length, axis) => {
    const gap = to[axis] - from[axis];
    return walls.includes('xyz'[axis]) ? gap : gap - length * Math.round(gap / length);
  });
}

export function distanceOf(scenario, from, to) {
  return Math.hypot(...gapOf(scenario, from, to));
}

/** A table is taken to be of Morse's potential. */
export const morse = (r) => 3 * (Math.exp(-8 * (r - 1.1)) - 2 * Math.exp(-4 * (r - 1.1)));
export const morseTable = {
  potential: 'table',
  table: Array.from({ length: 1601 }, (_, row) => [0.6 + row / 1000, morse(0.6 + row / 1000)]),
};

function pairEnergy({ potential, epsilon = 1, sigma = 1, cutoff = 2.5 * sigma, table } = {}, r) {
  const lennardJones = (x) => 4 * epsilon * ((sigma / x) ** 12 - (sigma / x) ** 6);
  const cut = (energy, end) => (r < end ? energy(r) - energy(end) : 0);
  if (potential === 'lennard-jones') return cut(lennardJones, cutoff);
  if (potential === 'wca') return cut(lennardJones, 2 ** (1 / 6) * sigma);
  if (potential === 'soft') return cut((x) => epsilon * (1 - x / sigma) ** 2, sigma);
  return potential === 'table' ? cut(morse, table.at(-1)[0]) : 0;
}

/** Of one particle, with all the others and the traps. */
export function energyOf(scenario, state, particle, share = 1) {
  const names = Object.keys(scenario.species);
  const { pairs = {}, traps = [] } = scenario;
  const own = names[particle.species];
  let energy = 0;
  for (const other of state.filter(({ id }) => id !== particle.id)) {
    const pair = pairs[`${own}-${names[other.species]}`] ?? pairs[`${names[other.species]}-${own}`] ?? pairs.default;
    energy += share * pairEnergy(pair, distanceOf(scenario, particle.at, other.at));
  }
  for (const { stiffness, radius = 0, axes = ['x', 'y', 'z'], species = names, center } of traps) {
    const gap = gapOf(scenario, center ?? lengthsOf(scenario).map((length) => length / 2), particle.at);
    const distance = Math.hypot(...gap.filter((_, axis) => axes.includes('xyz'[axis])));
    if ([species].flat().includes(own)) energy += (stiffness * Math.max(0, distance - radius) ** 2) / 2;
  }
  return energy;
}

/** With the species' own energies. */
export function totalEnergyOf(scenario, state) {
  const own = Object.values(scenario.species).map(({ energy = 0 }) => energy);
  return state.reduce((sum, particle) => sum + own[particle.species] + energyOf(scenario, state, particle, 0.5), 0);
}

export function forceOn(scenario, state, particle) {
  const shifted = (axis, by) =>
    energyOf(scenario, state, { ...particle, at: particle.at.with(axis, particle.at[axis] + by) });
  return [0, 1, 2].map((axis) => (shifted(axis, -1e-7) - shifted(axis, 1e-7)) / 2e-7);
}

/** Every kind of potential, with traps and unequal species. */
export const MENAGERIE = {
  species: { A: { diffusion: 0.5, energy: 0.3 }, B: { energy: -0.4 }, C: { diffusion: 2 } },
  pairs: {
    'A-A': { potential: 'soft', epsilon: 12, sigma: 1.4 },
    'A-B': morseTable,
    'B-B': { potential: 'lennard-jones', epsilon: 1.5, sigma: 0.9, cutoff: 2.3 },
    'C-A': { potential: 'none' },
    default: { potential: 'wca', epsilon: 0.8, sigma: 1.1 },
  },
  traps: [
    { stiffness: 3, radius: 1.5, species: ['A', 'C'] },
    { stiffness: 0.7, axes: ['y'], species: 'B' },
  ],
  beta: 1.3,
};

export const BOXES = [
  [{ box: [7, 9, 5.5] }, 40],
  [{ box: [6, 4.7, 9], walls: ['x', 'z'] }, 30],
  [{ box: 12, dimensions: 2 }, 20],
  [{ box: [30, 5], walls: ['y'] }, 20],
];

export function menagerie(space, each, changes = {}) {
  return fluid({ ...MENAGERIE, space, initial: [{ random: { counts: { A: each, B: each, C: each } } }], ...changes });
}
