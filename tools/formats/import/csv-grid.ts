// Grids as people type them. The first row is y = 0, and the layers of a cubic lattice follow one another downwards.
import { InputError } from '../../../engine/errors.js';
import { cellsOf, SEPARATORS } from '../../../engine/scenario/table.js';
import { unquoted } from '../../../engine/scenario/text.js';
import { type GridFrame, Labels } from './frame.js';
import { TextFile } from './text-file.js';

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
