// What a model takes from outside: a temperature and other conditions that follow a schedule, and data that follow the temperature.
import { z } from 'zod';
import { InputError, type KeyPath } from '../../engine/errors.js';
import { functionOption, type GivenFunction, readFunction } from '../../engine/scenario/function.js';
import { inUnit } from '../../engine/scenario/options.js';

/** The variables of each kind of function. A table of two columns is in the last of them. */
const VARIABLES = { schedule: ['T', 't'], material: ['t', 'T'], local: ['c', 't', 'T'] } as const;

type Kind = keyof typeof VARIABLES;

const RANGES = {
  positive: [(value: number) => value > 0, 'above 0'],
  nonnegative: [(value: number) => value >= 0, 'at 0 or more'],
  fraction: [(value: number) => value >= 0 && value < 1, 'from 0 to below 1'],
  any: [() => true, ''],
} as const;

/** Its value at a time, and where it has one, at a concentration. */
export type Condition = (time: number, concentration?: number) => number;

export type FunctionOption = z.ZodType<GivenFunction>;

/** The options of a model whose time is in this unit. */
export function conditionOptions(timeUnit: string): Record<Kind, (unit?: string) => FunctionOption> & {
  common: {
    temperature: z.ZodDefault<FunctionOption>;
    longestStep: z.ZodOptional<z.ZodNumber>;
    tolerance: z.ZodDefault<z.ZodNumber>;
  };
} {
  const optionOf = (kind: Kind) => (unit?: string) =>
    functionOption(VARIABLES[kind], { t: timeUnit, T: 'K', value: unit });
  return {
    schedule: optionOf('schedule'),
    material: optionOf('material'),
    local: optionOf('local'),
    common: {
      temperature: functionOption(['t'], { t: timeUnit, value: 'K' }).default(298.15).describe('T.'),
      longestStep: inUnit(timeUnit, z.number().positive())
        .optional()
        .describe('Where a formula depends on t: shorter than anything in it that must not be missed.'),
      tolerance: z.number().min(1e-12).max(1e-3).default(1e-7).describe('The relative error of one step.'),
    },
  };
}

export class Conditions {
  readonly temperature: Condition;
  /** The times at which tables have rows, in order. */
  knots: number[] = [];
  /** Whether a formula depends on the time; and whether anything does. */
  hasFormula = false;
  varies = false;

  constructor({ temperature }: { readonly temperature: GivenFunction }) {
    this.temperature = this.read(temperature, ['t'], 'positive', ['temperature']);
  }

  schedule(given: GivenFunction, range: keyof typeof RANGES, ...key: KeyPath): Condition {
    return this.read(given, VARIABLES.schedule, range, key);
  }

  material(given: GivenFunction, range: keyof typeof RANGES, ...key: KeyPath): Condition {
    return this.read(given, VARIABLES.material, range, key);
  }

  local(given: GivenFunction, range: keyof typeof RANGES, ...key: KeyPath): Condition {
    return this.read(given, VARIABLES.local, range, key);
  }

  private read(
    given: GivenFunction,
    variables: readonly string[],
    range: keyof typeof RANGES,
    key: KeyPath,
  ): Condition {
    const { at, uses, knots } = readFunction(given, variables, key);
    const [holds, words] = RANGES[range];
    const [isLocal, isThermal] = [uses('c'), uses('T')];
    this.knots = [...new Set([...this.knots, ...knots('t')])].sort((a, b) => a - b);
    this.hasFormula ||= typeof given === 'string' && uses('t');
    this.varies ||= uses('t');
    const evaluate: Condition = (time, concentration = 0) => {
      const value = at(
        variables.map((name) =>
          name === 't' ? time : name === 'c' ? concentration : isThermal ? this.temperature(time) : 0,
        ),
      );
      if (holds(value)) return value;
      throw new InputError(
        `It is ${Number(value.toPrecision(6))}${this.varies ? ` at t = ${Number(time.toPrecision(6))}` : ''}${isLocal ? `, where c = ${Number(concentration.toPrecision(6))}` : ''}. Keep it ${words}.`,
        key,
      );
    };
    if (isLocal) return evaluate;
    let last = { time: 0, value: evaluate(0) };
    if (!isThermal && !uses('t')) return () => last.value;
    return (time) => {
      if (time !== last.time) last = { time, value: evaluate(time) };
      return last.value;
    };
  }
}
