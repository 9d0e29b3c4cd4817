import { existsSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { METHODS } from '../../../systems/lattice/sections.js';
import { runInMemory } from '../../../tools/library/in-memory.js';
import { InputError, replay, resume, run } from '../../../tools/library/index.js';
import { readTable, resultOf, scratch } from '../../support/files.js';
import { mixture, painted } from '../../support/scenarios.js';
import { expectWithinError } from '../../support/statistics.js';

const gas = (systems, changes) =>
  mixture({
    species: { empty: {}, A: {}, B: {} },
    bonds: {},
    initial: [],
    method: 'kinetic',
    systems,
    observe: ['fractions'],
    ...changes,
  });
const reaction = (options) => [{ reaction: { name: 'mine', rule: 'A <-> B', rate: 1, ...options } }];

test.each([
  [reaction({ rule: 'A <-> C' }), 'reaction.rule: Rule "mine": There is no species "C"'],
  [reaction({ rule: 'A = B' }), 'Write it as "A <-> B"'],
  [reaction({ rule: 'A + A <-> B' }), 'Each side must name one site, or each two'],
  [reaction({ rule: 'A <-> A' }), 'It changes nothing'],
  [reaction({ rate: -1 }), 'systems[0].reaction.rate: Rule "mine": Found -1'],
  [reaction({ rate: '1 / 0' }), /reaction\.rate: Rule "mine": .*Infinity/],
  [reaction({ drive: -2000 }), 'Rule "mine": In some neighbourhoods its rate overflows'],
  [reaction({ form: 'metropolys' }), 'Did you mean "metropolis"?'],
  [reaction({ prefactor: '1 - count(A)' }), /prefactor: Rule "mine": It is -1 beside 2 A/],
  [reaction({ prefactor: '1 / count(A)' }), /prefactor: Rule "mine": .*Infinity/],
  [reaction({ prefactor: 'count(C)' }), 'There is no species or wall "C"'],
  [reaction({ prefactor: 'exp(-deltaE)' }), 'nothing that the move changes'],
  [reaction({ prefactor: 'countFirst(A)' }), 'is for a rule on two sites'],
  [reaction({ rule: 'A + B <-> B + A', drive: 1 }), 'drive: Rule "mine": An exchange is its own reverse'],
  [reaction({ rule: 'A + B <-> B + A', form: 'forward' }), 'cannot have the form forward'],
  [[{ diffusion: { rate: 1, prefactor: '1 + countFirst(A)' } }], /Rule "diffusion": .*breaks detailed balance/],
  [[{ diffusion: { rate: 1, into: 'vacancy' } }], 'diffusion.into: Rule "diffusion": There is no species "vacancy"'],
  [[{ adsorption: { species: 'A', rate: 1 } }], 'chemicalPotential: Rule "adsorption": This key is missing'],
])('%j is refused before the run', async (systems, message) => {
  const out = scratch()('run');
  const attempt = run(gas(systems), { out });
  await expect(attempt).rejects.toThrow(message);
  await expect(attempt).rejects.toBeInstanceOf(InputError);
  expect(existsSync(out)).toBe(false);
});

test('a method that cannot carry a rule, or fit the lattice, says which can', async () => {
  await expect(runInMemory(gas(reaction({ drive: -30 }), { method: 'sequential' }))).rejects.toThrow(
    /method: The rule "mine" .*kinetic/,
  );
  const thin = { method: 'kinetic-parallel', space: { lattice: 'square', size: [50, 5] } };
  await expect(runInMemory(gas(reaction(), thin))).rejects.toThrow(/method: Three strips .*kinetic/);
});

describe.each(METHODS)('%s', (method) => {
  const SITES = 60 * 60;
  const space = { lattice: 'square', size: 60 };
  const strips = { window: 0.01 };
  const expectFraction = (measured, expected, trials = SITES) =>
    expectWithinError(measured, expected, Math.sqrt((expected * (1 - expected)) / trials));

  test('adsorption fills the lattice along its exact curve, to the Langmuir coverage', async () => {
    const adsorption = { species: 'A', rate: 0.2, chemicalPotential: 'mu', prefactor: 'two' };
    const changes = {
      method,
      space,
      strips,
      parameters: { mu: -1, two: 2 },
      species: { empty: {}, A: { energy: -1.5 } },
      sample: { every: 1 },
    };
    const { series } = await runInMemory(gas([{ adsorption }], changes), { until: 12 });
    const [on, off] = [0.4, 0.4 * Math.exp(-0.5)];
    for (const time of [1, 3, 12])
      expectFraction(series.at('AFraction', time), (on / (on + off)) * (1 - Math.exp(-(on + off) * time)));
  });

  test.each([
    ['A + A -> B + B', [1, 1]],
    ['A + B -> empty + empty', [1, 2]],
  ])('isolated pairs react at the stated rate: %s', async (rule, pair) => {
    const dimers = painted((site) => (Math.floor(site / 60) % 2 ? 0 : [...pair, 0][site % 3]));
    const { series } = await runInMemory(
      gas(reaction({ rule, rate: 0.25 }), { method, space, strips, initial: ['painted'], until: 4 }),
      { systems: [dimers] },
    );
    expectFraction(series.at('AFraction', 4) / series.at('AFraction', 0), Math.exp(-1), SITES / 6);
  });

  test('a prefactor that varies in time is followed', async () => {
    const systems = reaction({ rule: 'empty -> A', prefactor: '(t >= 5) * 0.1' });
    const { series } = await runInMemory(
      gas(systems, { method, space, strips, parameterStep: 1, sample: { every: 5 } }),
    );
    expect(series.at('AFraction', 5)).toBe(0);
    expectFraction(series.at('AFraction', 10), 1 - Math.exp(-0.5));
  });
});

describe.each(['kinetic', 'kinetic-parallel', 'rejection-free'])(
  'under %s, a run in which nothing more can happen',
  (method) => {
    test.each([
      ['every molecule has decayed', reaction({ rule: 'A -> empty' }), { scatter: { species: 'A', count: 20 } }],
      [
        'the lattice has filled, and every hop is blocked',
        [{ diffusion: { rate: 1 } }, ...reaction({ rule: 'empty -> A' })],
        { fill: { species: 'empty' } },
      ],
      ['every exchange is blocked by a wall of B', [{ diffusion: { species: 'A', rate: 1 } }], 'painted'],
    ])('ends and says so: %s', async (_, systems, start) => {
      const path = scratch();
      const caged = painted((site) => (site < 16 ? 1 : site < 32 || site >= 240 ? 2 : 0));
      const scenario = gas(systems, { method, initial: [start], sample: { every: 1 }, until: 1e12 });
      const summary = await run(scenario, { out: path('a'), systems: [caged] });
      expect(summary).toMatchObject({ status: 'finished', time: 1e12 });
      expect(summary.warnings.join()).toContain(`No event is possible from time ${summary.idleSince}`);
      expect(readTable(path('a')).length).toBe(Math.floor(summary.idleSince) + 2);

      await run(scenario, { out: path('b'), systems: [caged], until: Math.ceil(summary.idleSince) + 3 });
      expect(resultOf(await resume(path('b'), { until: 1e12, systems: [caged] }))).toEqual(resultOf(summary));
      expect((await replay(path('b'), { verify: true, systems: [caged] })).verification.identical).toBe(true);
    });

    test('goes on if a later stage can wake it', async () => {
      const stages = [
        { name: 'asleep', until: 5 },
        { name: 'awake', until: 100 },
      ];
      const { series } = await runInMemory(
        gas(reaction({ rule: 'empty -> A', during: 'awake' }), {
          method,
          stages,
          sample: { every: 1 },
          until: undefined,
        }),
      );
      expect([series.at('AFraction', 4), series.at('AFraction', 100)]).toEqual([0, 1]);
    });
  },
);
