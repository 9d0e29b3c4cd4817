import { z } from 'zod';
import { InputError, suggest } from '../errors.js';
import { evaluate, FUNCTIONS, requireShort, type Value } from './expression.js';
import { inKnownCase } from './letter-case.js';
import { rowsIn, type Table } from './table.js';
import { numberIn } from './text.js';
import { baseUnitOf, type Conversion, conversion, converted, isUnit, splitUnit } from './units.js';

const LONGEST_CHAIN = 100;
const BUILT_IN_NAMES = ['t', 'pi', 'stage'];

/** Quoted text, a number, a call with one name or nothing for its argument, or a name. */
const TOKEN =
  /'.*?'|".*?"|[\d.]+(?:[ed][+-]?\d+)?|(\p{L}[\p{L}\d_]*)\s*\(\s*(?:\p{L}[\p{L}\d_]*\s*)?\)|\p{L}[\p{L}\d_]*/giu;

/** Where a function is wanted, text with such an ending is a file, and not a formula. */
const TABLE_FILE = /\.(csv|tsv|txt|dat)$/i;

export const identifier = z
  .string()
  .regex(/^\p{L}[\p{L}\d_]*$/u, 'A name starts with a letter and holds only letters, digits and underscores');

export const parameterValue = z.union([z.number(), z.string(), z.boolean(), z.array(z.number())]);

