import { z } from 'zod';
import type { Catalog } from '../schedule/model.js';
import type { Role } from '../schedule/system.js';
import { triggerSchema } from '../schedule/trigger.js';
import { documentSchema } from './document.js';
import { LISTS, schedulingOf } from './entries.js';
import { isMapping, type JsonSchema } from './forms.js';
import { jsonSchemaOf } from './options.js';

/** The JSON Schema of a scenario file, for editors. */
export function scenarioJsonSchema({ models, systems }: Catalog): JsonSchema {
  const listOf = (role: Role): JsonSchema => {
    const definitions = systems.filter((definition) => definition.role === role);
    const withOptions = definitions.map(({ name, description, options }): [string, JsonSchema] => {
      const schema = written(z.strictObject({ ...options.shape, ...schedulingOf(role).shape }));
      return [name, { description, anyOf: [schema, { type: 'null' }] }];
    });
    const properties = anyOfEach(withOptions);
    const mapping: JsonSchema = { type: 'object', properties, additionalProperties: false, maxProperties: 1 };
    return { type: 'array', items: { anyOf: [{ enum: Object.keys(properties) }, mapping] } };
  };
  const trigger = written(z.strictObject(triggerSchema.shape));
  const outline = jsonSchemaOf(documentSchema);
  const described = (key: string, schema: JsonSchema): [string, JsonSchema] => [
    key,
    { description: (outline.properties?.[key] as JsonSchema | undefined)?.description, ...schema },
  ];
  const properties = Object.fromEntries([
    ...Object.entries(outline.properties ?? {}),
    ...Object.entries(anyOfEach(models.flatMap(({ sections }) => Object.entries(written(sections).properties ?? {})))),
    ...Object.entries(LISTS).map(([role, key]) => described(key, listOf(role as Role))),
    described('sample', trigger),
    described('trajectory', { anyOf: [{ type: 'boolean' }, trigger] }),
  ]);
  return { ...outline, title: 'Ripen scenario', properties, additionalProperties: false };
}

/** Spaces may share a key, each with a schema of its own for it. */
function anyOfEach(schemas: readonly [string, JsonSchema | boolean][]): Record<string, JsonSchema> {
  const merged = schemas.map(([key]) => {
    const forms = schemas.flatMap(([other, schema]) => (other === key ? [schema as JsonSchema] : []));
    return [key, forms.length > 1 ? { description: forms[0].description, anyOf: forms } : forms[0]];
  });
  return Object.fromEntries(merged);
}

/** A schema as a file may fill it: with text wherever an expression or a parameter's name can stand. */
function written(schema: z.ZodType): JsonSchema {
  const { $schema: _, ...json } = jsonSchemaOf(schema);
  return JSON.parse(JSON.stringify(json), (key, node: unknown) => {
    if (!isMapping(node) || key === 'propertyNames') return node;
    if (!node.enum && !['number', 'integer', 'boolean', 'array'].includes(String(node.type))) return node;
    const { description, ...form } = node;
    return { description, anyOf: [form, { type: 'string' }] };
  });
}
