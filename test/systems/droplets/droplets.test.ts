import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { Random } from '../../../engine/random/random.js';
import { Lattice } from '../../../engine/space/lattice.js';
import { membersOf, shapeOf } from '../../../systems/droplets/clusters.js';
import { LatticeLinker } from '../../../systems/droplets/lattice-linker.js';
import { defineSystem, lattice, replay, resume, run } from '../../../tools/library/index.js';
import { readTable, resultOf, scratch } from '../../support/files.js';
import { contactsOf } from '../../support/hamiltonian.js';
import { mixture } from '../../support/scenarios.js';
import { smallSpaces } from '../../support/spaces.js';

function link(geometry, positions) {
  const labels = new Uint8Array(geometry.sites);
  for (const position of positions) labels[geometry.siteAt(...position)] = 1;
  return new LatticeLinker(geometry).link(labels, Uint8Array.of(0, 1));
}

test('on every small lattice, clusters equal those of brute force', () => {
  const random = new Random('clusters');
  for (const { space, geometry } of smallSpaces([1, 2, 3, 7])) {
    const labels = Uint8Array.from({ length: geometry.sites }, () => random.below(2));
    const roots = [...labels.keys()];
    for (const [a, b] of contactsOf(space).filter((ends) => ends.every((site) => labels[site]))) {
      const [from, into] = [roots[a], roots[b]];
      for (const site of roots.keys()) roots[site] = roots[site] === from ? into : roots[site];
    }
    const expected = [...new Set(roots.filter((_, site) => labels[site]))].map((root) =>
      [...roots.keys()].filter((site) => roots[site] === root),
    );
    const clusters = new LatticeLinker(geometry).link(labels, Uint8Array.of(0, 1));
    expect(clusters.wraps.map((_, cluster) => [...membersOf(clusters, cluster).toSorted()])).toEqual(expected);
  }
});

test.each(['square', 'triangular', 'cubic'])(
  'on the %s lattice, a blob keeps its shape over every face and corner',
  (kind) => {
    const geometry = new Lattice(kind, [7, 6, kind === 'cubic' ? 5 : 1]);
    const blob = [
      [0, 0, 0],
      [1, 0, 0],
      [2, 0, 0],
      [3, 0, 0],
      [4, 0, 0],
      [1, 1, 0],
      [1, 2, 0],
      ...(kind === 'cubic' ? [[1, 2, 1]] : []),
    ];
    const mean = [0, 1, 2].map((axis) => blob.reduce((sum, at) => sum + at[axis], 0) / blob.length);
    const squared = ([x, y, z]) => x * x + y * y + z * z - (kind === 'triangular' ? x * y : 0);
    const radius = Math.sqrt(
      blob.reduce((sum, at) => sum + squared(at.map((value, axis) => value - mean[axis])), 0) / blob.length,
    );
    for (let site = 0; site < geometry.sites; site++) {
      const shift = geometry.coordinates(site);
      const clusters = link(
        geometry,
        blob.map((at) => at.map((value, axis) => value + shift[axis])),
      );
      const { center, gyrationRadius } = shapeOf(clusters, 0, geometry);
      expect([clusters.count, gyrationRadius]).toEqual([1, expect.closeTo(radius, 12)]);
      for (const axis of [0, 1, 2])
        expect(geometry.nearestImage(axis, center[axis] - mean[axis] - shift[axis])).toBeCloseTo(0, 12);
    }
  },
);

test('a stripe has no centre along itself; a line and a square have their asphericities', () => {
  const [periodic, walled] = [new Lattice('square', [4, 5, 1]), new Lattice('square', [4, 5, 1], [true, false, false])];
  const row = [0, 1, 2, 3].map((x) => [x, 3]);
  const shape = (geometry, sites) => shapeOf(link(geometry, sites), 0, geometry);
  expect(shape(periodic, row)).toEqual({ center: [NaN, 3, 0], gyrationRadius: NaN, asphericity: NaN });
  expect(shape(walled, row)).toMatchObject({ center: [1.5, 3, 0], asphericity: 1 });
  expect(
    shape(periodic, [
      [3, 4],
      [0, 4],
      [3, 0],
      [0, 0],
    ]),
  ).toMatchObject({ center: [3.5, 4.5, 0], asphericity: 0 });
  const diagonal = [0, 1, 2, 3].flatMap((step) => [
    [step, step],
    [step + 1, step],
  ]);
  expect(link(new Lattice('square', [4, 4, 1]), diagonal).wraps).toEqual([3]);
});

