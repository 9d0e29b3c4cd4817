import type { z } from 'zod';
import { documentSchema } from '../../engine/scenario/document.js';
import { LISTS, schedulingSchema } from '../../engine/scenario/entries.js';
import { formsOf, type JsonSchema } from '../../engine/scenario/forms.js';
import { jsonSchemaOf } from '../../engine/scenario/options.js';
import type { FunctionUnits } from '../../engine/scenario/parameters.js';
import type { Role } from '../../engine/schedule/system.js';
import { list } from '../library/built-ins.js';
import { CATALOG } from '../library/catalog.js';

const TYPE_WORDS: Record<string, string> = {
  integer: 'whole number',
  string: 'text',
  boolean: 'true or false',
  object: 'mapping',
};
/** What zod puts in place of no bound on a whole number. */
const UNBOUNDED = Number.MAX_SAFE_INTEGER;

/** The reference of every key that a scenario can have, as Markdown. */
export function scenarioReference(): string {
  const spaces = CATALOG.models.map(({ name }) => name);
  const systemsFor = (space?: string): string[] =>
    (Object.keys(LISTS) as Role[]).flatMap((role) =>
      CATALOG.systems
        .filter((definition) => definition.role === role && definition.space === space)
        .sort((a, b) => a.name.localeCompare(b.name, 'en'))
        .flatMap(({ name, description, options }) => [
          `### \`${name}\`, under \`${LISTS[role]}\``,
          description,
          keyTable(options),
        ]),
    );
  const parts = [
    '# Scenario reference',
    '`npm run reference` writes this page from the schemas that check a scenario. An expression can stand for any number. [Scenario files](scenarios.md) explains the rest.',
    [
      '- [Every scenario](#every-scenario)',
      ...spaces.map((space) => `- [In a ${space}](#in-a-${space})`),
      '- [Built-in scenarios](#built-in-scenarios)',
    ].join('\n'),
    '## Every scenario',
    keyTable(documentSchema.omit({ $schema: true })),
    '### The keys of any system',
    keyTable(schedulingSchema),
    ...systemsFor(undefined),
    ...CATALOG.models.flatMap(({ name, sections }) => [`## In a ${name}`, keyTable(sections), ...systemsFor(name)]),
    '## Built-in scenarios',
    ...list().flatMap(({ name, description, parameters }) => [
      `### \`${name}\``,
      `${description}.`,
      table(
        ['Parameter', 'Default', 'Unit', 'Meaning'],
        Object.entries(parameters).map(([key, { value, unit = '', description: meaning, choices }]) => [
          code(key),
          code(value),
          unit,
          meaning ?? choices?.map(code).join(', ') ?? '',
        ]),
      ),
    ]),
  ];
  return `${parts.filter(Boolean).join('\n\n')}\n`;
}

function code(value: unknown): string {
  return `\`${typeof value === 'string' && value ? value : JSON.stringify(value)}\``;
}

function table(header: readonly string[], rows: readonly (readonly string[])[]): string {
  const lines = [header, header.map(() => '---'), ...rows].map(
    (cells) => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`,
  );
  return rows.length > 0 ? lines.join('\n') : '';
}

function keyTable(schema: z.ZodType): string {
  return table(['Key', 'Takes', 'Default', 'Meaning'], rowsOf(jsonSchemaOf(schema), ''));
}

/** A row for each key, and then for the keys within it. */
function rowsOf(schema: unknown, prefix: string): string[][] {
  return formsOf([schema]).flatMap(({ properties = {}, required = [], additionalProperties, items }) => [
    ...Object.entries(properties).flatMap(([key, written]) => {
      const property = written as JsonSchema;
      const fallback = property.default === undefined ? '' : code(property.default);
      const row = [
        code(prefix + key),
        [takes(property), unitOf(property)].filter(Boolean).join('; in '),
        required.includes(key) ? 'required' : fallback,
        property.description ?? '',
      ];
      return [row, ...rowsOf(property, `${prefix}${key}.`)];
    }),
    ...rowsOf(additionalProperties, `${prefix}<name>.`),
    ...rowsOf(items, `${prefix}<item>.`),
  ]);
}

function unitOf(schema: JsonSchema): string | undefined {
  const units = [schema, ...formsOf([schema]), ...formsOf([schema.items])].map(
    (form) => form['x-unit'] ?? (form['x-units'] as FunctionUnits | undefined)?.value,
  );
  return units.find((unit): unit is string => typeof unit === 'string' && unit !== '1');
}

function takes(schema: JsonSchema): string {
  const words = formsOf([schema]).map((form) => {
    if (form.enum) return form.enum.map(code).join(', ');
    if (form['x-table']) return 'rows of numbers, or a file';
    if (form['x-function']) return `formula in ${(form['x-function'] as string[]).join(', ')}`;
    if (form['x-formula']) return 'formula';
    const type = [form.type ?? 'anything']
      .flat()
      .map((name) => TYPE_WORDS[name] ?? name)
      .join(' or ');
    if (type === 'array')
      return formsOf([form.items])[0]?.type || formsOf([form.items])[0]?.enum
        ? `list (${takes(form.items as JsonSchema)})`
        : 'list';
    const bounds = Object.entries({
      '≥': form.minimum,
      '>': form.exclusiveMinimum,
      '≤': form.maximum,
      '<': form.exclusiveMaximum,
    });
    return [
      type,
      ...bounds
        .filter(([, bound]) => typeof bound === 'number' && Math.abs(bound) < UNBOUNDED)
        .map((bound) => bound.join(' ')),
    ].join(' ');
  });
  return words.join(', or ');
}
