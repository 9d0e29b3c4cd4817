import { writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { csvLine, rowsOf } from '../../../engine/storage/csv.js';
import { linesOf } from '../../../engine/storage/lines.js';
import { scratch } from '../../support/files.js';

test('text that a spreadsheet would run is marked as text, and numbers are not', () => {
  expect(csvLine(['=1+1', '+a', '-x', '@SUM(A1)', '\t=1', 'a,"b"', -2.5, NaN, 'plain'])).toBe(
    `'=1+1,'+a,'-x,'@SUM(A1),"'\t=1","a,""b""",-2.5,,plain\n`,
  );
});

test('what is written is read back, and a row that is still being written is not', () => {
  const path = scratch()('table.csv');
  const text = fc.string({ unit: fc.constantFrom(...'=-,;"\'\n é') }).map((tail) => `${tail}x`);
  const row = fc
    .array(
      fc.oneof(
        text,
        fc.double({ noDefaultInfinity: true }).map((value) => value + 0),
      ),
      { maxLength: 4 },
    )
    .map((cells) => [1, ...cells]);
  fc.assert(
    fc.property(fc.array(row), (rows) => {
      writeFileSync(path, `${[['time'], ...rows].map(csvLine).join('')}7,0.12`);
      expect([...rowsOf(path)]).toEqual(rows);
    }),
    { seed: 1 },
  );
});

test.each(['\n', '\r\n', '\r'])(
  'lines that end in %j are the same in every encoding, across the pieces that a file is read in',
  (end) => {
    const path = scratch()('text');
    const lines = Array.from({ length: 150_000 }, (_, line) => 'é'.repeat(line % 3));
    const text = lines.join(end) + end;
    for (const bytes of [
      Buffer.from(`\ufeff${text}`),
      Buffer.from(`\ufeff${text}`, 'utf16le'),
      Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
      gzipSync(text, { level: 0 }),
    ]) {
      writeFileSync(path, bytes);
      expect([...linesOf(path)].join('|')).toBe(lines.join('|'));
    }
  },
);
