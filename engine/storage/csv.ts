// The tables that Ripen writes, and reading them back.
import { existsSync } from 'node:fs';
import { linesOf } from './lines.js';

/** A number that is not finite is undefined, and is written as an empty cell. */
export type Cell = number | string;

/** A spreadsheet would run text that starts like this. An apostrophe before it keeps it text. */
const FORMULA = /^'*[=+\-@\t\r]/;
const CELL = /(?:^|,)(?:"((?:[^"]|"")*)"|([^,]*))/g;

export function csvLine(cells: readonly Cell[]): string {
  return `${cells.map(formatCell).join(',')}\n`;
}

function formatCell(cell: Cell): string {
  if (typeof cell === 'number') return Number.isFinite(cell) ? String(cell) : '';
  const text = FORMULA.test(cell) ? `'${cell}` : cell;
  return /[",;\t\n\r]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

function parseCell(text: string): Cell {
  const value = text === '' ? Number.NaN : Number(text);
  if (text === '' || Number.isFinite(value)) return value;
  return text.startsWith("'") && FORMULA.test(text) ? text.slice(1) : text;
}

/** The whole rows below the header, of a table that may still be growing. None if there is no such file. */
export function* rowsOf(path: string): Generator<Cell[]> {
  let pending = '';
  let isHeader = true;
  for (const line of existsSync(path) ? linesOf(path, true) : []) {
    const text = pending + line;
    const quotes = text.includes('"') ? text.split('"').length - 1 : 0;
    pending = quotes % 2 === 1 ? `${text}\n` : '';
    if (pending) continue;
    const cells = quotes
      ? Array.from(text.matchAll(CELL), ([, quoted, plain]) => quoted?.replaceAll('""', '"') ?? plain)
      : text.split(',');
    if (!isHeader) yield cells.map(parseCell);
    isHeader = false;
  }
}

export interface Block {
  readonly time: number;
  /** Without the time. */
  readonly rows: Cell[][];
}

/** The rows of one time after another. */
export function* blocksOf(path: string): Generator<Block> {
  let block: Block | undefined;
  for (const [time, ...cells] of rowsOf(path)) {
    if (block && block.time !== time) yield block;
    if (block?.time !== time) block = { time: Number(time), rows: [] };
    block.rows.push(cells);
  }
  if (block) yield block;
}
