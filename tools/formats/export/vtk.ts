// VTK's XML formats, with the arrays appended raw.
import { join } from 'node:path';
import type { Triple } from '../../../engine/space/geometry.js';
import { writeAtomically } from '../../../engine/storage/files.js';
import { bytesOf, dtypeOf, type NumericArray } from '../../../engine/world/arrays.js';
import type { Scene } from '../../library/stored-run.js';
import { escapeMarkup } from '../../report/markup.js';
import { atomsOf } from './atoms.js';
import { frameName } from './pictures.js';

const XML = '<?xml version="1.0"?>\n';

/** A file for each frame, and the index that gives ParaView their times. */
export function writeVtk(directory: string, scenes: Iterable<Scene>): void {
  const entries: string[] = [];
  for (const scene of scenes) {
    const { view, time } = scene;
    const image = view.kind === 'grid' && view.lattice.kind !== 'triangular' ? view.lattice.size : undefined;
    const file = frameName(entries.length, image ? 'vti' : 'vtp');
    writeAtomically(join(directory, file), documentOf(scene, image));
    entries.push(`<DataSet timestep="${time}" part="0" file="${file}"/>\n`);
  }
  writeAtomically(join(directory, 'trajectory.pvd'), [
    XML,
    '<VTKFile type="Collection" version="1.0">\n<Collection>\n',
    ...entries,
    '</Collection>\n</VTKFile>\n',
  ]);
}

/** @param image The cells along each axis, if the scene is to be stored as an image. */
function* documentOf({ time, view, fields }: Scene, image?: Triple): Generator<string | Uint8Array> {
  const appended: Uint8Array[] = [];
  const array = (name: string, data: NumericArray, attributes = ''): string => {
    const offset = appended.reduce((sum, { length }) => sum + length, 0);
    appended.push(bytesOf(BigUint64Array.of(BigInt(data.byteLength))), bytesOf(data));
    const type = dtypeOf(data).replace(/^ui|^[if]/, (start) => start.toUpperCase());
    return `<DataArray type="${type}" Name="${escapeMarkup(name)}"${attributes} format="appended" offset="${offset}"/>\n`;
  };
  const { count, size, dimensions, species, idOf, positionOf } = atomsOf(view);
  const nameBytes = Buffer.from(view.names.map((name) => `${name}\0`).join(''));
  const names = `<Array type="String" Name="speciesNames" NumberOfTuples="${view.names.length}" format="ascii">${nameBytes.join(' ')}</Array>\n`;
  const about = `<FieldData>\n${array('TimeValue', Float64Array.of(time), ' NumberOfTuples="1"')}${names}</FieldData>\n`;
  const values = Object.entries({ species, ...fields })
    .map(([name, data]) => array(name, data))
    .join('');

  yield `${XML}<VTKFile type="${image ? 'ImageData' : 'PolyData'}" version="1.0" byte_order="LittleEndian" header_type="UInt64">\n`;
  if (image) {
    const spacing = image.map((cells, axis) => size[axis] / cells);
    const origin = spacing.map((length, axis) => (axis < dimensions ? (view.origin?.[axis] ?? 0) - length / 2 : 0));
    const extent = `0 ${image[0]} 0 ${image[1]} 0 ${dimensions === 3 ? image[2] : 0}`;
    yield `<ImageData WholeExtent="${extent}" Origin="${origin.join(' ')}" Spacing="${spacing.join(' ')}">\n${about}`;
    yield `<Piece Extent="${extent}">\n<CellData Scalars="species">\n${values}</CellData>\n</Piece>\n</ImageData>\n`;
  } else {
    const points = new Float64Array(3 * count);
    for (let atom = 0; atom < count; atom++) points.set(positionOf(atom), 3 * atom);
    const triangles = view.kind === 'points' ? view.triangles : undefined;
    const [kind, corners, each] = triangles
      ? ['Polys', triangles, 3]
      : ['Verts', Int32Array.from(species, (_, atom) => atom), 1];
    const ends = new Int32Array(corners.length / each).map((_, cell) => each * (cell + 1));
    yield `<PolyData>\n${about}<Piece NumberOfPoints="${count}" NumberOf${kind}="${ends.length}">\n`;
    yield `<PointData Scalars="species">\n${values}${array(
      'id',
      Float64Array.from(species, (_, atom) => idOf(atom)),
    )}</PointData>\n`;
    yield `<Points>\n${array('position', points, ' NumberOfComponents="3"')}</Points>\n`;
    yield `<${kind}>\n${array('connectivity', corners)}${array('offsets', ends)}</${kind}>\n</Piece>\n</PolyData>\n`;
  }
  yield '<AppendedData encoding="raw">\n_';
  yield* appended;
  yield '\n</AppendedData>\n</VTKFile>\n';
}
