import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { unpack } from 'msgpackr';
import { expect, test, vi } from 'vitest';
import { readCheckpoint } from '../../../engine/storage/checkpoint.js';
import { CheckpointFolder, thin } from '../../../engine/storage/checkpoint-folder.js';
import * as packing from '../../../engine/storage/packing.js';
import { readFrames, resume, run } from '../../../tools/library/index.js';
import { resultOf, scratch } from '../../support/files.js';
import { mixture } from '../../support/scenarios.js';

async function smallRun(changes) {
  const out = scratch()('run');
  const summary = await run(mixture(changes), { out });
  return { out, summary, path: new CheckpointFolder(out).pathOf(summary.time) };
}

test('a checkpoint is one plain MessagePack map that ends in its own checksum', async () => {
  const { out, path, summary } = await smallRun({ space: { lattice: 'square', size: [1100, 1000] }, until: 1 });
  const bytes = fs.readFileSync(path);
  const stored = unpack(bytes);
  expect(stored).toMatchObject({ format: 'ripen-checkpoint', version: 1, time: 1, stateHash: summary.stateHash });
  expect(stored.checksum).toEqual(createHash('sha256').update(bytes.subarray(0, -32)).digest());
  const { dtype, shape, data } = stored.columns['site.species'];
  expect([dtype, shape, data.length]).toEqual(['uint8', [1000, 1100], 2]);
  expect(Buffer.concat(data).equals([...readFrames(out)].at(-1).columns['site.species'].data)).toBe(true);
});

test("a system's state comes back as it was", () => {
  const state = {
    big: 2 ** 53 - 1,
    list: [1.5, 'é', null, [true]],
    none: [],
    nested: { array: Float64Array.of(1, NaN) },
    bytes: Uint8Array.of(3),
  };
  expect(packing.revive(packing.unpack(Buffer.concat([...packing.pack(state)])))).toEqual(state);
  expect(() => [...packing.pack({ seen: new Map() })]).toThrow('A Map cannot be stored');
});

test('a flipped bit or a cut anywhere is noticed', async () => {
  const { path } = await smallRun();
  const bytes = fs.readFileSync(path);
  for (let at = 0; at < bytes.length; at += 7) {
    for (const damaged of [
      bytes.map((byte, index) => (index === at ? byte ^ (1 << (at % 8)) : byte)),
      bytes.subarray(0, at),
    ]) {
      fs.writeFileSync(path, damaged);
      expect(() => readCheckpoint(path)).toThrow('checksum');
    }
  }
});

test('resume passes over a damaged checkpoint, and says so', async () => {
  const { out, path, summary } = await smallRun();
  const unbroken = resultOf(summary);
  fs.truncateSync(path, 100);
  const onWarning = vi.fn();
  expect(resultOf(await resume(out, { onWarning }))).toEqual(unbroken);
  expect(onWarning).toHaveBeenCalledWith(expect.stringContaining(`damaged checkpoint ${path}`));
});

test('a checkpoint of a later format is refused, not passed over', async () => {
  const { out, path } = await smallRun();
  const bytes = fs.readFileSync(path);
  bytes[bytes.indexOf('version') + 'version'.length] = 99;
  createHash('sha256')
    .update(bytes.subarray(0, -32))
    .digest()
    .copy(bytes, bytes.length - 32);
  fs.writeFileSync(path, bytes);
  await expect(resume(out)).rejects.toThrow(/format 99.*Upgrade Ripen/);
});

test('thinning keeps the first, the newest, and no wide gap', () => {
  let kept = [];
  for (let time = 0; time <= 2000; time++) {
    const dropped = thin([...kept, time]);
    kept = [...kept, time].filter((each) => !dropped.includes(each));
  }
  expect([kept.length, kept[0], ...kept.slice(-3)]).toEqual([16, 0, 1998, 1999, 2000]);
  expect(Math.max(...kept.slice(1).map((time, index) => time - kept[index]))).toBeLessThan(2000 / 6);
});
