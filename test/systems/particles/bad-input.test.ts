import { expect, test } from 'vitest';
import { InputError, run } from '../../../tools/library/index.js';
import { scratch } from '../../support/files.js';
import { fluid } from '../../support/particles.js';

const pair = (potential) => ({ pairs: { default: potential } });
const table = (rows) => pair({ potential: 'table', table: rows });
const rule = (reaction) => ({ systems: [{ reaction: { rate: 1, ...reaction } }] });
const staged = (set) => ({
  parameters: { side: 8, step: 2e-4 },
  stages: [
    { name: 'a', until: 0.01 },
    { name: 'b', set },
  ],
});

test.each([
  [{ space: { box: [8, 8], walls: ['z'] } }, 'space.walls: This box has no z axis'],
  [{ space: { box: [8, 8], dimensions: 3 } }, 'space.box: Give 3 lengths'],
  [{ space: { box: 0 } }, 'space.box: Found 0'],
  [{ space: { box: 4.9 } }, 'pairs.B-B: Its cutoff is 2.5, and this box allows at most 2.45'],
  [{ ...staged({ side: 9 }), space: { box: 'side' } }, 'space: It cannot change during a run'],
  [{ ...staged({ step: 1e-4 }), timeStep: 'step' }, 'timeStep: It cannot change during a run'],
  [{ timeStep: undefined }, 'timeStep: This key is missing'],
  [{ timeStep: 0.5, until: 1 }, 'timeStep: One step would carry a particle too far across the box. Use less than 0.08'],
  [{ until: 0.0003 }, 'until: 0.0003 is not a whole number of steps'],
  [{ bonds: {} }, 'bonds: There is no such key'],
  [{ species: { nothing: {} }, pairs: {} }, 'species.nothing: Rules use this name'],
  [{ species: Object.fromEntries(Array.from({ length: 33 }, (_, n) => [`S${n}`, {}])) }, 'List from 1 to 32'],
  [{ pairs: { 'A-X': { potential: 'wca' } } }, 'pairs.A-X: There is no species "X"'],
  [{ pairs: { 'A-B': { potential: 'wca' }, 'B-A': { potential: 'wca' } } }, 'pairs.B-A: It is the same pair as A-B'],
  [pair({ potential: 'lenard-jones' }), 'Did you mean "lennard-jones"?'],
  [pair({ potential: 'wca', cutoff: 2 }), 'pairs.default.cutoff: The potential wca takes only: epsilon, sigma'],
  [pair({ potential: 'lennard-jones', sigma: 3, cutoff: 2.5 }), 'pairs.default.cutoff: It is a length'],
  [table([[1, 0]]), 'pairs.default.table: Give at least two rows'],
  [
    table([
      [1, 2],
      [1, 0],
    ]),
    'Distances must rise from 0 or more, but row 2 has 1',
  ],
  [
    table([
      [0, 2, -2],
      [1, 0, -2],
    ]),
    'The third column must be the force',
  ],
  [{ traps: [{ stiffness: 1, center: [1, 2] }] }, 'traps[0].center: Give 3 coordinates'],
  [
    { traps: [{ stiffness: 1e4 }] },
    'timeStep: One step would carry a particle past the centre of its trap. Use less than 0.0001',
  ],
  [
    { initial: [{ random: { counts: { A: 600 } } }] },
    /initial\[0\].random.counts: There is room for only about \d+ of the 600/,
  ],
  [{ initial: [{ random: { counts: { A: 1e9 } } }] }, /random.counts: 1000000000 particles need .* of memory/],
  [{ initial: [{ droplet: { counts: { B: 600 } } }] }, 'droplet.counts: So many do not fit'],
  [
    { initial: [{ lattice: { counts: { A: 9 }, kind: 'square' } }] },
    'lattice.kind: It has 2 dimensions, and the box has 3',
  ],
  [
    { initial: Array(2).fill({ lattice: { counts: { A: 500 } } }) },
    'initial[1].lattice.counts: The particles that are there already',
  ],
  [
    { space: { box: 8, walls: ['x'] }, initial: [{ place: { species: 'A', positions: [[9, 1, 1]] } }] },
    'positions[0]: [9, 1, 1] is outside the walls',
  ],
  [{ systems: ['brownian', 'metropolis'] }, 'Two movers are switched on at once'],
  [{ systems: ['kawasaki'] }, '"kawasaki" is for a lattice, and this space is a box. Choose from: brownian,'],
  [{ systems: [{ convert: { species: 'A', into: 'B', count: 101 } }] }, 'convert.count: There are only 100 of A'],
  [rule({ rule: 'A + B -> A' }), 'reaction.radius: Rule "reaction": This key is missing'],
  [rule({ rule: 'A + B -> A', radius: 5 }), 'The radius is 5, and this box allows at most 4'],
  [rule({ rule: 'A + B + B -> A', radius: 1 }), 'at most two particles'],
  [rule({ rule: 'nothing -> 0' }), 'It changes nothing'],
  [rule({ rule: 'A -> X' }), 'There is no species "X"'],
  [rule({ rule: 'A <-> B', prefactor: 'count()' }), 'Say within what distance count() counts'],
  [
    rule({ rule: 'A <-> nothing', prefactor: 'count()', radius: 1 }),
    'count() is for a rule that converts one particle',
  ],
  [
    rule({ rule: 'A <-> B', prefactor: '1 - count()', radius: 2 }),
    /prefactor of the rule "reaction": It is -\d+ beside \d+ particles/,
  ],
  [rule({ rule: 'A <-> B', drive: -1000 }), 'Its rate overflows'],
  [
    {
      ...rule({ rule: 'B <-> A', form: 'symmetric' }),
      pairs: { 'B-B': { potential: 'wca' } },
      initial: [
        {
          place: {
            species: 'B',
            positions: [
              [1, 1, 1],
              [1.2, 1, 1],
            ],
          },
        },
      ],
    },
    'The rate of the rule "reaction" overflows',
  ],
  [
    {
      ...rule({ rule: 'A + B <-> B + A', rate: 1e12, radius: 4 }),
      pairs: {},
      initial: [
        { place: { species: 'A', positions: [[1, 1, 1]] } },
        { place: { species: 'B', positions: [[2, 1, 1]] } },
      ],
    },
    'Lower its rate',
  ],
  [{ pairs: {}, observe: ['droplets'] }, 'droplets.species: No species attracts itself'],
  [{ observe: [{ droplets: { linkDistance: 5 } }] }, 'droplets.linkDistance: It is 5'],
  [{ observe: [{ 'pair-correlation': { range: 5 } }] }, 'range: It is more than half the box'],
])('%j is refused', async (changes, message) => {
  const error = await run(fluid(changes), { out: scratch()('run') }).catch((caught) => caught);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});
