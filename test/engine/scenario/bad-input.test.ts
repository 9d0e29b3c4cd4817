import { existsSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { InputError, run } from '../../../tools/library/index.js';
import { scratch } from '../../support/files.js';
import { mixture } from '../../support/scenarios.js';

const square = (more) => ({ space: { lattice: 'square', size: 16, ...more } });
const stages = (...list) => ({ parameters: { b: 1, n: 16 }, stages: list });

test.each([
  [{ untill: 5 }, 'untill: There is no such key. Did you mean "until"?'],
  [{ until: undefined }, 'until: This key is missing'],
  [{ until: 2.5 }, 'until: 2.5 is not a whole number of steps of 1. Use 3'],
  [{ until: 1e300 }, 'more steps than can be counted'],
  [{ space: undefined }, 'space: The scenario must say what its space is'],
  [square({ sise: 4 }), 'space.sise: There is no such key. Did you mean "size"?'],
  [square({ lattice: 'squar' }), /space\.lattice: .*Did you mean "square"\?/],
  [square({ lattice: 'hexagonal' }), /space\.lattice: .*Choose from: square, triangular, cubic/],
  [square({ size: 2.5 }), 'space.size: Found 2.5. Use a whole number'],
  [square({ size: [4, 0] }), 'space.size[1]: Found 0. It must be at least 1'],
  [square({ size: [4, 4, 4] }), 'space.size: A square lattice has 2 axes'],
  [square({ size: 1e6 }), /space\.size: .* of memory.*Use a size of at most \d+/],
  [square({ size: [1, 2e8] }), /space\.size: .* of memory/],
  [square({ walls: ['z'] }), 'space.walls: A square lattice has no z axis'],
  [{ species: {} }, 'species: There are 0 species'],
  [{ species: { 'A-1': {} } }, 'species.A-1: A name starts with a letter'],
  [{ species: ['A', 'B'] }, 'species: Found ["A","B"]. Use a mapping'],
  [{ bonds: { 'A-C': 1 } }, 'bonds.A-C: There is no species "C"'],
  [{ bonds: { 'A-B': 1, 'B-A': 2 } }, 'bonds.B-A: It is the same bond as A-B'],
  [{ bonds: { 'A-B': Infinity } }, 'bonds.A-B: Found Infinity. Use a finite number'],
  [{ wallEnergies: { y: { A: 1 } } }, 'wallEnergies.y: The y axis has no walls'],
  [{ beta: -1 }, 'beta: Found -1. It must be at least 0'],
  [{ beta: [1] }, 'beta: Found [1]. Use a finite number'],
  [{ beta: '1 - b', parameters: { b: 3 } }, 'beta: Found -2 (from "1 - b")'],
  [{ method: 'rejection free' }, /method: .*Did you mean "rejection-free"\?/],
  [{ method: 'sequental' }, /method: .*Did you mean "sequential"\?/],
  [{ parameters: { a: 'b + 1', b: 'a + 1' } }, 'It depends on itself: a → b → a'],
  [{ parameters: { t: 1 } }, 'parameters.t: This name is built in'],
  [{ parameters: { a: { value: 2, max: 1 } } }, 'parameters.a: 2 is out of range'],
  [{ initial: [{ random: { fractions: { A: 0.7, B: 0.7 } } }] }, 'initial[0].random.fractions: They add up to 1.4'],
  [{ initial: [{ random: { counts: { A: 3 } } }] }, 'Make them add up to 256'],
  [{ initial: [{ scatter: { species: 'B', count: 257 } }] }, 'initial[0].scatter.count: That is 257 sites'],
  [{ initial: [{ slab: { species: 'B', width: 17 } }] }, 'slab.width: 17 layers do not fit'],
  [{ initial: [{ 'previous-run': { directory: 'nowhere' } }] }, /previous-run\.directory: .*does not exist/],
  [{ systems: ['kawaski'] }, 'systems[0]: There is no system "kawaski". Did you mean "kawasaki"?'],
  [{ systems: ['energy'] }, '"energy" belongs under "observe"'],
  [{ systems: [{ kawasaki: { rat: 1 } }] }, 'systems[0].kawasaki.rat: There is no such key. Did you mean "rate"?'],
  [{ systems: [{ kawasaki: { every: 5 } }] }, 'kawasaki.every: It runs all the time'],
  [{ systems: [{ kawasaki: null, rate: 1 }] }, 'systems[0]: Write each item as'],
  [{ systems: [{ flip: { species: ['A', 'A'] } }] }, 'at least two different species'],
  [{ systems: [{ evaporation: { species: 'A', into: { B: 1 } } }] }, 'evaporation.rate: This key is missing'],
  [{ systems: [{ evaporation: { species: 'A', rate: 1, into: { A: 1 } } }] }, 'cannot replace itself'],
  [{ observe: ['energy', 'energy'] }, 'observe[1].energy: The output "energyPerSite" exists already'],
  [{ observe: [{ energy: { every: 2, perDecade: 3 } }] }, 'Use either "every" or "perDecade"'],
  [{ observe: [{ energy: { every: 0.5 } }] }, 'observe[0].energy.every: 0.5 is not a whole number'],
  [{ observe: [{ energy: { during: 'mane' } }] }, 'Did you mean "main"?'],
  [{ observe: [{ energy: { as: '../x' } }] }, 'energy.as: A name starts with a letter'],
  [{ observe: ['growth-exponent'] }, 'It reads "domainSize"'],
  [{ sample: { every: 0.5 } }, 'sample.every: 0.5 is not a whole number'],
  [{ modules: ['mine.js'] }, '--allow-modules'],
  [stages({ name: 'a' }, { name: 'b' }), 'stages[0]: Give the stage one of "until" and "duration"'],
  [stages({ name: 'a', until: 5 }, { name: 'b', until: 5 }), 'stages[1].until: It must be later than 5'],
  [stages({ name: 'a', set: { c: 1 } }), 'stages[0].set.c: There is no parameter "c"'],
  [{ ...stages({ name: 'a', until: 5 }, { name: 'b', set: { b: -1 } }), beta: 'b' }, 'beta: Found -1'],
  [{ ...stages({ name: 'a', until: 5 }, { name: 'b', set: { n: 8 } }), ...square({ size: 'n' }) }, 'cannot change'],
])('%j is refused, and nothing is written', async (changes, message) => {
  const out = scratch()('run');
  const attempt = run(mixture(changes), { out });
  await expect(attempt).rejects.toThrow(message);
  await expect(attempt).rejects.toBeInstanceOf(InputError);
  expect(existsSync(out)).toBe(false);
});

const FILE = `space: { lattice: square, size: 8 }
species: { A: {}, Ä: {} }
bonds:
  A-Ä: 1e-1
initial:
  - random: { fractions: { A: 0.5, Ä: 0.5 } }
systems:
  - kawasaki:
      rate: 1
until: 5
`;

function runFile(content, name = 'my scénario.yaml') {
  const path = scratch();
  writeFileSync(path(name), content);
  return run(path(name), { out: path('run') });
}

test.each([
  [FILE.replace('rate: 1', 'rate: -1'), /scénario\.yaml:9: systems\[0\]\.kawasaki\.rate: /],
  [FILE.replace('1e-1', '0,1'), /:4: bonds\.A-Ä: .*decimals with a point/],
  [`${FILE}until: 6\n`, /:11: The key "until" is given twice/],
  [`${FILE}stages: &a [*a]\n`, /:11: It is nested more than 64 deep/],
  [Buffer.from(FILE, 'latin1'), /Save it as UTF-8/],
  ['', /is not a scenario/],
  [`${FILE}UNTIL: 6\n`, /until: It is given twice, in different letter case/],
  ['parameters: { a: 1,5 }', /:1: "5" stands alone. Write decimals with a point/],
])('a fault in a file is placed and explained (%#)', async (content, message) => {
  await expect(runFile(content)).rejects.toThrow(message);
});

test('a file means the same however it was saved', async () => {
  const { stateHash } = await runFile(FILE);
  const utf16 = () => Buffer.from(`\ufeff${FILE}`, 'utf16le');
  for (const content of [
    `\ufeff${FILE}`,
    FILE.replaceAll('\n', '  \r\n'),
    FILE.replaceAll(': ', ':\u00a0'),
    FILE.replace('1e-1', '1.0D-1'),
    FILE.replace(/space|lattice|square|size|bonds|systems|kawasaki|rate|until|random|fractions/g, (word) =>
      word.toUpperCase(),
    ),
    utf16(),
    utf16().swap16(),
  ]) {
    expect((await runFile(content)).stateHash).toBe(stateHash);
  }
});
