// Seki and Hayashi's approximation for a rod: a steady logarithmic profile in a shell that is y radii thick.
import { z } from 'zod';
import { InputError } from '../../engine/errors.js';
import { bisect } from '../../engine/numerics/roots.js';
import { ordinary } from '../../engine/numerics/stiff.js';
import { upTo } from '../../engine/numerics/vectors.js';
import { inUnit } from '../../engine/scenario/options.js';
import { outcome, quantity } from '../readings.js';
import { Conditions, conditionOptions } from './conditions.js';
import type { Course } from './course.js';
import { defineCourse } from './course-system.js';
import { VANISHES } from './phases/moving-boundary.js';
import { falloffOf, growthConstant } from './similarity.js';

/** Above this supersaturation, the lifetime is more than 9 % short. */
const TRUSTED = 0.2;
const PROFILE_POINTS = 40;

const { common, material } = conditionOptions('s');
const concentration = z.number().nonnegative();

const options = z.object({
  precipitate: concentration.describe('c_p.'),
  interface: concentration.describe('c_m, on the side of the matrix.'),
  far: concentration.describe('c_∞.'),
  radius: inUnit('m', z.number().nonnegative())
    .default(0)
    .describe('At the start, for a rod that dissolves. One that grows starts from nothing.'),
  diffusivity: material('m²/s'),
  ...common,
});

type Options = z.output<typeof options>;

/** The y at which (y² + 2y)/(2 ln(1 + y)), which rises from 1, has a value. */
function shellFor(value: number): number {
  const balance = (shell: number): number => (shell * (shell + 2)) / (2 * Math.log1p(shell)) - value;
  return Math.exp(bisect((logarithm) => balance(Math.exp(logarithm)), -40, 60) ?? Number.NaN);
}

/** The λ of R = 2λ√(Dt), by the paper's main result and by each of the others. */
export function rodGrowth(
  supersaturation: number,
  exponent = 9 / 8,
): Record<
  'shell' | 'growthConstant' | 'asymptoticConstant' | 'fittedConstant' | 'linearConstant' | 'modifiedConstant',
  number
> {
  const shell = shellFor(1 / supersaturation);
  const nearOne = (power: number): number => Math.sqrt(supersaturation ** power / (1 - Math.sqrt(supersaturation))) / 2;
  return {
    shell,
    growthConstant: 1 / Math.sqrt(shell * (shell + 2)),
    asymptoticConstant: nearOne(1),
    fittedConstant: nearOne(exponent),
    linearConstant: Math.sqrt(supersaturation / (Math.sqrt(12 / supersaturation - 3) - 3)),
    modifiedConstant: Math.sqrt(supersaturation / (2 * (1 - supersaturation))),
  };
}

/** It is positive for growth, and negative for dissolution. */
function supersaturationOf(given: Options): number {
  const supersaturation = (given.far - given.interface) / (given.precipitate - given.interface);
  if (!Number.isFinite(supersaturation))
    throw new InputError('It equals the concentration at the interface. Make them differ.', ['precipitate']);
  if (supersaturation >= 1 || supersaturation === 0)
    throw new InputError(
      `It gives a supersaturation of ${supersaturation.toPrecision(3)}. Growth needs one between 0 and 1, and dissolution one below 0.`,
      ['far'],
    );
  if (supersaturation < 0 && given.radius === 0)
    throw new InputError('A rod that dissolves needs one above 0.', ['radius']);
  return supersaturation;
}

/** Its one unknown is ∫D dt, so that D may follow a schedule. */
function build(given: Options): Course {
  const conditions = new Conditions(given);
  const diffusivity = conditions.material(given.diffusivity, 'positive', 'diffusivity');
  const supersaturation = supersaturationOf(given);
  const growth =
    supersaturation > 0
      ? { ...rodGrowth(supersaturation), exactConstant: growthConstant(supersaturation, falloffOf(1)) }
      : undefined;
  const shell = growth?.shell ?? shellFor(2 - 1 / supersaturation);
  const life = (given.radius ** 2 * shell * (shell + 2)) / (4 - 8 * supersaturation);
  const radiusAt = ([spread]: Float64Array): number =>
    growth ? 2 * growth.growthConstant * Math.sqrt(spread) : given.radius * Math.sqrt(Math.max(0, 1 - spread / life));
  return {
    conditions,
    equations: ordinary([1e-24], (time) => [diffusivity(time)]),
    start: [0],
    firstStep: 1e-24 / diffusivity(0),
    alarms: growth
      ? []
      : [{ name: `${VANISHES} in the approximation`, effect: 'end', level: ({ values }) => life - values[0] }],
    values({ values }, when) {
      const gone = when(`${VANISHES} in the approximation`);
      return {
        supersaturation: Math.abs(supersaturation),
        shell,
        ...growth,
        approximateRadius: gone ? 0 : radiusAt(values),
        ...(growth
          ? { exactRadius: 2 * growth.exactConstant * Math.sqrt(values[0]) }
          : { approximateLifetime: gone?.time ?? Number.NaN }),
      };
    },
    table: (_, { values }) =>
      upTo(radiusAt(values) > 0 ? PROFILE_POINTS + 1 : 0).map((nth) => [
        radiusAt(values) * (1 + shell) ** (nth / PROFILE_POINTS),
        given.interface + ((given.far - given.interface) * nth) / PROFILE_POINTS,
      ]),
    entities: ({ values }) => [[radiusAt(values)]],
    warnings: () =>
      supersaturation < -TRUSTED * (1 + 1e-9)
        ? [
            `Above a supersaturation of ${TRUSTED}, the approximate lifetime is too short: by 35 % at 1. Use the full solution's.`,
          ]
        : [],
  };
}

export const cylinderApproximation = defineCourse({
  name: 'cylinder-approximation',
  description: 'A rod grows or dissolves in an endless matrix, by closed forms.',
  options,
  timeUnit: 's',
  fixed: ['precipitate', 'interface', 'far', 'radius'],
  entity: () => ({ name: 'rod', fields: ['size'] }),
  readings: (given) => ({
    values: {
      supersaturation: outcome('Ω'),
      shell: outcome('y: the thickness of the shell, in radii'),
      approximateRadius: quantity('By the approximation', 'm', { beside: 'radius' }),
      ...(supersaturationOf(given) < 0
        ? { approximateLifetime: outcome('By the approximation', 's') }
        : {
            exactRadius: quantity('By the similarity solution', 'm', { beside: 'radius' }),
            growthConstant: outcome("λ, by the paper's main result"),
            exactConstant: outcome('λ, by the similarity solution'),
            asymptoticConstant: outcome('λ, as Ω nears 1'),
            fittedConstant: outcome('λ, by the fit with ν = 9/8'),
            linearConstant: outcome('λ, by a straight profile'),
            modifiedConstant: outcome('λ, by a straight profile times R/r'),
          }),
    },
    tables: {
      'approximate-profile': { position: quantity('From the axis', 'm'), concentration: quantity('In the shell') },
    },
  }),
  build,
});
