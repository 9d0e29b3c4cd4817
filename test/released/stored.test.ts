// Runs as a release stored them. Every later version must open them, so they are never written again: a new format adds its own.
// Each archive has the run, stopped half way, and in `expected.json` what it came to when that release resumed it.
import fs from 'node:fs';
import { dirname } from 'node:path';
import { unzipSync } from 'fflate';
import { expect, test, vi } from 'vitest';
import { exportRun, inspect, readFrames, report, resume } from '../../tools/library/index.js';
import { ripenJson } from '../support/command.js';
import { scratch } from '../support/files.js';

const FOLDER = new URL('format-1/', import.meta.url);

function unpacked(archive) {
  const path = scratch();
  for (const [name, bytes] of Object.entries(unzipSync(fs.readFileSync(new URL(archive, FOLDER))))) {
    fs.mkdirSync(dirname(path(name)), { recursive: true });
    fs.writeFileSync(path(name), bytes);
  }
  return [path('run'), JSON.parse(fs.readFileSync(path('expected.json')))];
}

test.each(fs.readdirSync(FOLDER).filter((name) => name !== 'sweep.zip'))(
  '%s opens whole, and resumes',
  async (archive) => {
    const [directory, { frames, until, stateHash, values }] = unpacked(archive);
    const stopped = inspect(directory);
    expect([...readFrames(directory)].map(({ columns }) => columns)).toHaveLength(frames);
    // Cluster dynamics has no entities.
    if (archive !== 'clusters.zip') expect(exportRun(directory, { format: 'csv' }).frames).toBe(frames);
    expect(fs.existsSync(report(directory))).toBe(true);

    const onWarning = vi.fn();
    expect(await resume(directory, { onWarning })).toMatchObject({ time: stopped.time, stateHash: stopped.stateHash });
    const resumed = await resume(directory, { until, onWarning });
    expect(resumed.time).toBeGreaterThan(stopped.time);
    expect(onWarning.mock.calls.flat().filter((warning) => !warning.includes('has been revised'))).toEqual([]);
    if (onWarning.mock.calls.length > 0) return;
    // Continuum models repeat bit for bit only on one version of Node, so theirs have values in place of a hash.
    if (stateHash) expect(resumed.stateHash).toBe(stateHash);
    for (const [name, value] of Object.entries(values)) expect(resumed.values[name] / value, name).toBeCloseTo(1, 4);
  },
);

test('a sweep opens, and does its missing run', async () => {
  const [directory, { results }] = unpacked('sweep.zip');
  expect(await ripenJson('resume', directory)).toMatchObject({ status: 'finished' });
  expect(fs.readFileSync(`${directory}/results.csv`, 'utf8')).toBe(results);
});
