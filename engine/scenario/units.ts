// Units as people write them: `nm`, `°C`, `m⁴/(J s)`, `cm^2 s^-1`. All that follows a slash is below the line.
import { InputError } from '../errors.js';
import { pow } from '../numerics/elementary.js';
import { LONGEST_EXPRESSION } from './expression.js';
import { withPlainExponents } from './text.js';

/** A value x in this unit is factor × x + offset in the base units, whose powers it lists. */
interface Unit {
  readonly factor: number;
  readonly offset: number;
  readonly powers: readonly number[];
}

export type Conversion = Omit<Unit, 'powers'>;

/** The two kinds of fraction count as dimensions, so that one is never taken for the other. */
const BASE_UNITS = ['kg', 'm', 's', 'K', 'mol', 'moleFraction', 'massFraction'];

const DERIVED_UNITS: Record<string, [factor: number, of: string]> = {
  g: [1e-3, 'kg'],
  L: [1e-3, 'm^3'],
  l: [1, 'L'],
  M: [1, 'mol/L'],
  Å: [1e-10, 'm'],
  angstrom: [1, 'Å'],
  micron: [1e-6, 'm'],
  sec: [1, 's'],
  min: [60, 's'],
  h: [3600, 's'],
  second: [1, 's'],
  seconds: [1, 's'],
  minute: [1, 'min'],
  minutes: [1, 'min'],
  hr: [1, 'h'],
  hour: [1, 'h'],
  hours: [1, 'h'],
  d: [24, 'h'],
  day: [1, 'd'],
  days: [1, 'd'],
  Hz: [1, '1/s'],
  N: [1, 'kg m/s^2'],
  dyn: [1e-5, 'N'],
  Pa: [1, 'N/m^2'],
  bar: [1e5, 'Pa'],
  atm: [101325, 'Pa'],
  psi: [6894.757293168361, 'Pa'],
  P: [0.1, 'Pa s'],
  J: [1, 'N m'],
  erg: [1e-7, 'J'],
  eV: [1.602176634e-19, 'J'],
  cal: [4.184, 'J'],
  W: [1, 'J/s'],
  '°C': [1, 'K'],
  '°F': [5 / 9, 'K'],
  molecules: [1 / 6.02214076e23, 'mol'],
  '%': [0.01, '1'],
  ppm: [1e-6, '1'],
  'at%': [0.01, 'moleFraction'],
  'wt%': [0.01, 'massFraction'],
};

/** Alone, these are temperatures. In a product, they are differences. */
const ZEROS: Record<string, number> = { '°C': 273.15, '°F': 273.15 - 160 / 9 };

const PREFIXES: Record<string, number> = {
  T: 1e12,
  G: 1e9,
  M: 1e6,
  k: 1e3,
  h: 100,
  d: 0.1,
  c: 0.01,
  m: 1e-3,
  μ: 1e-6,
  u: 1e-6,
  n: 1e-9,
  p: 1e-12,
  f: 1e-15,
};
const PREFIXED = ['m', 's', 'K', 'mol', 'g', 'L', 'l', 'M', 'Hz', 'N', 'Pa', 'bar', 'P', 'J', 'eV', 'cal', 'W'];

const SPELLINGS: [RegExp, string][] = [
  [/−/g, '-'],
  [/(?:[°o]|deg)\s*([CF])\b/g, '°$1'],
  [/\b(?:at|mol)\.?\s*%/g, 'at%'],
  [/\b(?:wt|mass)\.?\s*%/g, 'wt%'],
  [/\b(mole|mass) fraction/g, '$1Fraction'],
];

/** A symbol, a 1 or a bracket, with its power if it has one; or a slash; or a sign of multiplication. */
const PART =
  /\s*(?:([\p{L}°%]+|1|\([^()]*\))(?:(?:\^|\*\*)?(-?\d+(?:\.\d+)?)|\^\((-?\d+)(?:\/(\d+))?\))?|(\/)|[*·⋅.])/uy;
const LONGEST_UNIT = 80;

function symbolOf(name: string): Unit | undefined {
  if (name.startsWith('(')) return productOf(name.slice(1, -1));
  if (name === '1' || BASE_UNITS.includes(name))
    return { factor: 1, offset: 0, powers: BASE_UNITS.map((base) => Number(base === name)) };
  const prefixed: [number, string] | undefined =
    name[0] in PREFIXES && PREFIXED.includes(name.slice(1)) ? [PREFIXES[name[0]], name.slice(1)] : undefined;
  const [factor, of] = (Object.hasOwn(DERIVED_UNITS, name) ? DERIVED_UNITS[name] : prefixed) ?? [];
  const unit = of === undefined ? undefined : productOf(of);
  return unit && { ...unit, factor: unit.factor * Number(factor) };
}

