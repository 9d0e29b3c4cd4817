import fs from 'node:fs';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { packageFile } from '../../engine/package.js';
import * as library from '../../tools/library/index.js';
import { ripen, ripenJson } from '../support/command.js';
import { resultOf, scratch } from '../support/files.js';
import { mixture } from '../support/scenarios.js';

const { defineSystem, lattice, resume, run, z } = library;

/** Turns random sites to B, and keeps in a component of its own how often each was hit. */
const beam = defineSystem({
  name: 'beam',
  role: 'dynamics',
  description: '',
  options: z.object({ chance: z.number().max(1) }),
  create(context) {
    const { site } = context.model(lattice);
    const dose = context.addComponent('dose', { hits: 'uint16' });
    return {
      act() {
        for (const id of context.world.query([site, dose]).toSorted((a, b) => a - b)) {
          if (context.random.uniform() < context.options.chance && ++dose.hits[id] > 1) site.species[id] = 1;
        }
      },
    };
  },
});

test.each(['sublattice', 'rejection-free'])(
  "a user's system queries sites, changes them under %s, and resumes",
  async (method) => {
    const path = scratch();
    const scenario = mixture({
      method,
      systems: ['kawasaki', { beam: { chance: '0.001 * t', every: 2 } }],
      observe: ['fractions'],
      until: 40,
    });
    const unbroken = await run(scenario, { out: path('a'), systems: [beam] });
    expect(unbroken.values.BFraction).toBeGreaterThan(0.5);
    await run(scenario, { out: path('b'), systems: [beam], until: 23 });
    await expect(resume(path('b'))).rejects.toThrow('There is no system "beam"');
    expect(resultOf(await resume(path('b'), { systems: [beam], until: 40 }))).toEqual(resultOf(unbroken));
  },
);

test.each([
  ['changes the world', (_, sites) => sites.fill(0), 'has changed the world'],
  ['records what it did not declare', (sample) => sample.record({ x: 1 }), 'not among its outputs'],
  ['saves a file outside the run', (sample) => sample.saveFile('..', 'txt', new Uint8Array(1)), 'cannot be called'],
])('an observer that %s is stopped', async (_, observe, message) => {
  const create = (context) => ({ observe: (sample) => observe(sample, context.model(lattice).site.species) });
  const systems = [defineSystem({ name: 'rogue', role: 'observer', description: '', create })];
  await expect(run(mixture({ observe: ['rogue'] }), { out: scratch()('run'), systems })).rejects.toThrow(message);
});

test("a scenario's module runs only when the command line allows it", async () => {
  const path = scratch();
  fs.writeFileSync(
    path('answer.mjs'),
    `import { writeFileSync } from 'node:fs';
     import { defineSystem } from '${pathToFileURL(packageFile('dist/bundle/index.js'))}';
     writeFileSync(new URL('loaded', import.meta.url), '');
     const outputs = { values: { answer: { description: '' } } };
     const create = () => ({ outputs, observe: (sample) => sample.record({ answer: 42 }) });
     export default defineSystem({ name: 'answer', role: 'observer', description: '', create });`,
  );
  fs.writeFileSync(path('mine.json'), JSON.stringify(mixture({ modules: ['answer.mjs'], observe: ['answer'] })));
  expect((await ripen('run', path('mine.json'), '--out', path('run'))).status).toBe(2);
  expect(fs.readdirSync(path())).toEqual(['answer.mjs', 'mine.json']);
  expect((await ripenJson('run --allow-modules', path('mine.json'), '--out', path('run'))).values).toEqual({
    answer: 42,
  });
  fs.rmSync(path('loaded'));
  for (const command of ['resume', 'replay']) expect((await ripen(command, path('run'))).status).toBe(2);
  expect(fs.existsSync(path('loaded'))).toBe(false);
  expect((await ripenJson('resume --allow-modules --until 20', path('run'))).time).toBe(20);
});
