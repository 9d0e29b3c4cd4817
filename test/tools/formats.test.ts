import fs from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { exportRun, InputError, importRun, replay, resume, run } from '../../tools/library/index.js';
import { ripen, ripenJson } from '../support/command.js';
import { framesOf, imported, largestGap, SPACES } from '../support/exchange.js';
import { readTable, resultOf, scratch } from '../support/files.js';
import { fluid } from '../support/particles.js';
import { mixture } from '../support/scenarios.js';

describe.each(Object.entries(SPACES))('in the space %s', (_, scenario) => {
  test('each export is imported as the frames that it was made from', async () => {
    const path = scratch();
    await run(scenario, { out: path('run') });
    const frames = framesOf(path('run'));
    for (const format of ['xyz', 'lammps', 'gsd', 'npy']) {
      expect(exportRun(path('run'), { format, out: path(format) })).toEqual({ path: path(format), frames: 4 });
      for (const frame of [1, undefined]) {
        const [state, expected] = [
          await imported(scenario, { file: path(format), frame }, path(`${format}-${frame}`)),
          frames[frame ?? 3],
        ];
        expect([format, state.species, state.id]).toEqual([format, expected.species, expected.id]);
        if (expected.at) expect(largestGap(state.at, expected.at)).toBeLessThan(format === 'gsd' ? 1e-6 : 1e-8);
      }
    }
  });
});

test.each(['square', 'triangular'])(
  'a picture of a %s lattice with one pixel a site starts that state',
  async (space) => {
    const path = scratch();
    const scenario = { ...SPACES[space], space: { ...SPACES[space].space, walls: ['x'] } };
    await run(scenario, { out: path('run') });
    exportRun(path('run'), { format: 'png', out: path('png'), pixels: 8, from: 4, to: 5 });
    expect(readTable(path('png'), 'frames')).toEqual([{ time: 4, file: 'frame-000000.png' }]);
    expect((await imported(scenario, { file: path('png', 'frame-000000.png') }, path('again'))).species).toEqual(
      framesOf(path('run'))[2].species,
    );
  },
);

test('an export never overwrites, leaves nothing if it fails, and falls back on the checkpoints', async () => {
  const path = scratch();
  await run({ ...SPACES.square, trajectory: false }, { out: path('run') });
  expect([1, 2].map(() => exportRun(path('run'), { format: 'csv' }))).toEqual(
    ['', '-2'].map((suffix) => ({ path: path('run', 'exports', `trajectory${suffix}.csv`), frames: 2 })),
  );
  fs.writeFileSync(path('mine.times.npy'), 'mine');
  expect(() => exportRun(path('run'), { format: 'npy', out: path('mine.npy') })).toThrow(
    'mine.times.npy exists already',
  );
  expect(() => exportRun(path('run'), { format: 'vtk', out: path('none'), from: 7 })).toThrow(
    'no frame in that stretch',
  );
  expect(() => exportRun(path('run'), { format: 'vkt' })).toThrow('Did you mean "vtk"?');
  expect(fs.readdirSync(path())).toEqual(['mine.times.npy', 'run']);
});

test('a replay stores frames to export, and a damaged frame is left out with a warning', async () => {
  const path = scratch();
  await run(SPACES.square, { out: path('run') });
  await replay(path('run'), { observe: ['trajectory'], every: 1, out: path('dense') });
  expect(framesOf(path('dense')).filter((_, time) => time % 2 === 0)).toEqual(framesOf(path('run')));
  const bytes = fs.readFileSync(path('dense', 'trajectory.frames'));
  bytes[40] ^= 1;
  fs.writeFileSync(path('dense', 'trajectory.frames'), bytes);
  const { status, stdout, stderr } = await ripen('export --format gif', path('dense'));
  expect([status, stdout, stderr]).toEqual([
    0,
    expect.stringContaining('Wrote 6 frames'),
    expect.stringContaining('damaged'),
  ]);
});