function productOf(text: string): Unit | undefined {
  let [factor, powers, side] = [1, BASE_UNITS.map(() => 0), 1];
  for (let at = 0; at < text.length; ) {
    PART.lastIndex = at;
    const [whole, name, plain, above, below = 1, slash] = PART.exec(text) ?? [];
    if (!whole) return undefined;
    at += whole.length;
    if (slash) side = -1;
    if (!name) continue;
    const [unit, power] = [symbolOf(name), (side * Number(plain ?? above ?? 1)) / Number(below)];
    if (!unit) return undefined;
    factor *= pow(unit.factor, power);
    powers = powers.map((own, base) => own + power * unit.powers[base]);
  }
  return { factor, powers, offset: 0 };
}

function unitOf(written: string): Unit | undefined {
  if (written.length > LONGEST_UNIT) return undefined;
  // The normal form has plain digits for raised ones, and one spelling each of µ, Å and °C.
  const text = SPELLINGS.reduce((spelled, [from, to]) => spelled.replace(from, to), written.normalize('NFKC').trim());
  const unit = productOf(text);
  return unit && { ...unit, offset: Object.hasOwn(ZEROS, text) ? ZEROS[text] : 0 };
}

export function isUnit(text: string): boolean {
  return unitOf(text) !== undefined;
}

function requireUnit(text: string): Unit {
  const unit = unitOf(text);
  if (unit) return unit;
  throw new InputError(
    `"${text}" is not a unit that Ripen knows. Units look like nm, °C, h, MPa or m²/s, and their letter case matters.`,
  );
}

/** The SI unit of the same dimension. */
export function baseUnitOf(text: string): string {
  const parts = requireUnit(text).powers.flatMap((power, base) =>
    power ? BASE_UNITS[base] + (power === 1 ? '' : `^${power.toFixed(12).replace(/\.?0+$/, '')}`) : [],
  );
  return parts.join(' ') || '1';
}

/** How a value in one unit becomes one in another. */
export function conversion(from: string, to: string): Conversion {
  if (from === to) return { factor: 1, offset: 0 };
  const [source, target] = [requireUnit(from), unitOf(to)];
  if (!target)
    throw new InputError(`It is counted in ${to}, and ${from} cannot be converted to that. Give a plain number.`);
  if (source.powers.some((power, base) => Math.abs(power - target.powers[base]) > 1e-9)) {
    throw new InputError(
      `${from} has the wrong dimension. ${to === '1' ? 'Give a plain number' : `Use ${to}, or a unit that converts to it`}.`,
    );
  }
  return { factor: source.factor / target.factor, offset: (source.offset - target.offset) / target.factor };
}

/** Rounded to 15 digits, so that 175 nm is the very number that 1.75e-7 m is. */
export function converted(value: number, { factor, offset }: Conversion): number {
  return factor === 1 && offset === 0 ? value : Number((factor * value + offset).toPrecision(15));
}

const WITH_UNIT =
  /^([+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+(?!\d))?(?![\d.]|[eE][+-]?\d)|\[[^\]]*\]|\(.*\)(?=\s))\s*((?:[\p{L}°℃]|%$|1\s*\/|\/).*)$/u;

/**
 * Splits a number, a list in square brackets or a formula in round ones from the unit after it. Nothing if it has none.
 * @param isName Whether a word is a parameter, for then `2 / h` is a division.
 */
export function splitUnit(
  text: string,
  isName: (word: string) => boolean,
): [magnitude: string, unit: string] | undefined {
  const [, magnitude, unit] =
    (text.length <= LONGEST_EXPRESSION && WITH_UNIT.exec(withPlainExponents(text.trim()))) || [];
  if (!unit || (magnitude.startsWith('(') && !isUnit(unit))) return undefined;
  const divides =
    unit.startsWith('/') &&
    (!/^\/\s*\(?\p{L}/u.test(unit) || !isUnit(unit) || unit.match(/\p{L}[\p{L}\d_]*/gu)?.some(isName));
  return divides ? undefined : [magnitude, unit];
}
