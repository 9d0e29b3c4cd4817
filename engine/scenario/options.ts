// Checks a part of a scenario against its schema. Schemas are plain zod and know nothing of expressions: wherever one
// asks for a number and the file has text, the text is evaluated first.
import { z } from 'zod';
import { InputError, suggest, under } from '../errors.js';
import { formsOf, isMapping, type JsonSchema, propertyOf } from './forms.js';
import type { FunctionUnits, Scope } from './parameters.js';
import { rowsIn } from './table.js';

const jsonSchemas = new WeakMap<z.ZodType, JsonSchema>();

export function jsonSchemaOf(schema: z.ZodType): JsonSchema {
  const json = jsonSchemas.get(schema) ?? z.toJSONSchema(schema, { io: 'input', unrepresentable: 'any' });
  jsonSchemas.set(schema, json);
  return json;
}

/** An expression that a system evaluates itself, with functions of its own. It arrives with its parameters filled in. */
export const formula = z.union([z.number(), z.string().meta({ 'x-formula': true })]);

/** Rows of numbers. A scenario may name a file, or one of its `tables`, in their place. */
export const tableOption = z.array(z.array(z.number())).meta({ 'x-table': true });

/** A number, or a list, that a system takes in this unit. A scenario may give it in another. */
export function inUnit<Schema extends z.ZodType>(unit: string, schema: Schema): Schema {
  return schema.meta({ ...schema.meta(), 'x-unit': unit });
}

/** `written` with its expressions evaluated, if there is a scope, and its defaults filled in. */
export function resolve<Schema extends z.ZodType>(schema: Schema, written: unknown, scope?: Scope): z.output<Schema> {
  const evaluated = evaluateWithin([jsonSchemaOf(schema)], written, scope);
  const result = schema.safeParse(evaluated);
  if (result.success) return result.data;
  const issue = mostTelling(result.error.issues[0]);
  const key = issue.path as (string | number)[];
  throw new InputError(explain(issue, valueAt(evaluated, key), valueAt(written, key)), key);
}

function evaluateWithin(schemas: readonly unknown[], written: unknown, scope?: Scope): unknown {
  const forms = formsOf(schemas);
  if (typeof written === 'string') return scope ? evaluateText(forms, written, scope) : written;
  if (Array.isArray(written)) {
    const items = forms.map((form) => form.items);
    return written.map((item, index) => under([index], () => evaluateWithin(items, item, scope)));
  }
  const mappings = forms.filter((form) => form.type === 'object');
  if (!isMapping(written) || mappings.length === 0) return written;
  const evaluateEntry = (key: string): unknown => {
    const allowed = mappings.map((form) => propertyOf(form, key)).filter(Boolean);
    if (allowed.length > 0) return evaluateWithin(allowed, written[key], scope);
    const known = mappings.flatMap((form) => Object.keys(form.properties ?? {}));
    throw new InputError(`There is no such key. ${suggest(key, known)}`);
  };
  return Object.fromEntries(Object.keys(written).map((key) => [key, under([key], () => evaluateEntry(key))]));
}

function evaluateText(forms: JsonSchema[], text: string, scope: Scope): unknown {
  const marked = (key: string): unknown => forms.find((form) => form[key])?.[key];
  if (marked('x-function'))
    return scope.functionIn(text, marked('x-function') as string[], marked('x-units') as FunctionUnits);
  if (marked('x-formula')) return scope.fillIn(text);
  if (marked('x-table')) {
    const name = textNamedBy(text, scope);
    return name && scope.tables
      ? rowsIn(scope.tables.table(name), name, () => (marked('x-columns') as string[]) ?? [])
      : [];
  }
  const textForms = forms.filter((form) => form.type === 'string');
  if (textForms.some((form) => form.enum?.includes(text) || form.const === text)) return text;
  const takesNumbers = forms.some((form) => ['number', 'integer', 'boolean', 'array'].includes(String(form.type)));
  if (takesNumbers && textForms.every((form) => form.enum || form.const))
    return scope.measure(text, marked('x-unit') as string | undefined);
  return textForms.length > 0 ? textNamedBy(text, scope) : text;
}

/** Where text is wanted, only the name of a parameter that holds text stands for something else. */
function textNamedBy(text: string, scope: Scope): string {
  const named = text !== 't' && scope.has(text) ? scope.lookUp(text) : text;
  return typeof named === 'string' ? named : text;
}

/** Of a union's complaints, the one from the form that the value was plainly meant to take. */
function mostTelling(issue: z.core.$ZodIssue): z.core.$ZodIssue {
  const inner =
    issue.code === 'invalid_key'
      ? issue.issues[0]
      : issue.code === 'invalid_union' &&
        issue.errors.map(([first]) => mostTelling(first)).find((first) => first.path.length > 0 || !isWrongType(first));
  return inner ? { ...inner, path: [...issue.path, ...inner.path] } : issue;
}

function isWrongType(issue: z.core.$ZodIssue): boolean {
  return issue.code === 'invalid_union' || (issue.code === 'invalid_type' && issue.expected !== 'int');
}

const TYPE_NAMES: Record<string, string> = {
  array: 'a list',
  boolean: 'true or false',
  int: 'a whole number',
  number: 'a finite number',
  object: 'a mapping of keys to values',
  record: 'a mapping of keys to values',
  string: 'text',
};

function expectedBy(issue: z.core.$ZodIssue): string[] {
  if (issue.code === 'invalid_type') return [TYPE_NAMES[issue.expected] ?? issue.expected];
  return issue.code === 'invalid_union' ? issue.errors.flatMap(([first]) => expectedBy(first)) : [];
}

function explain(issue: z.core.$ZodIssue, value: unknown, written: unknown): string {
  const expected = [...new Set(expectedBy(issue))].join(', or ');
  if (value === undefined) return `This key is missing. Add it${expected && `, with ${expected}`}.`;
  const shown = typeof value === 'number' ? String(value) : JSON.stringify(value).slice(0, 80);
  const found = typeof written === 'string' && written !== value ? `${shown} (from "${written}")` : shown;
  if (expected) return `Found ${found}. Use ${expected}.`;
  if (issue.code === 'invalid_value') return `Found ${found}. ${suggest(String(value), issue.values.map(String))}`;
  if (issue.code !== 'too_small' && issue.code !== 'too_big') return `${issue.message}.`;
  const bound =
    issue.code === 'too_small'
      ? `${issue.inclusive ? 'at least' : 'more than'} ${issue.minimum}`
      : `${issue.inclusive ? 'at most' : 'less than'} ${issue.maximum}`;
  return `Found ${found}. ${typeof value === 'number' ? 'It' : 'Its length'} must be ${bound}.`;
}

function valueAt(value: unknown, key: readonly (string | number)[]): unknown {
  return key.reduce((parent, step) => (typeof parent === 'object' ? Object(parent)[step] : parent), value);
}
