// What programs and scripts rely on. A name may be added here, and none may ever go.
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { documentSchema } from '../../engine/scenario/document.js';
import { schedulingSchema } from '../../engine/scenario/entries.js';
import { commandsFor } from '../../tools/cli/commands.js';
import { CATALOG } from '../../tools/library/catalog.js';
import * as library from '../../tools/library/index.js';

const keysOf = (schema) => Object.keys(schema.shape);

/** A line for each thing, with the names within it. */
function presentNames() {
  const { program } = commandsFor(new AbortController().signal);
  return [
    ['library', Object.keys(library)],
    ...program.commands.map((command) => [`command ${command.name()}`, command.options.map(({ long }) => long)]),
    ['scenario', keysOf(documentSchema)],
    ['any system', keysOf(schedulingSchema)],
    ...CATALOG.models.map(({ name, sections }) => [`space ${name}`, keysOf(sections)]),
    ...CATALOG.systems.map(({ role, name, space = 'any space', options }) => [
      `${role} ${name} in ${space}`,
      keysOf(options),
    ]),
    ...library.list().map(({ name, parameters }) => [`built-in ${name}`, Object.keys(parameters)]),
  ].map(([thing, names]) => [`${thing}:`, ...names.sort()].join(' '));
}

test('the exports, the flags and the keys of scenarios are those of interface.txt', () => {
  const released = fs.readFileSync(new URL('interface.txt', import.meta.url), 'utf8');
  expect(presentNames().sort()).toEqual(released.trim().split(/\r?\n/));
});
