import { readFrames, run } from '../../tools/library/index.js';
import { fluid } from './particles.js';
import { genericModel } from './scenarios.js';

const PARTICLES = {
  species: { solvent: { diffusion: 20 }, Bé: {} },
  pairs: { default: { potential: 'soft', epsilon: 5 } },
  initial: [{ random: { counts: { solvent: 30, Bé: 20 } } }],
  systems: ['brownian', { reaction: { rule: 'Bé <-> nothing', rate: 3, drive: 1.5 } }],
  timeStep: 1e-3,
  trajectory: { every: 0.1 },
  until: 0.3,
};
const sites = (space) => ({ ...genericModel(space, 3), trajectory: { every: 2 }, until: 6 });

/** Small runs of four frames, in every kind of space. */
export const SPACES = {
  square: sites({ lattice: 'square', size: [7, 5] }),
  triangular: sites({ lattice: 'triangular', size: [8, 6] }),
  cubic: sites({ lattice: 'cubic', size: [5, 4, 3], walls: ['z'] }),
  box: fluid({ ...PARTICLES, space: { box: [5, 6, 4.5], walls: ['y'] } }),
  plane: fluid({ ...PARTICLES, space: { box: [9, 7] } }),
};

/** Each frame as { time, species }, and for particles `id` and the positions `at`. */
export function framesOf(directory) {
  return Array.from(readFrames(directory), ({ time, columns }) => {
    const column = (name) => Array.from(columns[name].data);
    if (columns['site.species']) return { time, species: column('site.species') };
    const axes = ['x', 'y', 'z'].map((axis) => column(`particle.${axis}`));
    const id = column('particle.id');
    return { time, species: column('particle.species'), id, at: id.map((_, row) => axes.map((axis) => axis[row])) };
  });
}

/** The state that a scenario starts from, if it imports a file. */
export async function imported(scenario, options, out) {
  await run({ ...scenario, initial: [{ import: options }], until: 0 }, { out });
  return framesOf(out)[0];
}

/** The largest difference between two nests of numbers of one shape. */
export function largestGap(first, second) {
  const [a, b] = [first.flat(3), second.flat(3)];
  return a.length === b.length && a.length > 0
    ? Math.max(...a.map((value, place) => Math.abs(value - b[place])))
    : Number.NaN;
}