describe('a film of droplets', () => {
  const FRAMES = ['AAAB...AA.......', '.AABA..AAA......', '.AABAAAAAA...AA.', '.AA.AAAAAA...AAA', '.A..AAAAAAA.....'];
  const projector = defineSystem({
    name: 'projector',
    role: 'dynamics',
    description: '',
    create: (context) => ({
      act: (time) => context.model(lattice).site.species.set([...FRAMES[time]].map((mark) => '.AB'.indexOf(mark))),
    }),
  });
  const reader = defineSystem({
    name: 'reader',
    role: 'observer',
    description: '',
    create: ({ world }) => ({
      outputs: { values: { oldest: { description: '' } } },
      observe(sample) {
        const droplet = world.component('droplet');
        sample.record({ oldest: Math.max(...world.query([droplet]).map((entity) => droplet.age[entity])) });
      },
    }),
  });
  const scenario = mixture({
    space: { lattice: 'square', size: [16, 1] },
    species: { empty: {}, A: {}, B: {} },
    initial: [],
    systems: [{ projector: { at: [0, 1, 2, 3, 4] } }],
    sample: { every: 1 },
    observe: [{ droplets: { species: ['A', 'B'], minSize: 2 } }, 'reader'],
    until: 4,
  });
  const film = () => run(scenario, { out: scratch()('run'), systems: [projector, reader] });

  test('has its births, mergers, splits and deaths', async () => {
    expect(readFileSync(`${(await film()).directory}/lineage.csv`, 'utf8').split('\n')).toEqual([
      'time,event,droplet,other,size,age',
      '0,present,1,,4,0',
      '0,present,2,,2,0',
      '2,birth,3,,2,0',
      '2,merger,2,1,3,2',
      '3,split,4,1,2,0',
      '4,death,3,,3,2',
      '4,death,4,,2,1',
      '',
    ]);
  });

  test('has entities with their properties, which a later observer can query', async () => {
    const { directory, values } = await film();
    const [moved] = readTable(directory, 'droplets').filter(({ time }) => time === 1);
    expect(moved).toMatchObject({
      id: 1,
      size: 4,
      age: 1,
      x: 2.5,
      ACount: 3,
      BCount: 1,
      percolates: 0,
      gyrationRadius: Math.sqrt(1.25),
    });
    expect(values).toMatchObject({ dropletCount: 1, largestDroplet: 7, oldest: 4, meanDropletLifetime: 1.5 });
  });

  test('has its distributions, and growth rates that leave out mergers and splits', async () => {
    const { directory } = await film();
    const columns = (table, ...names) => readTable(directory, table).map((row) => names.map((name) => row[name]));
    expect(columns('droplet-sizes', 'size', 'droplets')).toEqual([
      [2, 0.6],
      [3, 0.4],
      [4, 0.4],
      [6, 0.2],
      [7, 0.2],
      [9, 0.2],
    ]);
    expect(columns('droplet-lifetimes', 'lifetime', 'droplets')).toEqual([
      [1, 1],
      [2, 1],
    ]);
    expect(columns('droplet-growth', 'size', 'growthRate', 'intervals')).toEqual([
      [2, 1, 2],
      [4, 0, 1],
      [6, 1, 1],
    ]);
  });
});

test('tables that average are written when they are due, and when the observer has taken its last sample', async () => {
  const stages = [
    { name: 'a', until: 25 },
    { name: 'b', until: 55 },
  ];
  const options = { a: { during: 'a' }, b: { to: 44 }, c: { reportEvery: 20 } };
  const observe = Object.entries(options).map(([as, more]) => ({ droplets: { as, every: 10, ...more } }));
  const { directory } = await run(mixture({ stages, observe, until: undefined }), { out: scratch()('run') });
  const timesOf = (as) => [...new Set(readTable(directory, `${as}.droplet-sizes`).map(({ time }) => time))];
  expect(Object.keys(options).map(timesOf)).toEqual([[20], [40], [20, 40, 55]]);
});

test('with hundreds of droplets born and removed, the lineage balances, resumes and replays', async () => {
  const path = scratch();
  const observe = [
    { droplets: { minSize: 2, every: 2, reportEvery: 50 } },
    { droplets: { species: 'A', as: 'sea', every: 9 } },
  ];
  const scenario = mixture({
    space: { lattice: 'square', size: 64 },
    initial: [{ scatter: { species: 'B', fraction: 0.25 } }],
    bonds: { 'A-B': 0.5 },
    observe,
    until: 200,
  });
  const unbroken = await run(scenario, { out: path('a') });
  const events = readFileSync(path('a/lineage.csv'), 'utf8').match(/[a-z]+(?=,\d)/g);
  const count = (...kinds) => events.filter((event) => kinds.includes(event)).length;
  expect(count('present', 'birth', 'split') - count('death', 'merger')).toBe(unbroken.values.dropletCount);
  expect(Math.min(unbroken.values.dropletCount, count('birth'), count('split'), count('merger'))).toBeGreaterThan(100);
  expect(unbroken.values['sea.percolatingCount']).toBe(1);

  await run(scenario, { out: path('b'), until: 73 });
  expect(resultOf(await resume(path('b'), { until: 200 }))).toEqual(resultOf(unbroken));
  const { directory } = await replay(path('b'));
  expect(readFileSync(`${directory}/lineage.csv`, 'utf8')).toBe(readFileSync(path('a/lineage.csv'), 'utf8'));
});
