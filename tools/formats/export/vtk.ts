// VTK's XML formats, with the arrays appended raw.
import { join } from 'node:path';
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
    const isImage = view.kind === 'grid' && view.lattice.kind !== 'triangular';
    const file = frameName(entries.length, isImage ? 'vti' : 'vtp');
    writeAtomically(join(directory, file), documentOf(scene, isImage));
    entries.push(`<DataSet timestep="${time}" part="0" file="${file}"/>\n`);
  }
  writeAtomically(join(directory, 'trajectory.pvd'), [
    XML,
    '<VTKFile type="Collection" version="1.0">\n<Collection>\n',
    ...entries,
    '</Collection>\n</VTKFile>\n',
  ]);
}

function* documentOf({ time, view, fields }: Scene, isImage: boolean): Generator<string | Uint8Array> {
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

  yield `${XML}<VTKFile type="${isImage ? 'ImageData' : 'PolyData'}" version="1.0" byte_order="LittleEndian" header_type="UInt64">\n`;
  if (isImage) {
    const extent = `0 ${size[0]} 0 ${size[1]} 0 ${dimensions === 3 ? size[2] : 0}`;
    yield `<ImageData WholeExtent="${extent}" Origin="-0.5 -0.5 ${dimensions === 3 ? -0.5 : 0}" Spacing="1 1 1">\n${about}`;
    yield `<Piece Extent="${extent}">\n<CellData Scalars="species">\n${values}</CellData>\n</Piece>\n</ImageData>\n`;
  } else {
    const points = new Float64Array(3 * count);
    for (let atom = 0; atom < count; atom++) points.set(positionOf(atom), 3 * atom);
    const from = (first: number): Int32Array => Int32Array.from(species, (_, atom) => first + atom);
    yield `<PolyData>\n${about}<Piece NumberOfPoints="${count}" NumberOfVerts="${count}">\n`;
    yield `<PointData Scalars="species">\n${values}${array(
      'id',
      Float64Array.from(species, (_, atom) => idOf(atom)),
    )}</PointData>\n`;
    yield `<Points>\n${array('position', points, ' NumberOfComponents="3"')}</Points>\n`;
    yield `<Verts>\n${array('connectivity', from(0))}${array('offsets', from(1))}</Verts>\n</Piece>\n</PolyData>\n`;
  }
  yield '<AppendedData encoding="raw">\n_';
  yield* appended;
  yield '\n</AppendedData>\n</VTKFile>\n';
}
