import { z } from 'zod';
import { InputError, suggest } from '../errors.js';
import { evaluate, FUNCTIONS, type Value } from './expression.js';

const BUILT_IN_NAMES = ['t', 'pi', 'stage'];

/** Quoted text, a number, a call with one name or nothing for its argument, or a name. */
const TOKEN =
  /'.*?'|".*?"|[\d.]+(?:e[+-]?\d+)?|(\p{L}[\p{L}\d_]*)\s*\(\s*(?:\p{L}[\p{L}\d_]*\s*)?\)|\p{L}[\p{L}\d_]*/giu;

/** Where a function is wanted, text with such an ending is a file, and not a formula. */
const TABLE_FILE = /\.(csv|tsv|txt|dat)$/i;

export const identifier = z
  .string()
  .regex(/^\p{L}[\p{L}\d_]*$/u, 'A name starts with a letter and holds only letters, digits and underscores');

export const parameterValue = z.union([z.number(), z.string(), z.boolean(), z.array(z.number())]);

const describedParameter = z.strictObject({
  value: parameterValue,
  description: z.string().optional(),
  unit: z.string().optional(),
  min: z.number().optional(),
  max: z.number().optional(),
  choices: z.array(z.string()).optional(),
  of: z.array(identifier).optional().describe('It is a function of these variables: a formula in them, or a table.'),
});

export const parameterDeclarations = z.record(
  identifier.refine((name) => !BUILT_IN_NAMES.includes(name), 'This name is built in. Choose another'),
  z.union([parameterValue, describedParameter]),
);

export type Parameter = z.infer<typeof describedParameter>;
export type ParameterDeclarations = z.infer<typeof parameterDeclarations>;

export function describeParameter(declared: ParameterDeclarations[string]): Parameter {
  return typeof declared === 'object' && !Array.isArray(declared) ? declared : { value: declared };
}

export function requireParameter(declarations: ParameterDeclarations, name: string): void {
  if (Object.hasOwn(declarations, name)) return;
  throw new InputError(`There is no parameter "${name}". ${suggest(name, Object.keys(declarations))}`);
}

/** A fault already placed at its parameter, on its way out through the parameters that depend on that one. */
class ParameterError extends InputError {}

/** What a stage changes. */
export interface StageValues {
  readonly name: string;
  readonly index: number;
  readonly set?: Record<string, Value>;
}

/** The names that expressions can use, at one time in one stage. */
export class Scope {
  /** How often the time has been read, directly or through a parameter. */
  timeReads = 0;
  private readonly known = new Map<string, { value: Value; varies: boolean }>();
  private readonly pending: string[] = [];

  constructor(
    private readonly declarations: ParameterDeclarations,
    private readonly time = 0,
    private readonly stage?: StageValues,
    readonly tables?: { table(name: string): number[][]; hasTable(name: string): boolean },
  ) {}

  has(name: string): boolean {
    return Object.hasOwn(this.declarations, name) || BUILT_IN_NAMES.includes(name);
  }

  evaluate(expression: string): Value {
    return evaluate(expression, (name) => this.lookUp(name));
  }

  /** The expression with each parameter replaced by its value, except where a name is the argument of an unknown function. */
  fillIn(expression: string, variables: readonly string[] = []): string {
    return expression.replace(TOKEN, (token, called?: string) => {
      if (called && FUNCTIONS.has(called))
        return `${called}(${this.fillIn(token.slice(token.indexOf('(') + 1), variables)}`;
      if (called || !this.has(token) || variables.includes(token)) return token;
      return `(${this.isFunction(token) ? this.lookUp(token) : JSON.stringify(this.lookUp(token))})`;
    });
  }

  /** A function of some variables: the rows of the table that the text names, or else the text as a formula in those alone. */
  functionIn(written: string, variables: readonly string[]): string | number[][] {
    const text = this.isFunction(written) ? String(this.lookUp(written)) : written;
    const isTable = TABLE_FILE.test(text) || this.tables?.hasTable(text);
    return (isTable && this.tables?.table(text)) || this.fillIn(text, variables);
  }

  /** Every parameter's value. */
  values(): Record<string, Value> {
    return Object.fromEntries(Object.keys(this.declarations).map((name) => [name, this.lookUp(name)]));
  }

  lookUp(name: string): Value {
    if (name === 'pi') return Math.PI;
    if (name === 'stage') return this.stage?.name ?? '';
    if (name === 't') {
      this.timeReads++;
      return this.time;
    }
    requireParameter(this.declarations, name);
    const entry = this.known.get(name) ?? this.work(name);
    if (entry.varies) this.timeReads++;
    return entry.value;
  }

  private work(name: string): { value: Value; varies: boolean } {
    const parameter = describeParameter(this.declarations[name]);
    const { stage } = this;
    const staged = stage?.set && Object.hasOwn(stage.set, name) ? stage.set[name] : undefined;
    const readsBefore = this.timeReads;
    try {
      if (this.pending.includes(name)) {
        throw new InputError(`It depends on itself: ${[...this.pending, name].join(' → ')}.`);
      }
      this.pending.push(name);
      const written = staged ?? parameter.value;
      const value = typeof written === 'string' ? this.read(written, parameter) : written;
      this.pending.pop();
      const entry = { value, varies: this.timeReads > readsBefore };
      checkRange(value, parameter, entry.varies ? ` at t = ${this.time}` : '');
      this.known.set(name, entry);
      return entry;
    } catch (error) {
      if (error instanceof ParameterError || !(error instanceof InputError)) throw error;
      const place = stage && staged !== undefined ? ['stages', stage.index, 'set', name] : ['parameters', name];
      throw new ParameterError(error.message, place);
    }
  }

  private isFunction(name: string): boolean {
    return Object.hasOwn(this.declarations, name) && describeParameter(this.declarations[name]).of !== undefined;
  }

  private read(written: string, parameter: Parameter): Value {
    if (parameter.of) return TABLE_FILE.test(written) ? written : this.fillIn(written, parameter.of);
    return this.isText(written, parameter) ? written : this.evaluate(written);
  }

  /** A word or a path is text, unless it is arithmetic on known names, such as `mobility/4`. */
  private isText(written: string, { choices, min, max }: Parameter): boolean {
    if (choices?.includes(written)) return true;
    if (min !== undefined || max !== undefined) return false;
    if (/^(\/|~|\.\.?[/\\]|[A-Za-z]:\\|#|$)/.test(written)) return true;
    return /^\p{L}[\p{L}\d_./-]*$/u.test(written) && !written.split(/[/-]/).some((word) => this.has(word));
  }
}

function checkRange(value: Value, { min, max, choices }: Parameter, when: string): void {
  const found = `${JSON.stringify(value)}${when}`;
  if (choices && !choices.includes(String(value))) {
    throw new InputError(`${found} is not one of its choices. ${suggest(String(value), choices)}`);
  }
  if (min === undefined && max === undefined) return;
  const fits = (item: unknown): boolean => typeof item === 'number' && !(item < (min ?? item) || item > (max ?? item));
  if ([value].flat().every(fits)) return;
  const range =
    max === undefined ? `of at least ${min}` : min === undefined ? `of at most ${max}` : `from ${min} to ${max}`;
  throw new InputError(`${found} is out of range. Use a number ${range}.`);
}
