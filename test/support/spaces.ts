import { Lattice } from '../../engine/space/lattice.js';

/** Every lattice with these lengths on its axes, with every choice of walls. */
export function smallSpaces(lengths, wallChoices = [[], ['x'], ['y'], ['x', 'y'], ['z'], ['x', 'y', 'z']]) {
  const planes = lengths.flatMap((x) => lengths.map((y) => [x, y]));
  const boxes = planes.flatMap((plane) => lengths.map((z) => [...plane, z]));
  return ['square', 'triangular', 'cubic'].flatMap((lattice) =>
    (lattice === 'cubic' ? boxes : planes).flatMap((size) =>
      wallChoices
        .filter((walls) => lattice === 'cubic' || !walls.includes('z'))
        .map((walls) => ({
          space: { lattice, size, walls },
          geometry: new Lattice(
            lattice,
            [size[0], size[1], size[2] ?? 1],
            [...'xyz'].map((axis) => walls.includes(axis)),
          ),
        })),
    ),
  );
}
