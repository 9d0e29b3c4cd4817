import { InputError } from '../../../engine/errors.js';
import { readBytes } from '../../../engine/storage/lines.js';
import { TextFile } from '../import/text-file.js';
import { Polygons } from './polygons.js';

/** Under both of their names. */
const TYPES = {
  char: 'Int8',
  uchar: 'Uint8',
  short: 'Int16',
  ushort: 'Uint16',
  int: 'Int32',
  uint: 'Uint32',
  float: 'Float32',
  double: 'Float64',
} as const;
const LONGEST_LIST = 1e4;

type Type = (typeof TYPES)[keyof typeof TYPES];

interface Element {
  readonly name: string;
  readonly count: number;
  /** A list has the type of its length too. */
  readonly properties: { name: string; type: Type; lengthType?: Type }[];
}

/** Gives the numbers of one row after another. */
interface Body {
  next(type: Type): number;
  endRow(): void;
  end(): void;
}

/** Stanford's polygon format, as text or in either byte order. */
export function readPly(path: string): Polygons {
  const [file, polygons] = [new TextFile(path), new Polygons(path)];
  const { format, elements } = readHeader(file);
  const body = format === 'ascii' ? textBody(file) : binaryBody(path, format === 'binary_little_endian');
  for (const { name, count, properties } of elements.filter((element) => element.properties.length > 0)) {
    const columnOf = (...names: string[]): number => {
      const column = properties.findIndex((property) => names.includes(property.name));
      if (column < 0) throw new InputError(`${path}: Its element "${name}" has no property "${names[0]}".`);
      return column;
    };
    const wanted =
      name === 'vertex'
        ? [columnOf('x'), columnOf('y'), columnOf('z')]
        : name === 'face'
          ? [columnOf('vertex_indices', 'vertex_index')]
          : [];
    for (let nth = 0; nth < count; nth++) {
      const row = properties.map(({ type, lengthType }) => {
        const length = lengthType ? body.next(lengthType) : 1;
        if (!Number.isInteger(length) || length < 0 || length > LONGEST_LIST)
          throw new InputError(`${path}: ${name} ${nth + 1} has a list of ${length} numbers.`);
        return Array.from({ length }, () => body.next(type));
      });
      body.endRow();
      if (name === 'vertex') polygons.addVertex(wanted.map((column) => row[column][0]));
      if (name === 'face') polygons.addFace(row[wanted[0]]);
    }
  }
  body.end();
  return polygons;
}

function readHeader(file: TextFile): { format: string; elements: Element[] } {
  const typeOf = (name = ''): Type =>
    Object.entries(TYPES).find(([old, type]) => name === old || name === type.toLowerCase())?.[1] ??
    file.fail(`"${name.slice(0, 40)}" is not a type`);
  const elements: Element[] = [];
  let format = '';
  for (;;) {
    const [keyword, ...words] = (file.content()?.words ?? file.fail('The header has no "end_header"')).map((word) =>
      word.toLowerCase(),
    );
    if (keyword === 'end_header') break;
    if (keyword === 'format') [format] = words;
    if (keyword === 'element') elements.push({ name: words[0], count: file.count(words[1]), properties: [] });
    if (keyword !== 'property') continue;
    const { properties } = elements.at(-1) ?? file.fail('A property comes before any element');
    properties.push(
      words[0] === 'list'
        ? { name: words[3], type: typeOf(words[2]), lengthType: typeOf(words[1]) }
        : { name: words[1], type: typeOf(words[0]) },
    );
  }
  if (!['ascii', 'binary_little_endian', 'binary_big_endian'].includes(format))
    file.fail('The header names no format that PLY has');
  return { format, elements };
}

function textBody(file: TextFile): Body {
  let words: string[] | undefined;
  return {
    next() {
      words ??= (
        file.content() ?? file.fail('The file ends before all the rows that its header counts')
      ).words.reverse();
      return file.real(words.pop() ?? file.fail('It has fewer numbers than the header lists'));
    },
    endRow() {
      if (words?.length) file.fail('It has more numbers than the header lists');
      words = undefined;
    },
    end: () => void (file.content() && file.fail('The file has more rows than its header counts')),
  };
}

function binaryBody(path: string, isLittleEndian: boolean): Body {
  const bytes = readBytes(path, 0, 2 ** 31 - 1);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let at = bytes.indexOf('\n', bytes.indexOf('end_header')) + 1;
  return {
    next(type) {
      const size = Number(type.replace(/\D/g, '')) / 8;
      at += size;
      if (at > bytes.length) throw new InputError(`${path} ends before all the rows that its header counts.`);
      return view[`get${type}`](at - size, isLittleEndian);
    },
    endRow() {},
    end() {
      if (bytes.toString('latin1', at).trim()) throw new InputError(`${path} has more rows than its header counts.`);
    },
  };
}
