import fs from 'node:fs';
import { decode } from 'fast-png';
import { expect, test } from 'vitest';
import { findScenario } from '../../../tools/library/built-ins.js';
import { runInMemory } from '../../../tools/library/in-memory.js';
import { exportRun, readFrames, resume, run } from '../../../tools/library/index.js';
import { runContent } from '../../../tools/report/of-run.js';
import { scratch } from '../../support/files.js';
import { expectMean } from '../../support/statistics.js';

const cone = (set, options) =>
  runInMemory('time-cone', { set: { cells: 16, interval: 'duration', ...set }, ...options });
const extendedOf = async (set) =>
  Array.from((await cone({ grains: false, ...set })).simulation.world.component('cone').extended);
const worstGap = (values, exact) =>
  Math.max(...values.map((value, cell) => Math.abs(value - exact[cell]))) / Math.max(...exact);

test.each([1, 2, 3])(
  'in %d dimensions the waves approach the Fourier form at second order, in a box of unequal sides',
  async (dimensions) => {
    const errorAt = async (fineness) => {
      const set = {
        dimensions,
        size: [1, 2, 1.5].slice(0, dimensions),
        cells: [10, 12, 9].slice(0, dimensions).map((count) => count * fineness),
        nucleationRate: '(1 + t) * (2 + sin(2 * pi * (x - t)) * cos(pi * y) + cos(4 * pi * z / 3))',
        growthSpeed: '0.5 + 0.3 * t',
        timeStep: 0.5,
        growthStep: 0.04 / fineness,
      };
      return worstGap(await extendedOf({ ...set, method: 'wave' }), await extendedOf(set));
    };
    expect((await errorAt(1)) / (await errorAt(2))).toSatisfy((ratio) => ratio > 3.5 && ratio < 4.5);
  },
);

test('tables stand for formulas, and are stored with the run', async () => {
  const path = scratch();
  fs.writeFileSync(path('speed.csv'), 'time;speed\r\n0;0,1\r\n1;0,3\r\n');
  fs.writeFileSync(path('rate.csv'), 'x,t,rate\n0,0,1\n1,0,3\n0,1,2\n1,1,6\n');
  const set = { dimensions: 1, cells: 16, nucleationRate: path('rate.csv'), growthSpeed: path('speed.csv') };
  await run('time-cone', { set, until: 0.5, out: path('run') });
  fs.rmSync(path('rate.csv'));
  await resume(path('run'), { until: 1 });
  const tabled = [...readFrames(path('run'))].at(-1).columns['cone.extended'].data;
  const exact = await extendedOf({
    dimensions: 1,
    nucleationRate: '(1 + 2 * x) * (1 + t / duration)',
    growthSpeed: '0.1 + 0.2 * t',
  });
  expect(worstGap(Array.from(tabled), exact)).toBeLessThan(1e-12);
  await expect(resume(path('run'), { until: 2 })).rejects.toThrow(/covers t from 0 to 1/);
});

test('growth may pause under the Fourier form', async () => {
  // In one dimension u = 2α∫(R(t) − R(s))ds, with R = t − t² until ½ and constant from then on.
  const [u] = await extendedOf({ dimensions: 1, nucleationRate: 1, growthSpeed: 'max(0, 1 - 2 * t)' });
  expect(u).toBeCloseTo(1 / 12, 7);
});

test.each([1, 2, 3])(
  'in %d dimensions each cell belongs to the grain that reaches it first, and none is born in another',
  async (dimensions) => {
    const size = [1, 0.7, 0.5].slice(0, dimensions);
    const { world } = (
      await cone({ dimensions, size, cells: [23, 11, 6].slice(0, dimensions), nucleationRate: 600, growthSpeed: 0.2 })
    ).simulation;
    const columns = world.columns('physical');
    const grains = Array.from(columns['grain.id'].data, (id, row) => ({
      id,
      born: columns['grain.born'].data[row],
      place: ['x', 'y', 'z'].map((axis) => columns[`grain.${axis}`].data[row]),
    }));
    const arrival = ({ born, place }, point) =>
      born +
      Math.hypot(
        ...size.map((length, axis) =>
          Math.min(...[-1, 0, 1].map((image) => Math.abs(place[axis] - point[axis] + image * length))),
        ),
      ) /
        0.2;
    expect(grains.length).toBeGreaterThan(20);
    for (const grain of grains)
      expect(Math.min(...grains.map((other) => arrival(other, grain.place)))).toBe(grain.born);
    const owners = Array.from(columns['owner.grain'].data, (_, cell) => {
      const point = [(cell % 23) / 23, ((Math.floor(cell / 23) % 11) * 0.7) / 11, (Math.floor(cell / 253) * 0.5) / 6];
      const first = grains.reduce((best, grain) => (arrival(grain, point) < arrival(best, point) ? grain : best));
      return arrival(first, point) <= 1 ? first.id : 0;
    });
    expect(Array.from(columns['owner.grain'].data)).toEqual(owners);
  },
);

