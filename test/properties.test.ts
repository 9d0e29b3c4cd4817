// Seeded properties of everything that reads. `FUZZ_RUNS=50000 FUZZ_SEED=2 npx vitest run properties` makes a fuzzer of them.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { crc32, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { parse, stringify } from 'yaml';
import { isMistake } from '../engine/errors.js';
import { loadScenario } from '../engine/run/start.js';
import { Scope } from '../engine/scenario/parameters.js';
import { parseSource, sourceText } from '../engine/scenario/source.js';
import { parseTable } from '../engine/scenario/table.js';
import { conversion, converted } from '../engine/scenario/units.js';
import { Settings } from '../engine/schedule/settings.js';
import { CheckpointFolder } from '../engine/storage/checkpoint-folder.js';
import { csvLine, rowsOf } from '../engine/storage/csv.js';
import { pack, revive, unpack } from '../engine/storage/packing.js';
import { readForeignFrames } from '../tools/formats/import/readers.js';
import { readMesh } from '../tools/formats/mesh/import.js';
import { builtInNames, findScenario, requireBuiltIn } from '../tools/library/built-ins.js';
import { catalogWith } from '../tools/library/catalog.js';
import { exportRun, InputError, readFrames, resume, run } from '../tools/library/index.js';
import { SPACES } from './support/exchange.js';
import { scratch } from './support/files.js';
import { FILES as MESHES } from './support/meshes.js';

const RUNS = Number(process.env.FUZZ_RUNS ?? 200);
const holds = (arbitrary, check, share = 1) =>
  fc.assert(
    fc.asyncProperty(arbitrary, async (value) => void (await check(value))),
    {
      seed: Number(process.env.FUZZ_SEED ?? 1),
      numRuns: Math.ceil(share * RUNS),
    },
  );
const finite = fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0);

describe('what is written is read', () => {
  test('an expression has the value of its tree, with no more brackets than it needs', () => {
    const OPERATORS = {
      '+': [1, (a, b) => a + b],
      '-': [1, (a, b) => a - b],
      '*': [2, (a, b) => a * b],
      '/': [2, (a, b) => a / b],
    };
    const above = (rank, part) => (part.rank > rank ? part.text : `(${part.text})`);
    const { tree } = fc.letrec((tie) => ({
      tree: fc.oneof(
        { depthSize: 'medium' },
        fc
          .constantFrom(['x', 3], ['2.5', 2.5], ['1.5e-1', 0.15], ['7D0', 7])
          .map(([text, value]) => ({ text, value, rank: 5 })),
        tie('tree').map((part) => ({ text: `-${above(3, part)}`, value: -part.value, rank: 3 })),
        tie('tree').map((part) => ({ text: `${above(4, part)}^2`, value: part.value * part.value, rank: 4 })),
        fc
          .tuple(tie('tree'), tie('tree'))
          .map(([a, b]) => ({ text: `max(${a.text}, ${b.text})`, value: Math.max(a.value, b.value), rank: 5 })),
        fc.tuple(tie('tree'), fc.constantFrom(...'+-*/'), tie('tree')).map(([a, sign, b]) => {
          const [rank, apply] = OPERATORS[sign];
          const value = apply(a.value, b.value);
          return {
            text: `${above(rank - 1, a)} ${sign} ${above(rank, b)}`,
            value: Number.isFinite(value) ? value : Number.NaN,
            rank,
          };
        }),
      ),
    }));
    const evaluable = tree.filter(({ text, value }) => text.length < 2000 && Number.isFinite(value));
    return holds(evaluable, ({ text, value }) => expect(new Scope({ x: 3 }).evaluate(text) + 0).toBe(value + 0), 5);
  });

  test('a table, however it is separated', () => {
    const rows = fc
      .integer({ min: 2, max: 4 })
      .chain((width) => fc.array(fc.array(finite, { minLength: width, maxLength: width }), { minLength: 1 }));
    const marks = fc.constantFrom([',', '.'], [';', '.'], [';', ','], ['\t', ','], ['\t', '.'], ['  ', '.']);
    const style = fc.tuple(
      marks,
      fc.constantFrom('\n', '\r\n', ' \r\n\r\n'),
      fc.constantFrom('e', 'E', 'D'),
      fc.constantFrom('', 'My data\n'),
    );
    return holds(fc.tuple(rows, style), ([table, [[separator, point], end, exponent, title]]) => {
      const text = table.map((row) =>
        row.map((value) => String(value).replace('.', point).replace('e', exponent)).join(separator),
      );
      expect(parseTable(title + text.join(end), 'table')).toEqual(table);
    });
  });

  test('a value in a unit, and back', () => {
    const pairs = fc.constantFrom(['°C', 'K'], ['°F', '°C'], ['cm^2/h', 'µm² s⁻¹'], ['eV/Å³', 'GPa'], ['mM', 'mol/m³']);
    return holds(fc.tuple(pairs, fc.double({ min: 1, max: 1e6, noNaN: true })), ([[from, to], value]) =>
      expect(converted(converted(value, conversion(from, to)), conversion(to, from)) / value).toBeCloseTo(1, 10),
    );
  });

  test("a run's own tables", () => {
    const path = scratch()('table.csv');
    const text = fc
      .string({ unit: fc.constantFrom(...`ab"',;=-@\n é`), minLength: 1 })
      .filter((cell) => Number.isNaN(Number(cell)));
    return holds(fc.array(fc.array(fc.oneof(finite, text), { minLength: 1 })), (rows) => {
      fs.writeFileSync(path, ['header\n', ...rows.map(csvLine)].join(''));
      expect([...rowsOf(path)]).toEqual(rows);
    });
  });

  const plain = (...leaves) =>
    fc.letrec((tie) => ({
      value: fc.oneof(
        { maxDepth: 4 },
        fc.oneof(finite, fc.string(), fc.boolean(), ...leaves),
        fc.array(tie('value')),
        fc.dictionary(fc.stringMatching(/^[a-z][\w.-]{0,8}$/), tie('value'), { noNullPrototype: true }),
      ),
    })).value;

  test("a system's state", () =>
    holds(plain(fc.constant(null), fc.float64Array(), fc.int32Array(), fc.uint8Array()), (state) =>
      expect(revive(unpack(Buffer.concat(Array.from(pack(state), (piece) => Buffer.from(piece)))))).toEqual(state),
    ));

  test('mappings that are merged, as the YAML package reads them', () => {
    const text = 'a: &a { x: 1, y: 2 }\nb: &b { y: 3, z: 4 }\nc: { x: 0, <<: [*a, *b] }';
    expect(parseSource(text, 'file').content).toEqual(parse(text, { merge: true }));
  });

  test('a stored scenario, and one with aliases as the YAML package reads it', () =>
    holds(plain(), (value) => {
      expect(parseSource(sourceText({ value }), 'file').content).toEqual({ value });
      const aliased = stringify({ first: [value], second: { value } });
      expect(parseSource(aliased, 'file').content).toEqual(parse(aliased));
    }));
});