const describedParameter = z.strictObject({
  value: parameterValue,
  description: z.string().optional(),
  unit: z.string().optional().describe('Of its value. One that is written with another unit is converted to this.'),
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

export type FunctionUnits = Readonly<Record<string, string | undefined>>;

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
    readonly tables?: { table(name: string): Table; hasTable(name: string): boolean },
  ) {}

  has(name: string): boolean {
    return Object.hasOwn(this.declarations, name) || BUILT_IN_NAMES.includes(name);
  }

  evaluate(expression: string): Value {
    return evaluate(expression, (name) => this.lookUp(name));
  }

  /** In the wanted unit, if the text has a unit after it or names a parameter that has one. */
  measure(text: string, wanted?: string): Value {
    const [magnitude, unit] = this.split(text);
    const value = magnitude.startsWith('[') ? listIn(magnitude) : this.evaluate(magnitude);
    if (wanted === undefined && magnitude !== text)
      throw new InputError(
        `"${text}" has a unit, and this key takes a plain number. Declare a parameter with the unit that the key is in, and name that here.`,
      );
    if (unit === undefined || wanted === undefined || typeof value === 'string' || typeof value === 'boolean')
      return value;
    const change = conversion(unit, wanted);
    return typeof value === 'number' ? converted(value, change) : value.map((item) => converted(item, change));
  }

  /** The expression with each parameter replaced by its value, except where a name is the argument of an unknown function. */
  fillIn(expression: string, variables: readonly string[] = []): string {
    return requireShort(expression).replace(TOKEN, (token, called?: string) => {
      if (called && FUNCTIONS.has(called))
        return `${called}(${this.fillIn(token.slice(token.indexOf('(') + 1), variables)}`;
      if (called || !this.has(token) || variables.includes(token)) return token;
      const value = this.lookUp(token);
      if (this.isFunction(token) && this.namesTable(String(value)))
        throw new InputError(`"${token}" is a table, and so cannot stand inside a formula. Give it by itself.`);
      return `(${this.isFunction(token) ? requireShort(String(value)) : JSON.stringify(value)})`;
    });
  }

  /**
   * A function of some variables: the rows of the table that the text names, or else the text as a formula in those alone.
   * @param units Those wanted for the variables, by name, and for the value.
   */
  functionIn(written: string, variables: readonly string[], units: FunctionUnits = {}): string | number[][] {
    const [magnitude, unit] = this.split(written);
    const text = this.isFunction(magnitude) ? String(this.lookUp(magnitude)) : magnitude;
    if (this.tables && this.namesTable(text)) {
      const wanted = (width: number): (string | undefined)[] =>
        [...variables.slice(0, width - 2), variables[variables.length - 1]]
          .map((name) => units[name])
          .concat(units.value);
      return rowsIn(this.tables.table(text), text, wanted, unit);
    }
    return convertedFormula(
      this.fillIn(text, variables),
      unit && units.value ? conversion(unit, units.value) : undefined,
    );
  }

  /** A value that is meant for a parameter, as a plain number if it is one with a unit. */
  plain(name: string, value: Value): Value {
    const [magnitude, own] =
      (typeof value === 'string' && !this.namesTable(value) && splitUnit(value, (word) => this.has(word))) || [];
    return own && !magnitude?.startsWith('(')
      ? this.read(String(value), describeParameter(this.declarations[name]))
      : value;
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
      if (this.pending.push(name) > LONGEST_CHAIN)
        throw new InputError(`It ends a chain of more than ${LONGEST_CHAIN} parameters, each defined by the next.`);
      const written = staged ?? parameter.value;
      const value = typeof written === 'string' ? this.read(this.asChoice(written, parameter), parameter) : written;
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

  private asChoice(written: string, { choices = [] }: Parameter): string {
    return this.has(written) ? written : inKnownCase(written, choices);
  }

  private isFunction(name: string): boolean {
    return Object.hasOwn(this.declarations, name) && describeParameter(this.declarations[name]).of !== undefined;
  }

  private namesTable(text: string): boolean {
    return TABLE_FILE.test(text) || Boolean(this.tables?.hasTable(text));
  }

  /** A value and its unit: the one written after it, or that of the parameter that it names. */
  private split(text: string): [magnitude: string, unit?: string] {
    if (!Object.hasOwn(this.declarations, text))
      return (!TABLE_FILE.test(text) && splitUnit(text, (word) => this.has(word))) || [text];
    const unit = this.unitOf(describeParameter(this.declarations[text]));
    return [text, unit !== undefined && isUnit(unit) ? unit : undefined];
  }

  /** Without a declared unit, one with a range is a plain number, and one that is written with a unit is in SI. */
  unitOf({ value, unit, min, max }: Parameter): string | undefined {
    const [, own] =
      (typeof value === 'string' && !TABLE_FILE.test(value) && splitUnit(value, (word) => this.has(word))) || [];
    return unit ?? (own && (min === undefined && max === undefined ? baseUnitOf(own) : '1'));
  }

  private read(written: string, parameter: Parameter): Value {
    if (this.namesTable(written)) return written;
    const [magnitude, own] = splitUnit(written, (word) => this.has(word)) ?? [written];
    const unit = own && (this.unitOf(parameter) ?? baseUnitOf(own));
    if (!parameter.of)
      return own ? this.measure(written, unit) : this.isText(written, parameter) ? written : this.evaluate(written);
    if (own && !magnitude.startsWith('(')) return this.measure(written, unit);
    return convertedFormula(this.fillIn(magnitude, parameter.of), own && unit ? conversion(own, unit) : undefined);
  }

  /** A word or a path is text, unless it is arithmetic on known names, such as `mobility/4`. */
  private isText(written: string, { choices, min, max }: Parameter): boolean {
    if (choices?.includes(written)) return true;
    if (min !== undefined || max !== undefined) return false;
    if (/^(\/|~|\.\.?[/\\]|[A-Za-z]:\\|#|$)/.test(written)) return true;
    return /^\p{L}[\p{L}\d_./-]*$/u.test(written) && !written.split(/[/-]/).some((word) => this.has(word));
  }
}

function listIn(text: string): number[] {
  const items = text.slice(1, -1).split(',').map(numberIn);
  if (items.every(Number.isFinite)) return items;
  throw new InputError(`${text} is not a list of numbers. Write it as [1, 2], with any unit after the bracket.`);
}

function convertedFormula(formula: string, { factor, offset }: Conversion = { factor: 1, offset: 0 }): string {
  return factor === 1 && offset === 0 ? formula : `(${formula}) * ${factor} + ${offset}`;
}

function checkRange(value: Value, { min, max, choices, unit }: Parameter, when: string): void {
  const found = `${JSON.stringify(value)}${when}`;
  if (choices && !choices.includes(String(value))) {
    throw new InputError(`${found} is not one of its choices. ${suggest(String(value), choices)}`);
  }
  if (min === undefined && max === undefined) return;
  const fits = (item: unknown): boolean => typeof item === 'number' && !(item < (min ?? item) || item > (max ?? item));
  if ([value].flat().every(fits)) return;
  const range =
    max === undefined ? `of at least ${min}` : min === undefined ? `of at most ${max}` : `from ${min} to ${max}`;
  throw new InputError(
    `${found} is out of range. Use a number ${range}${unit && unit !== '1' && isUnit(unit) ? ` ${unit}` : ''}.`,
  );
}
