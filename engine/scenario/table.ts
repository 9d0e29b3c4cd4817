import { InputError } from '../errors.js';
import { numberIn, readText } from './text.js';

/** A run's `scenario.yaml` holds its tables, and must stay within the size of a scenario. */
const LARGEST_TABLE_MEBIBYTES = 1;
export const SEPARATORS = [/;/, /\t/, /,/, /\s+/];

/** A spreadsheet's mark for a failed formula, such as #N/A or #DIV/0!, starts no comment. */
const COMMENT = /#(?!N\/A\b|[A-Z]+(?:\/0)?[!?]).*/;

export function readTable(path: string): number[][] {
  return parseTable(readText(path, `the table ${path}`, LARGEST_TABLE_MEBIBYTES), path);
}

/**
 * Rows of numbers, as a spreadsheet or a program saves them. Empty rows and # comments are skipped, and so are titles and
 * headers above the first row. Anything else that is not a number is an error.
 */
export function parseTable(text: string, name: string): number[][] {
  const lines = text
    .split(/\r\n?|\n/)
    .map((line, index) => ({ line: line.replace(COMMENT, '').trimEnd(), number: index + 1 }))
    .filter(({ line }) => /[^\s,;"]/.test(line));
  // The separator is the one that reads most rows, and of those that tie, the first.
  const [{ rows }] = SEPARATORS.map((separator) => {
    const rows = lines.map(({ line }) => cellsOf(line, separator).map(numberIn));
    return { rows, read: rows.filter((row) => row.length > 1 && row.every(Number.isFinite)).length };
  }).sort((a, b) => b.read - a.read);

  const widths = rows.filter((row) => row.every(Number.isFinite)).map(({ length }) => length);
  const width = widths.sort((a, b) => a - b)[widths.length >> 1];
  if (!width)
    throw new InputError(`${name} has no rows of numbers. Separate its columns by commas, semicolons or blanks.`);
  const isData = (row: number[]): boolean =>
    row.every(Number.isFinite) || (row.length === width && row.some(Number.isFinite));
  const first = rows.findIndex(isData);
  const faulty = rows.findIndex(
    (row, index) => index >= first && (row.length !== width || !row.every(Number.isFinite)),
  );
  if (faulty < 0) return rows.slice(first);
  const { line, number } = lines[faulty];
  throw new InputError(
    `${name}:${number}: "${line.slice(0, 80)}" is not a row of ${width} numbers. Mend it, or start it with #.`,
  );
}

/** Without the empty ones at the end. */
export function cellsOf(line: string, separator: RegExp): string[] {
  return line
    .replace(/[\s,;]+$/, '')
    .replace(/^ +/, '')
    .split(separator);
}