describe('files as people write them', () => {
  const grid = mixture({ space: { lattice: 'square', size: [3, 2] } });
  const box = fluid({ space: { box: [4, 5, 6] }, pairs: {}, trajectory: true });
  const from = (scenario, name, content, options = {}) => {
    const path = scratch();
    fs.writeFileSync(path(name), content);
    return imported(scenario, { file: path(name), ...options }, path('run'));
  };
  const dump = (atoms, columns = 'id type x y z', bounds = 'pp pp pp\n-2 2\n0 5\n1 7') =>
    `ITEM: TIMESTEP\n0\nITEM: NUMBER OF ATOMS\n2\nITEM: BOX BOUNDS ${bounds}\nITEM: ATOMS ${columns}\n${atoms}\n`;
  const data = (atoms) =>
    `1 title\n\n2 atoms\n2 atom types # two\n-2 2 xlo xhi\n0 5 ylo yhi\n1 7 zlo zhi\n\nMasses\n\n1 1\n2 1\n\n${atoms}\n\nVelocities\n\n3 0 0 0\n`;
  const sites = (body) => `Sites\n2 dimension\n6 sites\n0 3 xlo xhi\n0 2 ylo yhi\n${body}`;

  test.each([
    ['grid.csv', 'A,B,B\nB,A,A'],
    ['grid.csv', 'My start;;\r\n\r\n"a";b;B\r\n1,0;0;0.0;\r\n;;\r\n'],
    ['grid.tsv', '# spins\n-1\t1\t1\n+1\t-1\t-1\n', { species: { '-1': 'A', 1: 'B' } }],
    ['grid.txt', ' 0 1 1\n 1 0 0\n', { format: 'csv' }],
    ['grid.csv.gz', gzipSync('0,1,1\n1,0,0\n')],
    ['sites', sites('\nValues\n\n6 1 9\n1 1 9\n2 2 9\n3 2 9\n4 2 9\n5 1 9\n')],
    [
      'sites',
      sites(
        'id d1 site values\n\nSites\n\n1 0 1 0\n2 1 1 0\n3 2 1 0\n4 0 0 0\n5 1 0 0\n6 2 0 0\n\nNeighbors\n\n1 2 3\n\nValues\n\n1 .5 2\n2 .5 1\n3 .5 1\n4 .5 1\n5 .5 2\n6 .5 2\n',
      ),
    ],
  ])('the grid %s, %j', async (name, content, options) => {
    expect((await from(grid, name, content, options)).species).toEqual([0, 1, 1, 1, 0, 0]);
  });

  test.each([
    ['2\nplain\nA 1 1 1.5\nB 6.0D0 2.5 3\n\n', [1, 2]],
    [
      '2\r\nPROPERTIES=id:I:1:force:R:3:type:I:1:pos:R:3 lattice=[[4,0,0],[0,5,0],[0,0,6]] Origin="1 0 0" note="a=b"\r\n9 0 0 0 2 7 2.5 3\r\n3 0 0 0 1 2 1 1.5',
      [3, 9],
    ],
    [dump('9 2 0 2.5 4 1\n3 1 -1 1 2.5 0', 'id type x y z ix'), [3, 9]],
    [`ITEM: UNITS\nlj\n${dump('B 1.5 0.5 0.5 9\nA 0.25 0.2 0.25 3', 'element xsu ysu zsu id')}`, [3, 9]],
    [Buffer.from(`\ufeff${dump('9 2 4 2.5 4\n3 1 -1 1 2.5', 'id type xu yu zu')}`, 'utf16le'), [3, 9]],
    [data('Atoms\n\n9 2 0 2.5 4 1 0 0\n3 1 -1 1 2.5 0 0 0'), [3, 9]],
    [data('Atoms # full\n\n9 7 2 0.1 4 2.5 4 # last\n3 7 1 0.1 -1 1 2.5'), [3, 9]],
  ])('the particles %j', async (content, id) => {
    expect(await from(box, 'file', content)).toEqual({
      time: 0,
      id,
      species: [0, 1],
      at: [
        [1, 1, 1.5],
        [6, 2.5, 3],
      ],
    });
  });

  test.each([
    [grid, 'a.csv', 'x0,x1,x2\n0,1,1\n1,0,0', 'It has 3 × 3 sites, and the lattice has 3 × 2'],
    [grid, 'a.csv', ',0,1\n0,1,1', 'a.csv:1: Cell 1 is empty'],
    [grid, 'a.csv', '0,1,1\n1,0', 'a.csv:2: It has 2 cells'],
    [grid, 'a.csv', '-1,1,1\n1,0,0', 'import.species: The file has "-1". Say which species each is'],
    [grid, 'a.csv', '0,1,1\n1,0,0', 'The file has "0"', { species: { 1: 'A' } }],
    [grid, 'a.csv', '0,1,1\n1,0,0', 'no species "X"', { species: { 1: 'X' } }],
    [grid, 'a.csv', '0,1,1\n1,0,0', 'It has only 1 frames', { frame: 1 }],
    [grid, 'a', sites('\nValues\n\n1 1\n1 1\n'), 'a:10: Each id from 1 to 6 must come once'],
    [grid, 'a', dump('1 1 0 0 1\n2 1 1 0 1'), 'It has 2 points, and the lattice has 6 sites'],
    [grid, 'a', `6\n\n${'A 0 0 0\n'.repeat(6)}`, 'not the sites of a square lattice'],
    [grid, 'a', Buffer.from('\x89PNG\r\n\x1a\n broken', 'latin1'), 'Cannot read the picture'],
    [
      grid,
      'a',
      Buffer.from("\x93NUMPY\x01\x00\x30\x00{'descr': '|O', 'shape': (2, 3), }".padEnd(99), 'latin1'),
      'values of the type |O',
    ],
    [
      grid,
      'a',
      Buffer.from("\x93NUMPY\x01\x00\x30\x00{'descr': '<f8', 'shape': (2, 3), }".padEnd(99), 'latin1'),
      'cut short',
    ],
    [box, 'a', Buffer.from('df65df65df65df65', 'hex'), 'cut short'],
    [box, 'a', '', 'Cannot tell what kind of file'],
    [box, 'a.csv', '0,1\n1,0', 'It is a grid'],
    [box, 'a', '3\n\nA 1 1 1\n', 'a:4: The file ends in the middle of a frame'],
    [box, 'a', '99999999999\n\nA 1 1 1\n', 'is not a count'],
    [box, 'a', '1\n\nA 1 nan 1\n', 'a:3: "nan" is not a finite number'],
    [box, 'a', '1\n\nC 1 1 1\n', 'The file has "C"'],
    [box, 'a', gzipSync(dump('1 1 0 0 1\n2 1 1 0 1')).subarray(0, 60), 'Cannot decompress'],
    [box, 'a', dump('1 1 0 0 1\n1 1 1 0 1'), 'ids must be different'],
    [box, 'a', dump('1 1 0 0 1\n2 1 1 0 1\n3 1 1 1 1'), 'Check the number of atoms'],
    [box, 'a', dump('1 1\n2 1', 'id type'), 'no columns x and y'],
    [box, 'a', dump('1 1 0 0 1\n2 1 1 0 1', undefined, 'pp pp pp\n0 4\n0 5\n0 6.5'), 'Set space.box to [4, 5, 6.5]'],
    [box, 'a', dump('1 1 0 0 1\n2 1 1 0 1', undefined, 'xy xz yz pp pp pp\n0 5 1\n0 5 0\n0 6 0'), 'not rectangular'],
    [box, 'a', data('Atoms\n\n9 2 1 0 2.5 4\n3 1 1 -1 1 2.5'), 'Give "atomStyle"'],
    [{ ...box, space: { box: [4, 5] } }, 'a', '2\n\nA 1 1 1\nA 1 1 2', 'do not lie in a plane'],
    [{ ...box, space: { box: 4, walls: ['y'] } }, 'a', '1\n\nA 1 -1 1', 'Particle 1 is outside the walls along y'],
  ])('fault %# is named', async (scenario, name, content, message, options) => {
    const error = await from(scenario, name, content, options).catch((caught) => caught);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toContain(message);
  });
});

