// Grids as people draw and type them. The first row is y = 0, and the layers of a cubic lattice follow one another downwards.
import { convertIndexedToRgb, type DecodedPng, decode } from 'fast-png';
import { InputError, messageOf } from '../../../engine/errors.js';
import { cellsOf, SEPARATORS } from '../../../engine/scenario/table.js';
import { unquoted } from '../../../engine/scenario/text.js';
import { readBytes } from '../../../engine/storage/lines.js';
import { hexOf } from '../../../systems/palette.js';
import { type GridFrame, Labels, MOST_POINTS } from './frame.js';
import { TextFile } from './text-file.js';

/** Each pixel's label is its colour, as #rrggbb, with its opacity after that unless it is opaque. */
export function* readPng(path: string): Generator<GridFrame> {
  const image = decodePng(path);
  const { width, height, palette, depth } = image;
  const [samples, channels] = palette ? [convertIndexedToRgb(image), palette[0].length] : [image.data, image.channels];
  const perRow = Math.ceil((width * depth) / 8);
  const sampleAt = (place: number): number => {
    if (palette || depth >= 8) return samples[place] >> (!palette && depth === 16 ? 8 : 0);
    const bit = (place % width) * depth;
    const grey =
      (samples[Math.floor(place / width) * perRow + (bit >> 3)] >> (8 - depth - (bit & 7))) & (2 ** depth - 1);
    return (255 * grey) / (2 ** depth - 1);
  };
  const labels = new Labels(path, 0);
  const known = new Map<number, number>();
  const kinds = new Uint8Array(width * height).map((_, pixel) => {
    const given = Array.from({ length: channels }, (_, channel) => sampleAt(channels * pixel + channel));
    const key = given.reduce((sum, value) => 256 * sum + value);
    if (!known.has(key)) {
      const [red, green, blue, opacity = 255] = channels < 3 ? [given[0], given[0], ...given] : given;
      known.set(key, labels.numberOf(hexOf(opacity === 255 ? [red, green, blue] : [red, green, blue, opacity])));
    }
    return known.get(key) as number;
  });
  yield { labels, kinds, shape: [height, width] };
}

function decodePng(path: string): DecodedPng {
  const bytes = readBytes(path, 0, 2 ** 31 - 1);
  try {
    if (bytes.readUInt32BE(16) * bytes.readUInt32BE(20) > 3 * MOST_POINTS)
      throw new Error(`it has more than ${3 * MOST_POINTS} pixels`);
    return decode(bytes, { checkCrc: true });
  } catch (error) {
    throw new InputError(`Cannot read the picture ${path}: ${messageOf(error)}.`);
  }
}

/** Each cell is a species' name or number. A title of one cell may stand above the rows. */
export function* readCsvGrid(path: string): Generator<GridFrame> {
  const file = new TextFile(path);
  const labels = new Labels(path, 0);
  const rows: Uint8Array[] = [];
  let separator: RegExp | undefined;
  for (let line = file.line(); line !== undefined; line = file.line()) {
    if (!/[^\s,;"]/.test(line) || /^\s*(#\s|sep=)/.test(line)) continue;
    const text = line;
    separator ??= SEPARATORS.find(
      (candidate) =>
        cellsOf(text, candidate).length > 1 && (candidate !== SEPARATORS.at(-1) || !/[a-z]{2}|[,;]/i.test(text)),
    );
    if (!separator) continue;
    const cells = cellsOf(text, separator).map(unquoted);
    if (cells.length !== (rows[0] ?? cells).length)
      file.fail(`It has ${cells.length} cells, and the first row has ${rows[0].length}. Remove any titles and totals`);
    if (cells.includes(''))
      file.fail(
        `Cell ${cells.indexOf('') + 1} is empty. Give every site a species, and remove any row or column of headings`,
      );
    rows.push(Uint8Array.from(cells, (cell) => labels.numberOf(cell)));
  }
  if (rows.length === 0)
    throw new InputError(`${path} has no rows of cells. Separate them by commas, semicolons or tabs.`);
  yield { labels, kinds: Buffer.concat(rows), shape: [rows.length, rows[0].length] };
}
