import { InputError, suggest } from '../../engine/errors.js';
import { countsUpTo } from '../../engine/numerics/counting.js';
import { prefactorValue } from '../reactions/prefactor.js';
import { CONTACT_CODES, FIRST_WALL_CODE } from './limits.js';
import type { LatticeModel } from './model.js';
import { WALL_NAMES } from './sections.js';

const MOST_ENTRIES = 2 ** 18;
const COUNT = /\b(count|countFirst|countSecond)\s*\(\s*([^\s()]+)\s*\)/g;

/**
 * A rule's prefactor, for every neighbourhood. Each neighbour of the first site adds `first[its code]` to the index, and
 * each of the second `second[its code]`. The sites that change are never counted, so both directions see one value.
 */
export interface Prefactor {
  readonly values: Float64Array;
  readonly first: Int32Array;
  readonly second: Int32Array;
  /** What the neighbours of each site can add up to. */
  readonly firstSums: readonly number[];
  readonly secondSums: readonly number[];
}

export function constantPrefactor(value: number): Prefactor {
  const none = new Int32Array(CONTACT_CODES);
  return { values: Float64Array.of(value), first: none, second: none, firstSums: [0], secondSums: [0] };
}

/** @param mirrored Whether it must be the same when the two sites are exchanged. */
export function tabulatePrefactor(
  written: number | string,
  isPair: boolean,
  mirrored: boolean,
  model: LatticeModel,
): Prefactor {
  const text = String(written);
  const calls = [...text.matchAll(COUNT)];
  const names = [...new Set(calls.map(([, , name]) => name))];
  const sided = calls.find(([, call]) => call !== 'count');
  if (sided && !isPair) throw new InputError(`${sided[1]}() is for a rule on two sites. Use count().`);
  const around = model.geometry.steps.length - Number(isPair);
  const side = (around + 1) ** names.length;
  if (side ** (isPair ? 2 : 1) > MOST_ENTRIES)
    throw new InputError(`It counts ${names.length} species, which is too many. Count fewer.`);

  const [first, second] = [new Int32Array(CONTACT_CODES), new Int32Array(CONTACT_CODES)];
  for (const [place, name] of names.entries()) {
    first[codeOf(name, model)] = (around + 1) ** place;
    second[codeOf(name, model)] = isPair ? side * (around + 1) ** place : 0;
  }
  const sumOf = (counts: readonly number[]): number =>
    counts.reduce((sum, count, place) => sum + count * (around + 1) ** place, 0);
  const firsts = countsUpTo(around, names.length);
  const seconds = isPair ? firsts : [names.map(() => 0)];
  const values = new Float64Array(side ** (isPair ? 2 : 1));
  for (const near of firsts) {
    for (const far of seconds) {
      const value = valueAt(text, names, near, far);
      if (mirrored && Math.abs(value - valueAt(text, names, far, near)) > 1e-12 * value) {
        throw new InputError(
          `It differs between a move and its reverse${where(names, near, far)}, which breaks detailed balance. Use count().`,
        );
      }
      values[sumOf(near) + side * sumOf(far)] = value;
    }
  }
  return {
    values,
    first,
    second,
    firstSums: firsts.map(sumOf),
    secondSums: seconds.map((counts) => side * sumOf(counts)),
  };
}

function codeOf(name: string, { species, geometry }: LatticeModel): number {
  const walls = WALL_NAMES.filter((_, wall) => geometry.walled[wall >> 1]);
  if (species.names.includes(name)) return species.indexOf(name);
  const wall = walls.find((wallName) => wallName === name);
  if (wall) return FIRST_WALL_CODE + WALL_NAMES.indexOf(wall);
  throw new InputError(
    `There is no species or wall "${name}" to count. ${suggest(name, [...species.names, ...walls])}`,
  );
}

function valueAt(text: string, names: readonly string[], near: readonly number[], far: readonly number[]): number {
  const filled = text.replace(COUNT, (_, call: string, name: string) => {
    const [first, second] = [near[names.indexOf(name)], far[names.indexOf(name)]];
    return `(${call === 'countFirst' ? first : call === 'countSecond' ? second : first + second})`;
  });
  return prefactorValue(filled, () => where(names, near, far));
}

function where(names: readonly string[], near: readonly number[], far: readonly number[]): string {
  const counts = names.map((name, place) => `${near[place]}${far[place] ? ` + ${far[place]}` : ''} ${name}`);
  return names.length > 0 ? ` beside ${counts.join(' and ')}` : '';
}