describe('observers over a trajectory', () => {
  const same = (path, table) =>
    expect(fs.readFileSync(path('seen', `${table}.csv`), 'utf8')).toBe(
      fs.readFileSync(path('run', `${table}.csv`), 'utf8'),
    );

  test('see the lineage and the displacements that the run itself saw, from wrapped and shuffled rows', async () => {
    const path = scratch();
    const observe = [
      { droplets: { species: 'Bé', minSize: 2, list: false, linkDistance: 1.1 } },
      'counts',
      'displacement',
    ];
    const own = await run(
      { ...SPACES.box, observe, sample: { every: 0.004 }, trajectory: { every: 0.004 } },
      { out: path('run') },
    );
    exportRun(path('run'), { format: 'lammps', out: path('full') });
    const frames = fs
      .readFileSync(path('full'), 'utf8')
      .replace(/ITEM: TIME\n.*\n/g, '')
      .split(/(?=ITEM: TIMESTEP)/);
    const stripped = frames
      .map((frame) => frame.trimEnd().split('\n'))
      .map((lines) => [...lines.slice(0, 9), ...lines.slice(9).reverse(), ''].join('\n').replace('ix iy iz', 'a b c'));
    fs.writeFileSync(path('dump.gz'), gzipSync(stripped.join('')));

    const flags = observe.flatMap((item) => ['--observe', JSON.stringify(item)]);
    const seen = await ripenJson(
      'import --step-length 0.001 --species 1=solvent,2=Bé',
      path('dump.gz'),
      ...flags,
      '--out',
      path('seen'),
    );
    expect(new Set(readTable(path('run'), 'lineage').map(({ event }) => event)).size).toBeGreaterThan(3);
    same(path, 'lineage');
    expect(seen.averages.BéCount).toEqual(own.averages.BéCount);
    expect(seen.values.meanSquareDisplacement).toBeCloseTo(own.values.meanSquareDisplacement, 7);

    const whole = await run(path('seen', 'scenario.yaml'), { out: path('whole') });
    await run(path('seen', 'scenario.yaml'), { out: path('broken'), until: 0.126 });
    expect(resultOf(await resume(path('broken'), { until: 0.3 }))).toEqual(resultOf(whole));
    expect(whole.stateHash).toBe(seen.stateHash);
    expect((await replay(path('seen'), { verify: true })).verification.identical).toBe(true);
  });

  test.each([
    ['lammps', { lattice: true, species: { 1: 'A', 2: 'B' } }],
    ['xyz', { lattice: true }],
  ])('follow a lattice in %s through unevenly spaced frames', async (format, options) => {
    const path = scratch();
    const observe = [{ droplets: { species: 'B' } }];
    await run(mixture({ observe, sample: { perDecade: 3 }, trajectory: true, until: 100 }), { out: path('run') });
    exportRun(path('run'), { format, out: path('file') });
    await importRun(path('file'), { ...options, observe, out: path('seen') });
    same(path, 'droplets');
  });

  test('refuse what the file leaves open, and a time that starts again', async () => {
    const path = scratch();
    await run(SPACES.square, { out: path('run') });
    exportRun(path('run'), { format: 'npy', out: path('grid.npy') });
    await expect(importRun(path('grid.npy'), { out: path('a') })).rejects.toThrow('Say which with --dimensions');
    expect(await importRun(path('grid.npy'), { out: path('a'), dimensions: 2, stepLength: 2 })).toMatchObject({
      time: 6,
    });
    expect(framesOf(path('a'))).toEqual(framesOf(path('run')));
    exportRun(path('run'), { format: 'xyz', out: path('once') });
    fs.writeFileSync(path('twice'), fs.readFileSync(path('once'), 'utf8').repeat(2));
    await expect(importRun(path('twice'), { out: path('b') })).rejects.toThrow('Frame 4 has the time 0, after 6');
  });
});
