import { byAxis } from '../../../engine/space/geometry.js';
import { type Cell, Labels, type PointFrame, pointColumns } from './frame.js';
import { TextFile } from './text-file.js';

/** A key, and its value in quotes, in brackets or braces, or bare. */
const PAIR = /([A-Za-z_][\w-]*)\s*=\s*(?:"((?:[^"\\]|\\.)*)"|'([^']*)'|(\[[^=]*\]|\{[^}]*\})|(\S+))/g;
const PLAIN_PROPERTIES = 'species:S:1:pos:R:3';

/** Plain or extended XYZ. */
export function* readXyz(path: string): Generator<PointFrame> {
  const file = new TextFile(path);
  const labels = new Labels(path, 1);
  for (let first = file.content(); first; first = file.content()) {
    const count = file.count(first.words.join(' '));
    const info = new Map(
      [...(file.line() ?? '').matchAll(PAIR)].map(([, key, ...values]) => [
        key.toLowerCase(),
        values.find((value) => value !== undefined) ?? '',
      ]),
    );
    const listOf = (key: string): string[] | undefined =>
      info
        .get(key)
        ?.split(/[\s,[\]{}]+/)
        .filter(Boolean);
    const numbersOf = (key: string): number[] | undefined => listOf(key)?.map((word) => file.real(word));
    const { columns, width } = columnsOf(info.get('properties') ?? PLAIN_PROPERTIES, file);
    const label = ['name', 'species', 'type', 'z']
      .map((name) => columns.get(name))
      .find((column) => column !== undefined);
    const position = columns.get('pos') ?? columns.get('positions') ?? file.fail('Its Properties have no "pos"');
    const [idColumn, imageColumn] = [columns.get('id'), columns.get('image')];
    const cell = cellOf(numbersOf('lattice'), listOf('pbc'), file);
    const origin = numbersOf('origin');
    const [time, step] = [numbersOf('time')?.[0], (numbersOf('step') ?? numbersOf('timestep'))?.[0]];

    const { kinds, id, positions } = pointColumns(count);
    for (let atom = 0; atom < count; atom++) {
      const words = file.words(width);
      kinds[atom] = labels.numberOf(label === undefined ? 1 : words[label]);
      id[atom] = idColumn === undefined ? atom + 1 : file.real(words[idColumn]);
      for (let axis = 0; axis < 3; axis++) {
        const shift = imageColumn === undefined || !cell ? 0 : file.real(words[imageColumn + axis]) * cell.size[axis];
        positions[3 * atom + axis] = file.real(words[position + axis]) - (origin?.[axis] ?? 0) + shift;
      }
    }
    yield { labels, kinds, id, positions, cell, time, step, unwrapped: imageColumn !== undefined };
  }
}

/** The first column of each property. */
function columnsOf(properties: string, file: TextFile): { columns: Map<string, number>; width: number } {
  const parts = properties.split(':');
  const columns = new Map<string, number>();
  let width = 0;
  for (let part = 0; part < parts.length; part += 3) {
    columns.set(parts[part].toLowerCase(), width);
    width += file.count(parts[part + 2]);
  }
  return { columns, width };
}

function cellOf(
  edges: readonly number[] | undefined,
  periodic: readonly string[] | undefined,
  file: TextFile,
): Cell | undefined {
  if (!edges) return undefined;
  if (edges.length !== 9) file.fail('Its Lattice must have nine numbers');
  return {
    size: byAxis((axis) => edges[4 * axis]),
    periodic: [0, 1, 2].map((axis) => /^(t|1)/i.test(periodic?.[axis] ?? 'T')),
    leans: edges.some((value, place) => place % 4 !== 0 && Math.abs(value) > 1e-9 * edges[0]),
  };
}
