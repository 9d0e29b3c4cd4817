// The tools treat fields, surfaces and runs with no space as they do any other run.
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { exportRun, report, run, sweep } from '../../tools/library/index.js';
import { readTable, scratch } from '../support/files.js';
import { contentOf } from '../support/report.js';

test.each([
  ['interdiffusion', { cells: 6 }, 72000, 'fraction.Co', 'diffusion-path'],
  ['liesegang', { length: 3, interval: 0.5 }, 1, 'precipitate.mass', 'profile'],
  ['thin-membrane-curvature', { resolution: 12, degree: 2 }, 0, 'membrane.pressure'],
  ['nitriding', { cells: 3 }, 360, 'cell.concentration', 'profile'],
  ['batch-crystallizer', { timeStep: 60 }, 360, 'cohort.size', 'size-distribution'],
])('%s is exported and reported, with no NaN', async (name, set, until, field, table) => {
  const path = scratch();
  const { directory } = await run(name, { set, until, out: path('run') });
  const hasSpace = !/nitriding|batch/.test(name);
  for (const format of ['csv', 'npy', 'vtk', 'xyz', 'lammps', 'gsd', ...(hasSpace ? ['png', 'gif'] : [])])
    expect(exportRun(directory, { format }).frames).toBeGreaterThan(0);
  if (!hasSpace) expect(() => exportRun(directory, { format: 'png' })).toThrow('no space to draw');
  expect(readTable(join(directory, 'exports'), 'trajectory').some((row) => row[field] > 0)).toBe(true);
  const texts = readdirSync(directory, { recursive: true })
    .map((file) => join(directory, file))
    .filter((file) => statSync(file).isFile() && /\.(csv|json|xyz|lammpstrj)$/.test(file));
  expect(texts.filter((file) => /NaN|Infinity/.test(readFileSync(file, 'utf8')))).toEqual([]);
  const content = contentOf(report(directory));
  expect(Boolean(content.film)).toBe(hasSpace);
  if (table) expect(content.sections[1].figures.map(({ title }) => title)).toContain(table);
});

test('a lattice run is drawn beside its continuum', async () => {
  const path = scratch();
  await run('blume-capel', { set: { size: 16 }, until: 10, out: path('lattice') });
  await run('kac-mixture', { set: { cells: 16, size: 5 }, until: 0.1, out: path('fields') });
  const { film, otherFilm, sections } = contentOf(report(path('fields'), { beside: path('lattice') }));
  expect([film.title, otherFilm.title]).toEqual(['kac-mixture', 'blume-capel']);
  expect(
    sections[0].figures.find(({ title }) => title === 'domainSize').plots[0].series.map(({ label }) => label),
  ).toEqual(['kac-mixture', 'blume-capel']);
});

test('a sweep takes values with units, and counts a run that an event has ended as finished', async () => {
  const path = scratch();
  const options = {
    vary: { radius: ['50 nm', '0.1 µm'] },
    set: { mode: 'dissolution', cells: 6 },
    until: 50,
    out: path('sweep'),
  };
  expect(await sweep('cylinder-precipitate', options)).toMatchObject({ status: 'finished', runs: { finished: 2 } });
  const [small, large] = readTable(path('sweep'), 'results').filter(({ observable }) => observable === 'lifetime');
  expect(large.mean / small.mean).toBeCloseTo(4, 4);
  const figure = contentOf(report(path('sweep'))).sections[0].figures.find(({ title }) => title === 'lifetime');
  expect(figure.plots[0].series[0].x).toEqual([5e-8, 1e-7]);
});
