import fs from 'node:fs';
import { inflateSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { meanOf } from '../../engine/numerics/average.js';
import { defineSystem, report, run } from '../../tools/library/index.js';
import { eventually, ripenJson, start } from '../support/command.js';
import { framesOf, SPACES } from '../support/exchange.js';
import { readTable, scratch } from '../support/files.js';
import { contentOf } from '../support/report.js';
import { mixture } from '../support/scenarios.js';

const bytesOf = ({ data }) => inflateSync(Buffer.from(data, 'base64'));
const observer = (outputs, observe) =>
  defineSystem({ name: 'mine', role: 'observer', description: '', create: () => ({ outputs, observe }) });

test.each(['square', 'cubic', 'box', 'plane'])('the film of a run in the space %s holds its frames', async (space) => {
  const path = scratch();
  await run(SPACES[space], { out: path('run') });
  const { film } = contentOf(report(path('run')));
  expect(film.note).toBe('All 4 stored frames.');
  for (const [place, { time, species, at }] of framesOf(path('run')).entries()) {
    const bytes = bytesOf(film.frames[place]);
    expect([film.frames[place].time, ...bytes.subarray(0, species.length)]).toEqual([time, ...species]);
    for (const [particle, [x]] of at?.entries() ?? []) {
      expect(bytes.readUInt16LE(film.layers.length * species.length + 2 * particle) / 65535).toBeCloseTo(
        x / film.size[0] - Math.floor(x / film.size[0]),
        4,
      );
    }
  }
});

test("a user's outputs and components are drawn from what they declare, without the user's code", async () => {
  const path = scratch();
  const quantity = (more) => ({ description: 'Something', ...more });
  const outputs = {
    values: { wave: quantity({ unit: 'm' }), flat: quantity() },
    tables: {
      spectrum: { k: quantity({ log: true }), power: quantity(), spread: quantity({ errorOf: 'power' }) },
      grains: { grain: quantity({ role: 'identity' }), mass: quantity() },
    },
  };
  const mine = observer(outputs, (sample) => {
    sample.record({ wave: sample.time % 3, flat: 1 });
    for (const k of [1, 2]) sample.addRow('spectrum', [k, k * sample.time, 0.5]);
    for (const grain of sample.time < 4 ? [7, 8] : [8]) sample.addRow('grains', [grain, grain + sample.time]);
  });
  const heating = defineSystem({
    name: 'heating',
    role: 'dynamics',
    description: '',
    create(context) {
      const heat = context.addComponent('heat', { level: 'float32' });
      return { act: (time) => heat.level.set(heat.level.map((_, site) => time * site)) };
    },
  });
  await run(mixture({ systems: ['heating'], observe: [{ mine: { every: 1 } }] }), {
    out: path('run'),
    systems: [mine, heating],
  });
  const { figures, film } = contentOf(report(path('run')));
  expect(Object.keys(figures).sort()).toEqual(['grains', 'spectrum', 'wave']);
  expect(figures.wave.plots).toMatchObject([
    { y: { unit: 'm' }, level: { mean: 10 / 11 }, series: [{ y: [0, 1, 2, 0, 1, 2, 0, 1, 2, 0, 1] }] },
  ]);
  expect(figures.spectrum).toMatchObject({
    note: '6 of its 11 times are drawn.',
    plots: [{ name: 'power', x: { log: true } }],
  });
  expect(figures.spectrum.plots[0].series.at(-1)).toEqual({
    label: 't = 10',
    x: [1, 2],
    y: [10, 20],
    error: [0.5, 0.5],
  });
  expect(figures.grains.plots[0].series[1]).toEqual({ label: '7', x: [0, 1, 2, 3], y: [7, 8, 9, 10] });
  expect(film.layers.at(-1)).toEqual({ name: 'heat.level', kind: 'field' });
  expect(film.frames.at(-1).ranges.at(-1)).toEqual([0, 2550]);
  expect([...bytesOf(film.frames.at(-1)).subarray(-256)]).toEqual([...Array(256).keys()]);
});

test('the lineage has a bar for each of the longest lives, joined to what it merged into', async () => {
  const path = scratch();
  await run(
    mixture({
      space: { lattice: 'square', size: 48 },
      bonds: { 'A-B': 2 },
      initial: [{ random: { fractions: { A: 0.75, B: 0.25 } } }],
      observe: [{ droplets: { every: 10 } }],
      until: 3000,
    }),
    { out: path('run') },
  );
  const { plots, note } = contentOf(report(path('run'))).figures.lineage;
  const events = readTable(path('run'), 'lineage');
  const lives = new Map(events.map(({ droplet }) => [droplet, events.filter((event) => event.droplet === droplet)]));
  const spanOf = ([first, last]) => [first.time, last?.time ?? 3000];
  const bars = plots[0].series.filter(({ isLink }) => !isLink);
  expect(note).toBe(`Of ${lives.size}, the 40 that last longest are drawn.`);
  expect(bars.map(({ x }) => x)).toEqual(bars.map(({ label }) => spanOf(lives.get(Number(label)))));
  const lengths = (spans) => spans.map(([from, to]) => to - from).sort((a, b) => b - a);
  expect(lengths(bars.map(({ x }) => x))).toEqual(lengths([...lives.values()].map(spanOf)).slice(0, 40));
  const links = plots[0].series.filter(({ isLink }) => isLink);
  expect(links.length).toBeGreaterThan(0);
  for (const { x, y } of links)
    expect(events).toContainEqual(
      expect.objectContaining({ time: x[0], droplet: Number(bars[y[0]].label), other: Number(bars[y[1]].label) }),
    );
});

test('a long run is thinned, says so, and loses no extreme', async () => {
  const path = scratch();
  const mine = observer({ values: { spike: { description: '' } } }, (sample) =>
    sample.record({ spike: sample.time === 31_415 ? 99 : sample.time % 2 }),
  );
  await run(
    mixture({
      space: { lattice: 'square', size: 4 },
      systems: [],
      observe: [{ mine: { every: 1 } }],
      trajectory: { every: 100 },
      until: 50_000,
    }),
    { out: path('run'), systems: [mine] },
  );
  const { figures, film } = contentOf(report(path('run')));
  const [{ x, y, range }] = figures.spike.plots[0].series;
  expect(figures.spike.note).toMatch(`50001 samples are drawn as ${x.length} points`);
  expect([x.length < 600, x.slice(0, 3), Math.max(...range.high), x.at(-1) > 49_900]).toEqual([
    true,
    [0, 1, 2],
    99,
    true,
  ]);
  expect(meanOf(y)).toBeCloseTo(0.5, 1);
  expect([film.note, film.frames.at(-1).time]).toEqual(['120 of the 501 stored frames.', 50_000]);
});

test('a large lattice keeps the page to some megabytes', async () => {
  const path = scratch();
  await run(
    mixture({
      space: { lattice: 'square', size: [2100, 2000] },
      systems: [],
      observe: [],
      trajectory: { every: 1 },
      until: 2,
    }),
    { out: path('run') },
  );
  expect(contentOf(report(path('run'))).film).toMatchObject({
    size: [420, 400],
    note: 'All 3 stored frames, with one site in 5 along each axis.',
  });
  expect(fs.statSync(path('run', 'report.html')).size).toBeLessThan(1e6);
});

test('a run that is still going, and a theory, have reports; and no other file is replaced', async () => {
  const path = scratch();
  start('run ising --set size=32 --until 1e12 --out', path('run'));
  await eventually(
    () => fs.existsSync(path('run', 'summary.json')) && fs.statSync(path('run', 'observables.csv')).size > 2000,
  );
  const { status, figures } = contentOf((await ripenJson('report', path('run'))).path);
  expect([status, 'energyPerSite' in figures]).toEqual([expect.stringMatching(/^running/), true]);

  await run('encounter-theory', { out: path('theory') });
  expect(Object.keys(contentOf(report(path('theory'), { out: path('run', 'report.html') })).figures)).toEqual([
    'encounter-times',
  ]);
  expect(() => report(path('theory'), { out: path('theory', 'summary.json') })).toThrow('is not a report');
});
