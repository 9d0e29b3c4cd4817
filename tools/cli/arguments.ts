import { InvalidArgumentError } from 'commander';
import { InputError, messageOf } from '../../engine/errors.js';
import type { ObserverItem } from '../../engine/run/replay.js';
import type { Value } from '../../engine/scenario/expression.js';
import { parseSource } from '../../engine/scenario/source.js';

const DECIMAL = /^(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const SECONDS = { s: 1, m: 60, h: 3600 } as const;

export function parseTime(text: string): number {
  if (DECIMAL.test(text) && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError("Use a number in the scenario's unit of time, such as 5000 or 1e6.");
}

export function parseCount(text: string): number {
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Use a whole number of at least 1.');
}

/** In seconds. */
export function parseDuration(text: string): number {
  const parts = text.split(/(?<=[smh])/).map((part) => [part.slice(0, -1), part.slice(-1)]);
  const valid = parts.every(([amount, unit]) => DECIMAL.test(amount) && unit in SECONDS);
  const seconds = parts.reduce(
    (sum, [amount, unit]) => sum + Number(amount) * SECONDS[unit as keyof typeof SECONDS],
    0,
  );
  if (valid && seconds > 0) return seconds;
  throw new InvalidArgumentError('Use a positive duration in s, m or h, such as 30s, 10m or 1h30m.');
}

/** A number if it survives being one, so that no digit of a long seed is lost. */
export function parseSeed(text: string): number | string {
  return Number.isFinite(Number(text)) && String(Number(text)) === text ? Number(text) : text;
}

/** Adds `name=value` to those before. The value is a number, true, false, a list in brackets, or else text. */
export function parseAssignment(text: string, earlier: Record<string, Value> = {}): Record<string, Value> {
  const [, name, value] = /^\s*([^=\s]+)\s*=\s*(.*\S)\s*$/s.exec(text) ?? [];
  if (!name) throw new InvalidArgumentError('Write it as name=value, such as beta=1.1.');
  const literal = DECIMAL.test(value.replace(/^[+-]/, '')) || /^(true|false|\[.*\])$/.test(value);
  return { ...earlier, [name]: literal ? (parseYaml(value) as Value) : value };
}

/** Adds `name` or `name: { options }` to those before. */
export function parseObserver(text: string, earlier: ObserverItem[] = []): ObserverItem[] {
  return [...earlier, parseYaml(text) as ObserverItem];
}

function parseYaml(text: string): unknown {
  try {
    return parseSource(text, 'line').content;
  } catch (error) {
    throw error instanceof InputError ? new InvalidArgumentError(messageOf(error)) : error;
  }
}