test('a line ends with √(πα/4ρ) grains per length', async () => {
  const counts = [];
  for (let seed = 1; seed <= 20; seed++)
    counts.push(
      (
        await cone({ dimensions: 1, size: 40, cells: 400, nucleationRate: 30, growthSpeed: 1, timeStep: 0.5 }, { seed })
      ).series.last('grainCount'),
    );
  expectMean(counts, 40 * Math.sqrt((Math.PI * 30) / 4));
});

test('fields are reported beside the grains, drawn, and exported with their lengths', async () => {
  const path = scratch();
  const scenario = {
    ...findScenario('time-cone').content,
    observe: ['transformation', { snapshot: { field: 'owner.grain', at: 1 } }],
  };
  await run(scenario, { set: { cells: [8, 4], size: [1, 2], interval: 0.5 }, out: path('run') });
  const { film, sections } = runContent(path('run'));
  expect([film.aspect, film.layers.map(({ name }) => name)]).toEqual([
    4,
    ['species', 'cone.transformed', 'cone.extended', 'owner.grain'],
  ]);
  const labelsOf = (title) =>
    sections
      .flatMap(({ figures }) => figures)
      .find((figure) => figure.title === title)
      .plots[0].series.map(({ label }) => label);
  expect(labelsOf('simulatedFraction')).toEqual(['simulatedFraction', 'transformedFraction']);
  expect(labelsOf('transformation-profile')).toEqual(['simulated, t = 1', 'transformed, t = 1']);

  const pictures = exportRun(path('run'), { format: 'png', field: 'cone.extended', pixels: 8, from: 1 }).path;
  const { data } = decode(fs.readFileSync(`${pictures}/frame-000000.png`));
  expect([data[0], data[4], fs.readdirSync(path('run/snapshots')).length]).toEqual([255, 0, 1]);
  expect(fs.readFileSync(`${exportRun(path('run'), { format: 'vtk' }).path}/frame-000000.vti`, 'latin1')).toContain(
    'Spacing="0.125 0.5 1"',
  );
  expect(fs.readFileSync(exportRun(path('run'), { format: 'xyz' }).path, 'utf8')).toContain(
    'Lattice="1 0 0 0 2 0 0 0 1"',
  );
  expect(() => exportRun(path('run'), { format: 'gif', field: 'cone.extend' })).toThrow('Did you mean "cone.extended"');
});

test.each([
  [{ nucleationRate: 'x < 0.1 ? 100 : 0' }, 'u dips below 0'],
  [{ growthSpeed: 0.6 }, 'could now span the box'],
])('%j gives a warning', async (set, warning) => {
  expect((await cone(set)).simulation.warnings()).toEqual([expect.stringMatching(warning)]);
});

test.each([
  [{ nucleationRate: 'cos(2 * pi * x)' }, /nucleationRate: It is -/],
  [{ nucleationRate: '1 + w' }, /nucleationRate: There is no parameter, table or variable "w"/],
  [{ nucleationRate: '1 / x' }, /nucleationRate: .*Infinity/],
  [{ nucleationRate: '1 + 1e4 * sin(16 * pi * x)^2', duration: 20 }, /over twice what the cells show/],
  [{ growthSpeed: '1 - 2 * t' }, /growthSpeed: .*cannot shrink/],
  [{ growthSpeed: 'x' }, /growthSpeed: There is no parameter, table or variable "x"/],
  [{ growthSpeed: 't', method: 'wave', dimensions: 1 }, /only the method fourier/],
  [{ cells: [4, 4, 4] }, /space.grid: There are 2 axes/],
  [{ cells: 1e6 }, /space.grid: It needs .* GiB/],
])('%j is refused', async (set, message) => {
  await expect(cone(set)).rejects.toThrow(message);
});

test.each([
  [
    [
      [0, 1],
      [0, 2],
    ],
    /exactly one row for each t/,
  ],
  [
    [
      [0, 0, 1],
      [1, 0, 1],
      [0, 1, 1],
    ],
    /each combination of x, t/,
  ],
  [[[1]], /Give each row the columns t and value/],
])('the table %j is refused', async (rows, message) => {
  const scenario = { ...findScenario('time-cone').content, tables: { measured: rows } };
  await expect(runInMemory(scenario, { set: { nucleationRate: 'measured' } })).rejects.toThrow(message);
});
