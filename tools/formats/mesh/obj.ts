import { TextFile } from '../import/text-file.js';
import { Polygons } from './polygons.js';

/** Wavefront's OBJ. Only its vertices and faces count. */
export function readObj(path: string): Polygons {
  const [file, polygons] = [new TextFile(path), new Polygons(path)];
  for (let words = file.content()?.words; words; words = file.content()?.words) {
    while (words.at(-1) === '\\') words = [...words.slice(0, -1), ...file.words()];
    const [keyword, ...rest] = words;
    if (/^v$/i.test(keyword)) polygons.addVertex([0, 1, 2].map((axis) => file.real(rest[axis])));
    else if (/^f$/i.test(keyword)) {
      // A corner is vertex/texture/normal. A negative number counts back from the last vertex so far.
      polygons.addFace(
        rest
          .map((corner) => file.real(corner.split('/')[0]))
          .map((number) => (number < 0 ? polygons.vertices + number : number - 1)),
      );
    } else if (/[;,"]/.test(keyword)) file.fail('Its words must be separated by blanks');
  }
  return polygons;
}
