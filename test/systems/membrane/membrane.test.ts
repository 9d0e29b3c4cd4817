import { rmSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { exportRun, report, resume, run } from '../../../tools/library/index.js';
import { finish, largestGap } from '../../support/fields.js';
import { scratch } from '../../support/files.js';
import { FACES, FILES, obj, POINTS, surface } from '../../support/meshes.js';

function fromFile(name, content, set = {}) {
  const path = scratch();
  writeFileSync(path(name), content);
  return finish('thin-membrane-curvature', { set: { mesh: path(name), tension: 3, ...set } });
}

describe('files', () => {
  test.each(Object.keys(FILES))("%s holds Young and Laplace's pressure", async (name) => {
    const [{ last }, plain] = [
      await fromFile(name, FILES[name], { scale: '1 cm' }),
      await fromFile('plain.obj', FILES['plain.obj'], { scale: 0.01 }),
    ];
    expect(last('vertices')).toBe(POINTS.length);
    expect(last('meanPressure') / 600).toBeCloseTo(1, 0);
    for (const value of ['leastPressure', 'volume', 'totalCurvature'])
      expect(last(value) / plain.last(value)).toBeCloseTo(1, 9);
  });

  test('a run keeps its surface, and needs the files no more', async () => {
    const path = scratch();
    writeFileSync(path('rest.stl'), FILES['binary.stl']);
    writeFileSync(
      path('big.obj'),
      obj(
        POINTS.map((point) => point.map((coordinate) => 1.05 * coordinate)),
        FACES,
      ),
    );
    const { values } = await run('thin-membrane-curvature', {
      set: { mesh: path('rest.stl'), deformedMesh: path('big.obj') },
      out: path('run'),
    });
    expect(values.greatestStress).toBeCloseTo((125e3 * (1.05 ** 2 - 1)) / 2, 5);
    for (const name of ['rest.stl', 'big.obj']) rmSync(path(name));
    expect((await resume(path('run'))).values).toEqual(values);
    expect(exportRun(path('run'), { format: 'vtk' }).frames).toBe(1);
    expect(report(path('run'))).toContain('report.html');
  });

  const STRIP = Array.from({ length: 5 }, (_, nth) => [nth, (nth + 1) % 5, (nth + 2) % 5]);
  test.each([
    [
      'flat.obj',
      obj(
        [
          [0, 0, 0],
          [1, 0, 0],
          [2, 0, 0],
        ],
        [[0, 1, 2]],
      ),
      'vertices 1, 2, 3 has no area',
    ],
    ['doubled.obj', obj(POINTS, [...FACES, FACES[0]]), '3 triangles meet at the edge'],
    ['moebius.obj', obj(POINTS.slice(0, 5), STRIP), 'only one side'],
    [
      'coarse.obj',
      obj(
        [
          [0, 0, 0],
          [1, 0, 0],
          [0, 1, 0],
          [0, 0, 1],
        ],
        [
          [0, 1, 2],
          [0, 1, 3],
          [0, 2, 3],
          [1, 2, 3],
        ],
      ),
      'degree: Vertex 1 has too few neighbours',
    ],
    ['stranger.obj', obj(POINTS, [[0, 1, 999]]), 'names vertex 1000'],
    ['points.obj', obj(POINTS, []), 'has no faces'],
    ['nan.obj', 'v 0 nan 0\n', 'nan.obj:1: "nan" is not a finite number'],
    ['short.ply', FILES['little.ply'].subarray(0, -5), 'ends before all the rows'],
    ['long.ply', `${FILES['text.ply']}3 0 1 2\n`, 'more rows than its header counts'],
    ['short.stl', FILES['binary.stl'].subarray(0, -5), 'is cut short'],
  ])('%s is refused', async (name, content, message) => {
    await expect(fromFile(name, content)).rejects.toThrow(message);
  });
});

test('a rigid turn makes no stress', async () => {
  const { columns } = await surface(
    [
      { shape: { kind: 'torus', radius: 1, ringRadius: 2, resolution: 12 } },
      { displace: { x: 'z - x', z: '-x - z + 5' } },
    ],
    [{ membrane: { modulus: 1, poisson: 0.3, degree: 2 } }],
  );
  expect(
    largestGap(
      columns['membrane.stress1'],
      columns['membrane.stress2'].map(() => 0),
    ),
  ).toBeLessThan(1e-7);
});

test('of a given stress on a cylinder, only the hoop part holds a pressure', async () => {
  const stress = { xx: '5 * y * y / 4', yy: '5 * x * x / 4', xy: '-5 * x * y / 4', zz: 70 };
  const { last } = await surface(
    [{ shape: { kind: 'cylinder', radius: 2, resolution: 60 } }],
    [{ membrane: { stress } }],
  );
  expect(last('meanPressure')).toBeCloseTo(2.5, 2);
  expect(last('greatestStress')).toBeCloseTo(70, 3);
});

test("a flat, clamped disc bulges as Hencky's solution does", async () => {
  const path = scratch();
  const { columns: dome } = await finish({
    space: { mesh: 'triangles' },
    initial: [{ shape: { kind: 'hemisphere', radius: 1, resolution: 48 } }],
    until: 0,
  });
  const points = [...dome['vertex.z']].map((z, nth) => [
    dome['vertex.x'][nth] / (1 + z),
    dome['vertex.y'][nth] / (1 + z),
    0,
  ]);
  writeFileSync(
    path('disc.obj'),
    obj(
      points,
      [...dome['triangle.id'].keys()].map((nth) =>
        ['first', 'second', 'third'].map((corner) => dome[`triangle.${corner}`][nth]),
      ),
    ),
  );
  const { last, events } = await surface(
    [{ import: { file: path('disc.obj') } }],
    [{ inflation: { modulus: 1, poisson: 0.3, pressure: 1e-5 } }],
    100,
  );
  expect(events).toMatchObject([{ name: 'the membrane is in balance' }]);
  expect(last('greatestDisplacement') / Math.cbrt(1e-5)).toBeCloseTo(0.653, 2);
});

test('a pressure that no shape holds is refused, with the remedy', async () => {
  const crushed = surface(
    [{ shape: { kind: 'sphere', radius: 1, resolution: 10, stretch: [1, 1, 0.3] } }],
    [{ inflation: { modulus: 1, pressure: -5 } }],
    1000,
  );
  await expect(crushed).rejects.toThrow(/pressure: Newton's method.*Use a smaller pressure/);
});
