import { readFileSync } from 'node:fs';
import Ajv from 'ajv/dist/2020.js';
import { expect, test } from 'vitest';
import { packageFile } from '../../../engine/package.js';
import { builtInNames, findScenario } from '../../../tools/library/built-ins.js';
import { mixture } from '../../support/scenarios.js';

const accepts = new Ajv({ strict: false }).compile(JSON.parse(readFileSync(packageFile('dist/scenario.schema.json'))));

test.each(builtInNames())('an independent validator accepts %s', (name) => {
  expect(accepts(findScenario(name).content), JSON.stringify(accepts.errors)).toBe(true);
});

test('it flags unknown keys, systems and options, and wrong types', () => {
  expect(accepts(mixture())).toBe(true);
  const faults = [
    { untill: 1 },
    { systems: ['swap'] },
    { observe: [{ energy: { evry: 1 } }] },
    { beta: -1 },
    { beta: {} },
  ];
  expect(faults.filter((changes) => accepts(mixture(changes)))).toEqual([]);
});
