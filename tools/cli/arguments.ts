import { InvalidArgumentError } from 'commander';
import { InputError, messageOf } from '../../engine/errors.js';
import type { ObserverItem } from '../../engine/run/replay.js';
import type { Value } from '../../engine/scenario/expression.js';
import { parseSource } from '../../engine/scenario/source.js';
import { MOST_RUNS } from '../sweep/plan.js';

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
  const [name, value] = splitAssignment(text, 'beta=1.1');
  return { ...earlier, [name]: parseValue(value) };
}

/** Adds `name=a,b,c` to those before. An item may be a range, `from:to:step`, whose step is a factor if it starts with x. */
export function parseVariation(text: string, earlier: Record<string, Value[]> = {}): Record<string, Value[]> {
  const [name, list] = splitAssignment(text, 'beta=0.4,0.5 or beta=0.4:0.8:0.1');
  const items = list.split(/,(?![^[(]*[\])])/).map((item) => item.trim());
  if (items.includes('') || name in earlier)
    throw new InvalidArgumentError('Give each parameter once, with no empty value.');
  return {
    ...earlier,
    [name]: items.flatMap((item) => (/^[+-]?[\d.][^\s?]*:/.test(item) ? parseRange(item) : [parseValue(item)])),
  };
}

/** Adds `type=name` to those before. */
export function parseNaming(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  return {
    ...earlier,
    ...Object.fromEntries(text.split(',').map((pair) => splitAssignment(pair, '1=solvent,2=polymer'))),
  };
}

export function parseList(text: string, earlier: string[] = []): string[] {
  return [...earlier, ...text.split(',').map((item) => item.trim())];
}

export function parseWhole(text: string): number {
  return text === '0' ? 0 : parseCount(text);
}

/** In seconds. It may also be in Slurm's own form, [days-]hours:minutes:seconds. */
export function parseTimeLimit(text: string): number {
  const [, days = '0', hours, minutes, seconds] = /^(?:(\d+)-)?(\d+):(\d\d):(\d\d)$/.exec(text) ?? [];
  return parseDuration(hours ? `${24 * Number(days) + Number(hours)}h${minutes}m${seconds}s` : text);
}

function splitAssignment(text: string, example: string): [name: string, value: string] {
  const [, name, value] = /^\s*([^=\s]+)\s*=\s*(.*\S)\s*$/s.exec(text) ?? [];
  if (!name) throw new InvalidArgumentError(`Write it as name=value, such as ${example}.`);
  return [name, value];
}

function parseValue(text: string): Value {
  const literal = DECIMAL.test(text.replace(/^[+-]/, '')) || /^(true|false|\[.*\])$/.test(text);
  return literal ? (parseYaml(text) as Value) : text;
}

/** Both ends count, if the steps reach the last. */
function parseRange(text: string): number[] {
  const parts = text.split(':');
  const isFactor = parts[2]?.startsWith('x');
  const [from, to, step] = parts
    .map((part, place) => parseValue(place === 2 && isFactor ? part.slice(1) : part))
    .map((part) => (typeof part === 'number' ? part : Number.NaN));
  const steps = Math.floor((isFactor ? Math.log(to / from) / Math.log(step) : (to - from) / step) + 1e-9);
  if (parts.length !== 3 || !(steps >= 0 && steps < MOST_RUNS)) {
    throw new InvalidArgumentError(
      `Write a range as from:to:step, such as 0:1:0.25 or 1e-4:1e-2:x10, with fewer than ${MOST_RUNS} steps towards its end.`,
    );
  }
  // Rounded on the scale of the ends, so that −0.3 + 3 × 0.1 is 0.
  const decimals = 11 - Math.floor(Math.log10(Math.max(Math.abs(from), Math.abs(to), Math.abs(step))));
  const tidied = (value: number): number =>
    isFactor || decimals < 0 || decimals > 100 ? Number(value.toPrecision(12)) : Number(value.toFixed(decimals)) + 0;
  return Array.from({ length: steps + 1 }, (_, nth) => tidied(isFactor ? from * step ** nth : from + nth * step));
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
