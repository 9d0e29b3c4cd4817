import { afterEach, expect, test, vi } from 'vitest';
import { execute } from '../../tools/cli/commands.js';
import { openLaboratory } from '../../tools/validate/laboratory.js';
import { CHECKS } from '../../tools/validate/validate.js';
import { scratch } from '../support/files.js';

afterEach(() => vi.restoreAllMocks());

test.each([1.2, NaN])('a measured %d against 1 ± 0.1 is printed as a miss, with status 1', async (measured) => {
  const comparison = { check: 'a check', reference: 1, provenance: 'paper', measured, tolerance: 0.1 };
  vi.spyOn(CHECKS, 'ising', 'get').mockReturnValue([{ title: '', scale: 'quick', measure: async () => [comparison] }]);
  vi.spyOn(console, 'error').mockImplementation(() => {});
  const printed = vi.spyOn(console, 'log').mockImplementation(() => {});
  expect(await execute(['validate', 'ising'], new AbortController().signal)).toBe(1);
  expect(printed.mock.calls[0][0]).toMatch(/ising: a check +1 +paper +\S+ +± 0.1 +MISS/);
});

test('a long check continues its own run, and refuses another', async () => {
  const laboratory = openLaboratory(scratch()());
  await laboratory.runKept('kept', 'blume-capel', { size: 8 }, 10);
  const continued = await laboratory.runKept('kept', 'blume-capel', { size: 8 }, 100);
  const { series } = await laboratory.run('blume-capel', { set: { size: 8 }, until: 100 });
  expect(continued.series.of('energyPerSite')).toEqual(series.of('energyPerSite'));
  await expect(laboratory.runKept('kept', 'blume-capel', { size: 9 }, 100)).rejects.toThrow('holds another run');
});
