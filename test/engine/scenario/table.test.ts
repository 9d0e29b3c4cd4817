import { rmSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parseTable } from '../../../engine/scenario/table.js';
import { resume, run } from '../../../tools/library/index.js';
import { scratch } from '../../support/files.js';
import { fluid } from '../../support/particles.js';

test.each([
  '0.5,2\n1.25,-0.001\n',
  'r,U\r\n0.5,2\r\n\r\n1.25,-1e-3\r\n,\r\n',
  'My potential, take 3, final\n"r";"U"\n0,5;2\n1,25;-1,0E-3;\n',
  '# comment\n  0.5   2.  \n  1.25  -1.0D-3 # last\n',
  '0,5\t2\r1,25\t−0,001',
  'Title\n,r,,U\n,0.5,,2\n,1.25,,-0.001',
  '0,5 2\n1,25 -0,001',
  '"0.5", "+2"\n"1.25", "-.001"',
])('%j is read', (text) => {
  expect(parseTable(text, 'table')).toEqual([
    [0.5, 2],
    [1.25, -0.001],
  ]);
});

test.each([
  ['1,2\n3,x\n5,6', 'table:2: "3,x" is not a row of 2 numbers'],
  ['1,2o\n3,4\n5,6', 'table:1:'],
  ['1,2\n3,4\n5', 'table:3:'],
  ['1,2\n,4\n5,6', 'table:2:'],
  ['1,2\n3,4\nTotal,6', 'table:3:'],
  ['1;1.000,5\n2;3\n4;5', 'table:1:'],
  ['1,000;2.5\n2,000;3', 'table:1: This line has a comma in a number'],
  ['T (K),time (s)\n300,0', 'has the time in its last column'],
  ['r,U', 'no rows of numbers'],
])('%j is refused', (text, message) => {
  expect(() => parseTable(text, 'table')).toThrow(message);
});

test.each(['TIME (MIN),T (°C)', 'time_min,T_C', 'Time in Min;Temperature °C', 'time （min）\tT [C]'])(
  'the header %j has its units',
  (header) => {
    const row = ['0', '900'].join(/[,;\t]/.exec(header)[0]);
    expect(parseTable(`${header}\n${row}`, 'table')).toEqual({ units: ['min', '°C'], rows: [[0, 900]] });
  },
);

test('a run keeps its tables, and goes on without their files', async () => {
  const path = scratch();
  const table = [
    [0, 5],
    [0.5, 2],
    [1, 0],
  ];
  const withTable = (given) =>
    fluid({ parameters: { file: path('u.csv') }, pairs: { default: { potential: 'table', table: given } } });
  writeFileSync(path('u.csv'), Buffer.from(`\ufeffr;U\n${table.map((row) => row.join(';')).join('\n')}`, 'utf16le'));
  await run(withTable('file'), { out: path('a'), until: 0.01 });
  rmSync(path('u.csv'));
  const { stateHash } = await run(withTable(table), { out: path('b') });
  expect(await resume(path('a'), { until: 0.02 })).toMatchObject({ stateHash });
  expect(await run(path('a', 'scenario.yaml'), { out: path('c') })).toMatchObject({ stateHash });
  await expect(run(withTable('file'), { out: path('d') })).rejects.toThrow(
    /pairs.default.table: Cannot read the table/,
  );
});

test.each(['#N/A', '#DIV/0!', '#NAME?'])('a row that starts with %s is an error, and not a comment', (mark) => {
  expect(() => parseTable(`0,1\n${mark},2\n2,3 #NOTE`, 'table.csv')).toThrow('table.csv:2');
});
