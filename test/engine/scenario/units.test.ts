import { rmSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Scope } from '../../../engine/scenario/parameters.js';
import { isUnit } from '../../../engine/scenario/units.js';
import { list, resume, run } from '../../../tools/library/index.js';
import { finish } from '../../support/fields.js';
import { readTable, scratch } from '../../support/files.js';

const read = (value, unit, more = {}) => new Scope({ it: { value, unit }, ...more }).lookUp('it');

test.each([
  ['175 nm', 'm', 1.75e-7],
  ['175nm', 'm', 1.75e-7],
  ['1.5e2 µm', 'cm', 0.015],
  ['3 um', 'µm', 3],
  ['2 Å', 'nm', 0.2],
  ['950 °C', 'K', 1223.15],
  ['-40 degF', '°C', -40],
  ['7 °C/h', 'K/s', 7 / 3600],
  ['2 h', 's', 7200],
  ['90 s', 'min', 1.5],
  ['1e-4 cm²/s', 'm^2/s', 1e-8],
  ['1 cm2 s-1', 'm²/s', 1e-4],
  ['1 m^4/J/s', 'm⁴/(J s)', 1],
  ['1 kJ/mol K', 'J/(mol·K)', 1000],
  ['0.5 /min', '1/s', 0.5 / 60],
  ['3 1/cm³', 'm⁻³', 3e6],
  ['1 mg/L', 'µg/mL', 1],
  ['1 mM', 'mol/m³', 1],
  ['60 bar', 'MPa', 6],
  ['1eV', 'J', 1.602176634e-19],
  ['5 %', '1', 0.05],
  ['1 at.%', 'mole fraction', 0.01],
  ['16.2 wt%', 'mass fraction', 0.162],
  ['(2 * 3) mm', 'm', 0.006],
  ['175 nm', undefined, 1.75e-7],
  ['2 GPa', undefined, 2e9],
])('%s is, in %s, %d', (written, unit, expected) => {
  expect(read(written, unit) / expected).toBeCloseTo(1, 13);
});

test('a list takes one unit, and a division stays one', () => {
  expect(read('[1, 2.5] nm', 'Å')).toEqual([10, 25]);
  expect(read('6 / h', 's', { h: 3 })).toBe(2);
  expect(read('7 % 4', '1')).toBe(3);
});

test.each([
  ['3 s', 'm', 's has the wrong dimension. Use m'],
  ['3 wt%', 'at.%', 'wrong dimension'],
  ['3 m', '1', 'Give a plain number'],
  ['3 mpa', 'MPa', '"mpa" is not a unit'],
  ['3 nm', 'sites', 'It is counted in sites'],
])('%s is refused as %s', (written, unit, message) => {
  expect(() => read(written, unit)).toThrow(message);
});

test('a wrong dimension is refused by name, also where a parameter is handed to an option', async () => {
  await expect(finish('nitriding', { set: { epsilon: '2 h' } })).rejects.toThrow(
    'parameters.epsilon: h has the wrong dimension',
  );
  const systems = [
    {
      'cylinder-approximation': { precipitate: 1, interface: 0.1, far: 0, radius: 'size', diffusivity: '1e-10 cm²/s' },
    },
  ];
  const scenario = { parameters: { size: { value: 100, unit: 'nm' } }, systems, observe: ['readings'], until: 0 };
  expect((await finish(scenario)).last('approximateRadius')).toBe(1e-7);
  await expect(finish({ ...scenario, parameters: { size: '9 nm' } }, { set: { size: '2 h' } })).rejects.toThrow(
    'parameters.size: h has the wrong dimension',
  );
  await expect(finish({ ...scenario, parameters: { size: '2 h' } })).rejects.toThrow(
    'cylinder-approximation.radius: s has the wrong dimension',
  );
});

test('every number of a model of growth states a unit that converts', () => {
  const names = /cylinder|mixed|dissol|film|nitriding|casting|foaming|batch|loops|hardening/;
  const lacking = list()
    .filter(({ name }) => names.test(name))
    .flatMap(({ name, parameters }) =>
      Object.entries(parameters)
        .filter(
          ([, { value, choices, unit = '?' }]) =>
            !choices && typeof value !== 'boolean' && value !== '' && unit !== 'concentration' && !isUnit(unit),
        )
        .map(([key]) => `${name}: ${key}`),
    );
  expect(lacking).toEqual([]);
});

test.each([
  'time,temperature\n0,1223.15\n1800,1323.15\n',
  'time (min),T (°C)\n0,950\n30,1050\n',
  'Anneal 3\r\n"t [h]";"T [degC]"\r\n0;950\r\n0,5;1050\r\n',
  't / min\tT / °C\n0\t950\n30\t1050\n',
  't (min)  T (°C)\n0 950\n30 1050\n',
  'time,temperature\nmin,°C\n0,950\n30,1050\n',
  '# time (min), T (°C)\n0,950\n30,1050\n',
])('the schedule %j is read in its own units, and is kept with the run', async (text) => {
  const path = scratch();
  writeFileSync(path('ramp.csv'), text);
  await run('dislocation-loops', { set: { temperature: path('ramp.csv') }, until: 450, out: path('run') });
  rmSync(path('ramp.csv'));
  await resume(path('run'), { until: 900 });
  expect(readTable(path('run')).at(-1).temperature).toBeCloseTo(1273.15, 9);
});

test('a column of the wrong dimension is refused', async () => {
  const path = scratch();
  writeFileSync(path('ramp.csv'), 'T (K),elapsed (s)\n0,950\n30,1050\n');
  await expect(finish('dislocation-loops', { set: { temperature: path('ramp.csv') } })).rejects.toThrow(
    /temperature: Column 1 of .*ramp.csv: K has the wrong dimension/,
  );
});
