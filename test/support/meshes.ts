// A ball, in every format of mesh.
import { finish } from './fields.js';

export const surface = (initial, systems, until = 0) =>
  finish({ space: { mesh: 'triangles' }, initial, systems, observe: ['readings'], until });
const ball = await surface([{ shape: { kind: 'sphere', radius: 1, resolution: 20 } }], ['membrane']);
const zipped = (component, fields) =>
  [...ball.columns[`${component}.id`].keys()].map((nth) =>
    fields.map((field) => Math.fround(ball.columns[`${component}.${field}`][nth])),
  );
export const [POINTS, FACES] = [zipped('vertex', ['x', 'y', 'z']), zipped('triangle', ['first', 'second', 'third'])];

export const lines = (rows) => `${rows.join('\n')}\n`;
export const obj = (points, faces) =>
  lines([
    ...points.map((point) => `v ${point.join(' ')}`),
    ...faces.map((face) => `f ${face.map((corner) => corner + 1).join(' ')}`),
  ]);
const plyHeader = (format) =>
  lines([
    'ply',
    `format ${format} 1.0`,
    'comment a ball',
    `element vertex ${POINTS.length}`,
    'property uchar red',
    ...[...'xyz'].map((axis) => `property float ${axis}`),
    `element face ${FACES.length}`,
    'property list uchar int32 vertex_indices',
    'end_header',
  ]);

function binaryPly(order) {
  const rows = [
    ...POINTS.map((point) => [point, `writeFloat${order}`]),
    ...FACES.map((face) => [face, `writeInt32${order}`]),
  ].map(([values, write]) => {
    const row = Buffer.alloc(13, 3);
    for (const [nth, value] of values.entries()) row[write](value, 1 + 4 * nth);
    return row;
  });
  return Buffer.concat([
    Buffer.from(plyHeader(order === 'LE' ? 'binary_little_endian' : 'binary_big_endian')),
    ...rows,
  ]);
}

function binaryStl() {
  const bytes = Buffer.alloc(84 + 50 * FACES.length);
  bytes.write('solid, though binary');
  bytes.writeUInt32LE(FACES.length, 80);
  for (const [facet, face] of FACES.entries())
    for (const [nth, value] of face.flatMap((corner) => POINTS[corner]).entries())
      bytes.writeFloatLE(value, 96 + 50 * facet + 4 * nth);
  return bytes;
}

export const FILES = {
  'plain.obj': obj(POINTS, FACES),
  'mixed.obj': obj(
    [...POINTS, [9, 9, 9]],
    FACES.map((face, nth) => (nth % 3 ? face.toReversed() : face)),
  ),
  'relative.obj': `\ufeffo ball\r\n${POINTS.map((point) => `v ${point.join(' ')} 1\r\nvn 0 0 1`).join('\r\n')}\r\n${FACES.map((face) => `f ${face.map((corner) => `${corner - POINTS.length}//1`).join(' \\\r\n')}`).join('\r\n')}`,
  'text.ply': plyHeader('ascii') + lines([...POINTS, ...FACES].map((row) => `3 ${row.join(' ')}`)),
  'little.ply': binaryPly('LE'),
  'big.dat': binaryPly('BE'),
  'text.stl': lines([
    'solid ball',
    ...FACES.flatMap((face) => [
      'facet normal 0 0 0',
      'outer loop',
      ...face.map((corner) => `vertex ${POINTS[corner].join(' ')}`),
      'endloop',
      'endfacet',
    ]),
    'endsolid',
  ]),
  'binary.stl': binaryStl(),
};
