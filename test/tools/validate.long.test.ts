import { expect, test } from 'vitest';
import { builtInNames } from '../../tools/library/built-ins.js';
import { ripenJson } from '../support/command.js';

test.each(builtInNames())('%s passes its quick checks', async (name) => {
  const results = await ripenJson('validate --quick', name);
  expect(results.length).toBeGreaterThan(0);
  expect(results.filter(({ passed }) => !passed)).toEqual([]);
});
