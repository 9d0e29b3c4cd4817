// Looking into values, and into the JSON Schemas that describe them.
import type { z } from 'zod';

export type JsonSchema = z.core.JSONSchema.JSONSchema;

export function isMapping(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** The forms that a value may take, with unions opened. */
export function formsOf(schemas: readonly unknown[]): JsonSchema[] {
  return schemas.filter(isMapping).flatMap((schema: JsonSchema) => {
    const union = schema.anyOf ?? schema.oneOf;
    return union ? formsOf(union) : [schema];
  });
}

export function propertyOf(form: JsonSchema, key: string): unknown {
  return form.properties && Object.hasOwn(form.properties, key) ? form.properties[key] : form.additionalProperties;
}
