import { Random } from '../../engine/random/random.js';
import { defineSystem } from '../../engine/schedule/system.js';
import { lattice } from '../../systems/lattice/lattice.js';
import { runInMemory } from '../../tools/library/in-memory.js';

/** A small lattice scenario, with these keys changed. */
export function mixture(changes = {}) {
  return {
    space: { lattice: 'square', size: 16 },
    species: { A: { spin: -1 }, B: { spin: 1 } },
    bonds: { 'A-B': 1 },
    initial: [{ random: { fractions: { A: 0.5, B: 0.5 } } }],
    systems: ['kawasaki'],
    observe: ['energy'],
    until: 10,
    ...changes,
  };
}

/** So many species, S0, S1, …, in equal parts, with unrelated real energies for every site, bond and wall. */
export function genericModel(space, count, spread = 1) {
  const random = new Random(`model of ${count}`);
  const energy = () => spread * (2 * random.uniform() - 1);
  const names = Array.from({ length: count }, (_, index) => `S${index}`);
  const bySpecies = (value) => Object.fromEntries(names.map((name) => [name, value()]));
  const walls = (space.walls ?? []).flatMap((axis) => [`${axis}Low`, `${axis}High`]);
  return mixture({
    space,
    species: bySpecies(() => ({ energy: energy() })),
    bonds: Object.fromEntries(names.flatMap((a, index) => names.slice(index).map((b) => [`${a}-${b}`, energy()]))),
    wallEnergies: Object.fromEntries(walls.map((wall) => [wall, bySpecies(energy)])),
    initial: [{ random: { fractions: bySpecies(() => 1 / count) } }],
  });
}

/** The sites at the end of a run. */
export async function finalSites(scenario, options) {
  const { simulation } = await runInMemory(scenario, options);
  return Uint8Array.from(simulation.world.component('site').species);
}

/** Runs a scenario, and calls `look` with its sites whenever the trigger fires. */
export function watch(scenario, trigger, look, options = {}, observe = []) {
  const watcher = defineSystem({
    name: 'watcher',
    role: 'observer',
    description: '',
    create: (context) => ({ observe: ({ time }) => look(context.model(lattice).site.species, time) }),
  });
  return runInMemory(
    { ...scenario, observe: [{ watcher: trigger }, ...observe], trajectory: false },
    { ...options, systems: [watcher] },
  );
}

/** A start that gives each site the species that a function of its id returns. */
export function painted(speciesOf) {
  return defineSystem({
    name: 'painted',
    role: 'initial',
    description: '',
    create: (context) => ({
      act() {
        const { species } = context.model(lattice).site;
        species.set(species.map((_, id) => speciesOf(id)));
      },
    }),
  });
}
