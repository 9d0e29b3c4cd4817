import { z } from 'zod';
import { InputError, under } from '../errors.js';
import { isMapping } from './forms.js';
import { respelt } from './letter-case.js';
import { jsonSchemaOf, resolve } from './options.js';
import {
  describeParameter,
  identifier,
  parameterDeclarations,
  parameterValue,
  requireParameter,
  Scope,
} from './parameters.js';
import { locating, type Source } from './source.js';

const numberOrExpression = z.union([z.number(), z.string()]);
const entries = z.array(z.unknown());
const rows = z.array(z.array(z.number()));
const mapping = z.record(z.string(), z.unknown());

const stage = z.strictObject({
  name: z.string().min(1),
  until: numberOrExpression.optional().describe('The time at which the stage ends.'),
  duration: numberOrExpression.optional().describe('How long the stage lasts.'),
  set: z.record(identifier, parameterValue).optional().describe('Parameter values, for this stage only.'),
});

/** The keys that every scenario has. The rest describe its model. */
export const documentSchema = z.looseObject({
  $schema: z.string().optional(),
  name: z.string().optional(),
  description: z.string().optional(),
  parameters: parameterDeclarations.default({}).describe('Named values for expressions to use and --set to change.'),
  seed: z.union([z.number(), z.string().min(1)]).default(1),
  modules: z.array(z.string()).optional().describe('Files that export systems. They need --allow-modules.'),
  directory: z.string().optional().describe('Where relative paths start; by default, beside this file.'),
  initial: entries.default([]).describe('Steps that build the first state, in order.'),
  systems: entries.default([]).describe('What changes the world, in order.'),
  observe: entries.default([]).describe('What is measured.'),
  sample: mapping.optional().describe('When observers sample, unless they say so themselves.'),
  averages: z
    .boolean()
    .optional()
    .describe('With false, no value gets a time average: for a run with no steady state.'),
  trajectory: z.union([z.boolean(), mapping]).default(true).describe('When frames are stored, or false for never.'),
  stages: z.array(stage).min(1).optional(),
  parameterStep: numberOrExpression.optional().describe('How long a parameter that varies in time holds each value.'),
  until: numberOrExpression.optional().describe('The time at which the run ends.'),
  tables: z
    .record(z.string(), z.union([rows, z.strictObject({ units: z.array(z.string()), rows })]))
    .optional()
    .describe('Rows of numbers, for options to name in place of a file.'),
});

export type Document = z.output<typeof documentSchema>;

/** What a command line or a caller changes in a scenario. */
export interface Overrides {
  /** Parameter values. Text is read as in a scenario file, so it may be an expression. */
  readonly set?: Readonly<Record<string, number | string | boolean | readonly number[]>>;
  readonly seed?: number | string;
  readonly until?: number;
}

/** The scenario with its outline checked and the overrides written in. */
export function readDocument(source: Source, { set = {}, seed, until }: Overrides = {}): Document {
  const { content } = source;
  if (!isMapping(content)) {
    throw new InputError(`${source.name} is not a scenario: it has no keys such as "space". "ripen init" writes one.`);
  }
  const filled = Object.fromEntries(Object.entries(content).filter(([, value]) => value !== null));
  const document = locating(source, () =>
    resolve(
      documentSchema,
      respelt([jsonSchemaOf(documentSchema)], filled, () => false),
    ),
  );
  locating({ name: source.name, content }, () => {
    for (const [name, written] of Object.entries(set)) {
      under(['parameters', name], () => {
        requireParameter(document.parameters, name);
        const declared = describeParameter(document.parameters[name]);
        const value = resolve(parameterValue, written);
        const unit = new Scope(document.parameters).unitOf(declared);
        document.parameters[name] =
          unit || Object.keys(declared).length > 1 ? { ...declared, value, ...(unit && { unit }) } : value;
      });
    }
    if (seed !== undefined) document.seed = under(['seed'], () => resolve(documentSchema.shape.seed, seed));
  });
  return { ...document, until: until ?? document.until };
}
