// Small files that ask for a great deal. Each is refused by a process with a small heap, which a time limit would end.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { crc32, deflateSync, gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { RIPEN } from '../tools/bench/contenders.js';
import { scratch } from './support/files.js';

const lines = (count, line) => Array.from({ length: count }, (_, nth) => line(nth)).join('\n');

function png(width, height, pixels) {
  const chunk = (name, data) => {
    const bytes = Buffer.concat([Buffer.alloc(4), Buffer.from(name), data, Buffer.alloc(4)]);
    bytes.writeUInt32BE(data.length);
    bytes.writeUInt32BE(crc32(bytes.subarray(4, -4)), bytes.length - 4);
    return bytes;
  };
  const header = Buffer.from(new Uint8Array(13).with(8, 8));
  header.writeUInt32BE(width);
  header.writeUInt32BE(height, 4);
  const chunks = [chunk('IHDR', header), chunk('IDAT', deflateSync(pixels)), chunk('IEND', Buffer.alloc(0))];
  return Buffer.concat([Buffer.from('89504e470d0a1a0a', 'hex'), ...chunks]);
}

const sealed = (bytes) => Buffer.concat([bytes, createHash('sha256').update(bytes).digest()]);
const CHECKPOINT = 'checkpoints/000000000001.msgpack';
const doubling = (nth) => (nth ? `f${nth - 1} + f${nth - 1}` : 't');

test.each([
  ['a large scenario', 'run', 'a.yaml', () => '#'.repeat(5e6), 'larger than 4 MiB'],
  ['nested brackets', 'run', 'a.yaml', () => '['.repeat(1e6), 'nested more than 64 deep'],
  ['nested lists', 'run', 'a.yaml', () => `${'- '.repeat(5e5)}1`, 'nested more than 64 deep'],
  ['many values', 'run', 'a.yaml', () => `a: [${'1,'.repeat(2e6)}1]`, 'keys and values'],
  [
    'aliases of aliases',
    'run',
    'a.yaml',
    () => lines(40, (n) => `a${n}: &a${n} [${n ? `*a${n - 1}, *a${n - 1}` : 1}]`),
    'aliases expanded',
  ],
  [
    'aliases of a long text',
    'run',
    'a.yaml',
    () => `a: &a ${'x'.repeat(1e6)}\nb: [${'*a, '.repeat(1e3)}1]`,
    'aliases expanded',
  ],
  [
    'a chain of parameters',
    'run',
    'a.yaml',
    () => `parameters:\n${lines(2e4, (n) => `  p${n}: 1 + p${n + 1}`)}`,
    'chain of more than 100',
  ],
  [
    'functions of functions',
    'run',
    'a.yaml',
    () => `parameters:\n${lines(60, (n) => `  f${n}: { value: ${doubling(n)}, of: [t] }`)}`,
    '2000 characters',
  ],
  ['a long expression', 'run', 'a.yaml', () => `parameters: { a: ${'1'.repeat(1e6)}x }`, '2000 characters'],
  ['a large table', 'run dissolution --set measured=', 'a.csv', () => '1,2\n'.repeat(3e5), 'larger than 1 MiB'],
  [
    'a table of blanks',
    'run dissolution --set measured=',
    'a.csv',
    () => `1${' '.repeat(5e5)}x${'1'.repeat(5e5)}y`,
    'no rows of numbers',
  ],
  [
    'a long table',
    'run dissolution --set temperature=',
    'a.csv',
    () => lines(1.1e5, (n) => `${n},1`),
    'Use fewer rows',
  ],
  ['gzipped emptiness', 'import', 'a.xyz.gz', () => gzipSync(Buffer.alloc(1e8, '\n')), 'swells more than'],
  ['one long line', 'import', 'a.xyz', () => Buffer.alloc(7e7, '1'), 'has a line of more than'],
  ['a false count', 'import', 'a.xyz', () => '100000000\n\nA 0 0 0\n', 'ends in the middle'],
  ['a picture that swells', 'import', 'a.png', () => png(2, 2, Buffer.alloc(1e8)), 'Cannot read the picture'],
  ['a vast picture', 'import', 'a.png', () => png(1e5, 1e5, Buffer.alloc(9)), 'pixels'],
  ['a nested checkpoint', 'resume', CHECKPOINT, () => sealed(Buffer.alloc(1e6, 0x91)), 'nested more than 64 deep'],
  [
    'a checkpoint with a false count',
    'resume',
    CHECKPOINT,
    () => sealed(Buffer.from('c6ffffffff', 'hex')),
    'ends within a value',
  ],
  [
    'a checkpoint that defines a class',
    'resume',
    CHECKPOINT,
    () => sealed(Buffer.from('d4724091a16101', 'hex')),
    'not plain MessagePack',
  ],
])('%s is refused', (_, command, name, content, message) => {
  const path = scratch();
  fs.mkdirSync(path('checkpoints'));
  fs.writeFileSync(path(name), content());
  const words = `${command}${command.endsWith('=') ? '' : ' '}${command === 'resume' ? '.' : name}`.split(' ');
  const { status, stderr } = spawnSync(process.execPath, ['--max-old-space-size=256', RIPEN, ...words], {
    cwd: path(),
    encoding: 'utf8',
    timeout: 60_000,
  });
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
});
