// Options that are functions, such as a rate that depends on place and time.
import { z } from 'zod';
import { InputError, type KeyPath, suggest, under } from '../errors.js';
import { lastUpTo } from '../numerics/roots.js';
import { evaluator } from './expression.js';
import { tableOption } from './options.js';
import type { FunctionUnits } from './parameters.js';

export type GivenFunction = number | string | number[][];

export interface UserFunction {
  /** The variables' values are in their declared order. */
  at(point: readonly number[]): number;
  uses(variable: string): boolean;
  /** The values of a variable at which a table has rows, and so kinks. */
  knots(variable: string): readonly number[];
}

/** A point this share of an axis outside its table is taken for rounding. */
const SLACK = 1e-9;

/** A number, a formula in these variables, or a table. */
export function functionOption(variables: readonly string[], units?: FunctionUnits): z.ZodType<GivenFunction> {
  return z.union([z.number(), z.string().meta({ 'x-function': variables, 'x-units': units }), tableOption]);
}

/** @param key The option, for any complaint about it now or later. */
export function readFunction(given: GivenFunction, variables: readonly string[], key: KeyPath): UserFunction {
  const { at, ...about } = under(key, () =>
    Array.isArray(given) ? fromTable(given, variables) : fromFormula(String(given), variables),
  );
  return { at: (point) => under(key, () => at(point)), ...about };
}

function fromFormula(text: string, variables: readonly string[]): UserFunction {
  const evaluate = evaluator(text);
  const names: string[] = text.match(/(?<![\p{L}\d_.])\p{L}[\p{L}\d_]*/gu) ?? [];
  let point: readonly number[] = [];
  const lookUp = (name: string): number => {
    const place = variables.indexOf(name);
    if (place < 0)
      throw new InputError(`There is no parameter, table or variable "${name}". ${suggest(name, variables)}`);
    return point[place];
  };
  return {
    at(given) {
      point = given;
      return Number(evaluate(lookUp));
    },
    uses: (variable) => names.includes(variable),
    knots: () => [],
  };
}

/**
 * The columns are the first few variables, then the last variable, then the value. There is a row for each combination, in any
 * order. Between rows the function is linear along each axis, and along an axis with one entry it is constant.
 */
function fromTable(rows: readonly number[][], variables: readonly string[]): UserFunction {
  const count = (rows[0]?.length ?? 0) - 1;
  if (count < 1 || count > variables.length || rows.some(({ length }) => length !== count + 1))
    throw new InputError(
      `Give each row the columns ${variables.at(-1)} and value${variables.length > 1 ? `, after any of ${variables.slice(0, -1).join(', ')} in that order` : ''}.`,
    );
  const axes = Array.from({ length: count }, (_, column) => ({
    variable: column < count - 1 ? column : variables.length - 1,
    entries: [...new Set(rows.map((row) => row[column]))].sort((a, b) => a - b),
  }));
  const placeOf = (row: readonly number[]): number =>
    axes.reduce((place, { entries }, column) => place * entries.length + lastUpTo(entries, row[column]), 0);
  const values = new Map(rows.map((row) => [placeOf(row), row[count]]));
  if (
    values.size !== rows.length ||
    values.size !== axes.reduce((product, { entries }) => product * entries.length, 1)
  ) {
    const names = axes.map(({ variable }) => variables[variable]).join(', ');
    throw new InputError(`The table must have exactly one row for each ${count > 1 ? 'combination of ' : ''}${names}.`);
  }

  const interpolate = (point: readonly number[], column: number, place: number): number => {
    if (column === count) return values.get(place) as number;
    const { variable, entries } = axes[column];
    if (entries.length === 1) return interpolate(point, column + 1, place);
    const [value, first, last] = [point[variable], entries[0], entries[entries.length - 1]];
    if (Math.max(first - value, value - last) > SLACK * (last - first))
      throw new InputError(
        `Its table covers ${variables[variable]} from ${first} to ${last}, and ${value} is needed. Add rows.`,
      );
    const below = Math.min(lastUpTo(entries, value), entries.length - 2);
    const share = Math.min(Math.max((value - entries[below]) / (entries[below + 1] - entries[below]), 0), 1);
    const at = (entry: number): number => interpolate(point, column + 1, place * entries.length + entry);
    return (1 - share) * at(below) + share * at(below + 1);
  };
  return {
    at: (point) => interpolate(point, 0, 0),
    uses: (name) => axes.some(({ variable, entries }) => variables[variable] === name && entries.length > 1),
    knots: (name) =>
      axes.flatMap(({ variable, entries }) => (variables[variable] === name && entries.length > 1 ? entries : [])),
  };
}
