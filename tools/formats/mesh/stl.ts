import { InputError } from '../../../engine/errors.js';
import { sizeOf } from '../../../engine/storage/files.js';
import { readBytes } from '../../../engine/storage/lines.js';
import { TextFile } from '../import/text-file.js';
import { MOST_VERTICES, Polygons } from './polygons.js';

const HEADER_BYTES = 84;
const FACET_BYTES = 50;

/** The size tells, because a binary file too may start with the word "solid". */
export function isBinaryStl(path: string): boolean {
  const header = readBytes(path, 0, HEADER_BYTES);
  return header.length === HEADER_BYTES && sizeOf(path) === HEADER_BYTES + FACET_BYTES * header.readUInt32LE(80);
}

/** Each facet lists its own three corners. */
export function readStl(path: string): Polygons {
  const polygons = new Polygons(path);
  if (!isBinaryStl(path)) return readText(path, polygons);
  const bytes = readBytes(path, HEADER_BYTES, FACET_BYTES * MOST_VERTICES);
  for (let facet = 0; facet < bytes.length; facet += FACET_BYTES) {
    polygons.addFace(
      [12, 24, 36].map((corner) =>
        polygons.addVertex([0, 4, 8].map((axis) => bytes.readFloatLE(facet + corner + axis))),
      ),
    );
  }
  return polygons;
}

function readText(path: string, polygons: Polygons): Polygons {
  const file = new TextFile(path);
  let corners: number[] = [];
  let last = '';
  for (let words = file.content()?.words; words; words = file.content()?.words) {
    const given = words;
    last = given[0].toLowerCase();
    if (last === 'vertex') corners.push(polygons.addVertex([1, 2, 3].map((column) => file.real(given[column]))));
    if (last !== 'endloop') continue;
    if (corners.length !== 3) file.fail(`This facet has ${corners.length} corners, where 3 are needed`);
    polygons.addFace(corners);
    corners = [];
  }
  if (last === 'endsolid') return polygons;
  throw new InputError(
    `${path} is cut short, or is not STL: as text it lacks its "endsolid", and as binary its size does not fit its count of facets.`,
  );
}
