import { InputError, messageOf } from '../errors.js';
import { numberIn, readText, unquoted } from './text.js';
import { conversion, converted, isUnit } from './units.js';

/** A run's `scenario.yaml` holds its tables, and must stay within the size of a scenario. */
const LARGEST_TABLE_MEBIBYTES = 1;
/** No other unit is spelt like these, in any letter case. */
const TIME_UNIT = /^(s|sec|seconds?|min|minutes?|h|hr|hours?|d|days?)$/i;
/** `time_min`, `time in h` or `T °C`. */
const LAST_WORD_UNIT =
  /^(?:t|[Tt]ime|TIME)[\s_]+(?:in\s+)?(\p{L}+)$|[\s_](°[CF]|deg[CF])$|^(?:T|[Tt]emp\p{L}*)[\s_]([CK])$/u;
const LONGEST_HEADER = 1000;
/** A table's last column is what the others give, so it is never this. */
const TIME_HEADING = /^(t|[Tt]ime|TIME)\s*([([/]|$)/;
export const SEPARATORS = [/;/, /\t/, /,/, /\s+/];

/** A spreadsheet's mark for a failed formula, such as #N/A or #DIV/0!, starts no comment. */
const COMMENT = /#(?!N\/A\b|[A-Z]+(?:\/0)?[!?]).*/;

/** In a column's heading: `time (h)`, `time [h]` or `time / h`. */
const HEADING_UNIT = /^[^([]*?(?:\((.+)\)|\[(.+)\])$|^[^/]*?\s\/\s*(.+)$|^\p{L}+\/(°.)$/u;

/** Its rows, with each column's unit if its header names any. A column that has none has an empty text. */
export type Table = number[][] | { units: string[]; rows: number[][] };

export function readTable(path: string): Table {
  return parseTable(readText(path, `the table ${path}`, LARGEST_TABLE_MEBIBYTES), path);
}

/**
 * Rows of numbers, as a spreadsheet or a program saves them. Empty rows and # comments are skipped, and so are titles and
 * headers above the first row. Anything else that is not a number is an error.
 */
export function parseTable(text: string, name: string): Table {
  const all = text.split(/\r\n?|\n/);
  const lines = all
    .map((line, index) => ({ line: line.replace(COMMENT, '').trimEnd(), number: index + 1 }))
    .filter(({ line }) => /[^\s,;"]/.test(line));
  // The separator is the one that reads most rows, and of those that tie, the first.
  const [{ rows, separator, split }] = SEPARATORS.map((separator) => {
    const split = withoutEmptyColumns(
      lines
        .map(({ line }) => line)
        .filter((line) => cellsOf(line, separator).some((cell) => Number.isFinite(numberIn(cell)))),
      separator,
    );
    const rows = lines.map(({ line }) => split(line).map(numberIn));
    return { rows, separator, split, read: rows.filter((row) => row.length > 1 && row.every(Number.isFinite)).length };
  }).sort((a, b) => b.read - a.read);

  const widths = rows.filter((row) => row.every(Number.isFinite)).map(({ length }) => length);
  const width = widths.sort((a, b) => a - b)[widths.length >> 1];
  if (!width)
    throw new InputError(
      `${name} has no rows of numbers. Separate its columns by commas, semicolons or blanks, and keep notes and units out of its rows.`,
    );
  const isData = (row: number[]): boolean =>
    row.every(Number.isFinite) || (row.length === width && row.some(Number.isFinite));
  const first = rows.findIndex(isData);
  const faulty = rows.findIndex(
    (row, index) => index >= first && (row.length !== width || !row.every(Number.isFinite)),
  );
  if (faulty < 0) {
    // A header may have a second line for the units, and may be a comment.
    const above = all
      .slice(0, lines[first].number - 1)
      .filter((line) => line.trim() && line.length <= LONGEST_HEADER)
      .slice(-2)
      .reverse();
    const headers = above
      .map((line) => headingsIn(line.replace(/^\s*#/, ''), separator, split))
      .filter(({ length }) => length === width);
    if (width > 1 && headers.some((headings) => TIME_HEADING.test(headings[width - 1])))
      throw new InputError(`${name} has the time in its last column. Put that before the column of values.`);
    requireOneDecimalMark(lines.slice(first), separator, name);
    const units = headers.map(unitsIn).find((own) => own.some(Boolean)) ?? [];
    return units.some(Boolean) ? { units, rows: rows.slice(first) } : rows.slice(first);
  }
  const { line, number } = lines[faulty];
  throw new InputError(
    `${name}:${number}: "${line.slice(0, 80)}" is not a row of ${width} numbers. Mend it, or start it with #.`,
  );
}

/** Beside a decimal point, a comma before three digits groups thousands; and the other way round. */
function requireOneDecimalMark(
  lines: readonly { line: string; number: number }[],
  separator: RegExp,
  name: string,
): void {
  const marked = (mark: string) =>
    lines.find(({ line }) => cellsOf(line, separator).some((cell) => cell.includes(mark)));
  const [point, comma] = [marked('.'), marked(',')];
  if (!point || !comma) return;
  throw new InputError(
    `${name}:${comma.number}: This line has a comma in a number, and line ${point.number} a point. Use one mark for decimals, and none for thousands.`,
  );
}

function headingsIn(header: string, separator: RegExp, split: (line: string) => string[]): string[] {
  const byBlanks = separator === SEPARATORS.at(-1);
  return (byBlanks ? (header.match(/[^\s([]+(?:\s*[([][^)\]]*[)\]]+)?/g) ?? []) : split(header)).map(unquoted);
}

/** A header has a heading for each column, or only a unit. */
function unitsIn(cells: readonly string[]): string[] {
  return cells.map((cell) => {
    const heading = cell.replaceAll('（', '(').replaceAll('）', ')');
    const [, ...found] = HEADING_UNIT.exec(heading) ?? LAST_WORD_UNIT.exec(heading) ?? [];
    const unit = found.find(Boolean)?.trim() ?? (cells.every(isUnit) ? cell : '');
    return TIME_UNIT.test(unit) ? unit.toLowerCase() : unit.replace(/^C$/, '°C');
  });
}

/** Without the columns that have nothing in any row, such as a spreadsheet's margin. */
function withoutEmptyColumns(lines: readonly string[], separator: RegExp): (line: string) => string[] {
  const used = new Set<number>();
  for (const line of lines) {
    for (const [column, cell] of cellsOf(line, separator).entries()) if (unquoted(cell)) used.add(column);
  }
  return (line) => cellsOf(line, separator).filter((cell, column) => used.has(column) || unquoted(cell));
}

/**
 * The rows, with each column that has a unit converted to the one that is wanted of it, if any is.
 * @param lastUnit That of the last column, unless the header says otherwise.
 */
export function rowsIn(
  table: Table,
  name: string,
  wantedOf: (width: number) => readonly (string | undefined)[],
  lastUnit?: string,
): number[][] {
  const { rows, units = [] } = Array.isArray(table) ? { rows: table } : table;
  const width = rows[0]?.length ?? 0;
  const changes = wantedOf(width).map((wanted, column) => {
    const own = units[column]?.replace(/^-$/, '') || (column === width - 1 && lastUnit);
    try {
      return own && wanted && conversion(own, wanted);
    } catch (error) {
      throw new InputError(`Column ${column + 1} of ${name}: ${messageOf(error)}`);
    }
  });
  return changes.some(Boolean)
    ? rows.map((row) => row.map((value, column) => (changes[column] ? converted(value, changes[column]) : value)))
    : rows;
}

/** Without the empty ones at the end. */
export function cellsOf(line: string, separator: RegExp): string[] {
  let end = line.length;
  while (end > 0 && /[\s,;]/.test(line[end - 1])) end--;
  return line.slice(0, end).replace(/^ +/, '').split(separator);
}