describe('a damaged file is read, or refused as bad input', () => {
  const WORDS = [
    '0',
    '-1',
    '1e9',
    '4294967295',
    '1e999',
    'NaN',
    '.',
    ',',
    ';',
    ' ',
    '\n',
    '"',
    '#',
    ':',
    '[',
    '{',
    '*a',
    '&a ',
    '~',
    '__proto__',
    'constructor',
    '\0',
    '\xff\xff\xff\xff',
  ];
  /** A few edits, mostly near the start, where headers are. */
  const damaged = (bytes) => {
    const place = fc.oneof(fc.nat(Math.min(400, bytes.length)), fc.nat(bytes.length));
    const insertion = fc.oneof(
      fc.constantFrom('', ...WORDS),
      fc.nat(255).map((byte) => String.fromCharCode(byte)),
    );
    const removed = fc.constantFrom('as many', 'as many', 'as many', 0, 1, 3, 30, 1e9);
    return fc
      .array(fc.tuple(fc.noBias(place), removed, insertion), { minLength: 1, maxLength: 3 })
      .map((edits) =>
        edits.reduce(
          (text, [at, count, word]) =>
            text.slice(0, at) + word + text.slice(at + (count === 'as many' ? word.length : count)),
          Buffer.from(bytes).toString('latin1'),
        ),
      )
      .map((text) => Buffer.from(text, 'latin1'));
  };
  const survives = (bytes, read, share, isClear = (error) => error instanceof InputError) =>
    holds(
      damaged(bytes),
      async (changed) => {
        try {
          await read(changed);
        } catch (error) {
          if (!isClear(error)) throw error;
        }
      },
      share,
    );
  const saved = (path, bytes) => {
    fs.writeFileSync(path, bytes);
    return path;
  };
  const readFramesOf = (path, format, hints) => {
    for (const { kinds, labels, positions = [] } of readForeignFrames(path, format, hints))
      expect(kinds.every((kind) => kind < labels.texts.length) && !positions.some(Number.isNaN)).toBe(true);
  };

  test.each([
    ['xyz', 'box'],
    ['lammps', 'box'],
    ['gsd', 'box'],
    ['npy', 'box'],
    ['npy', 'square'],
  ])('%s of a %s', async (format, space) => {
    const path = scratch();
    await run(SPACES[space], { out: path('run') });
    const bytes = fs.readFileSync(exportRun(path('run'), { format }).path);
    await survives(bytes, (changed) => readFramesOf(saved(path('file'), changed), undefined, { dimensions: 2 }));
  });

  test.each([
    [
      'lammps-data',
      'title\n2 atoms\n0 5 xlo xhi\n0 5 ylo yhi\n0 5 zlo zhi\n\nAtoms # full\n\n1 1 1 0 1 1 1\n2 1 2 0 3 3 3 0 1 0\n',
    ],
    [
      'spparks',
      'title\n2 sites\nid site values\n0 2 xlo xhi\n0 1 ylo yhi\n\nSites\n\n1 0 0 0\n2 1 0 0\n\nValues\n\n1 2\n2 1\n',
    ],
    ['csv', 'Title\nA;B;A\nB;B;"A"\n'],
    ['xyz', gzipSync('1\n\nA 0 0 0\n'.repeat(9))],
  ])('%s', (format, content) => {
    const path = scratch()('file');
    readFramesOf(saved(path, content), format);
    return survives(content, (changed) => readFramesOf(saved(path, changed), format));
  });

  test('png, with its checksums mended', async () => {
    const path = scratch();
    await run(SPACES.square, { out: path('run') });
    const bytes = fs.readFileSync(`${exportRun(path('run'), { format: 'png', pixels: 7 }).path}/frame-000000.png`);
    await survives(bytes, (changed) => {
      for (let at = 8; at + 12 <= changed.length; at += 12 + changed.readUInt32BE(at)) {
        const end = at + 8 + changed.readUInt32BE(at);
        if (end + 4 <= changed.length) changed.writeUInt32BE(crc32(changed.subarray(at + 4, end)), end);
      }
      readFramesOf(saved(path('file'), changed), 'png');
    });
  });

  test.each(['relative.obj', 'text.ply', 'little.ply', 'text.stl', 'binary.stl'])('%s', (name) => {
    const path = scratch()(name);
    return survives(
      MESHES[name],
      (changed) => expect(readMesh(saved(path, changed)).points.every(Number.isFinite)).toBe(true),
      0.2,
    );
  });

  test('a table', () =>
    survives('Anneal\ntime (min);T [°C]\n0;900,5\n10;1000 # held\n', (changed) =>
      parseTable(String(changed), 'table'),
    ));

  test.each(builtInNames())('the scenario %s', (name) =>
    survives(
      fs.readFileSync(requireBuiltIn(name)),
      async (changed) => {
        const scenario = await loadScenario(
          { ...findScenario(name), ...parseSource(String(changed), name) },
          catalogWith(),
        );
        for (const stage of scenario.stages) new Settings(scenario, stage, stage.start);
      },
      0.02,
    ),
  );

  test('a frame, with its checksums mended', async () => {
    const { directory } = await run({ ...SPACES.box, until: 0 }, { out: scratch()('run') });
    const bytes = fs.readFileSync(`${directory}/trajectory.frames`);
    const read = (payload) => {
      const header = Buffer.from(bytes.subarray(0, 16));
      header.writeUInt32LE(payload.length, 4);
      header.writeUInt32LE(crc32(payload), 8);
      header.writeUInt32LE(crc32(header.subarray(0, 12)), 12);
      fs.writeFileSync(`${directory}/trajectory.frames`, Buffer.concat([header, payload]));
      return [...readFrames(directory)].map(({ columns }) => columns);
    };
    await survives(bytes.subarray(16), read, 1, ({ message }) => message.includes('is damaged in the frame'));
  });

  test.each(['square', 'box'])('the checkpoint of a %s, with its checksum mended', async (space) => {
    vi.spyOn(fs, 'fsyncSync').mockImplementation(() => {});
    const path = scratch();
    const { time } = await run(SPACES[space], { out: path('whole') });
    const fileIn = (directory) => new CheckpointFolder(path(directory)).pathOf(time);
    const read = (changed) => {
      fs.rmSync(path('run'), { recursive: true, force: true });
      fs.cpSync(path('whole'), path('run'), { recursive: true });
      fs.writeFileSync(fileIn('run'), Buffer.concat([changed, createHash('sha256').update(changed).digest()]));
      return resume(path('run'), { until: time, onWarning() {} });
    };
    await survives(fs.readFileSync(fileIn('whole')).subarray(0, -32), read, 0.1, (error) => !isMistake(error));
    expect(fs.readdirSync(path()).sort()).toEqual(['run', 'whole']);
    vi.restoreAllMocks();
  });
});
