import { z } from 'zod';
import { InputError } from '../../engine/errors.js';
import { type Moment, ordinary } from '../../engine/numerics/stiff.js';
import { dot, sumOf } from '../../engine/numerics/vectors.js';
import { inUnit } from '../../engine/scenario/options.js';
import { identifier } from '../../engine/scenario/parameters.js';
import type { Outputs } from '../../engine/schedule/system.js';
import { BOLTZMANN, ELECTRON_VOLT } from '../constants.js';
import { Conditions, conditionOptions } from '../growth/conditions.js';
import type { Course } from '../growth/course.js';
import { defineCourse, type Past } from '../growth/course-system.js';
import { quantity } from '../readings.js';

/** A family is retired with loops this small, in cm, where their energy means nothing; or this few, per cm². */
const SMALLEST = 1e-7;
const FEWEST = 1;
const KINDS = ['faulted', 'perfect'] as const;

const { common, material, schedule } = conditionOptions('s');
const positive = (unit: string): z.ZodNumber => inUnit(unit, z.number().positive());

const familyOptions = z.strictObject({
  name: identifier,
  kind: z.enum(KINDS),
  density: inUnit('1/cm²', z.number().nonnegative()).describe(
    'Loops per area of wafer, at the start. With 0, the family is left out.',
  ),
  radius: positive('cm').describe('At the start.'),
  capture: material().describe('k.'),
  coreEnergy: z.number().default(0).describe('A.'),
  conversion: material('cm³/s').default(0).describe('u, at which {311} defects turn into these loops.'),
  conversionNumber: z.number().nonnegative().default(0).describe('ũ.'),
});

const crystalOptions = z.object({
  faultEnergy: inUnit('J/cm²', z.number().nonnegative()).describe('γ.'),
  atomicVolume: positive('cm³'),
  burgers: positive('cm').describe("b: the length of Burgers's vector."),
  shearModulus: positive('J/cm³').describe('G.'),
  poisson: z.number().gt(-1).max(0.5).describe('ν.'),
});

const options = crystalOptions.extend({
  families: z.array(familyOptions).min(1).max(20),
  closure: z.enum(['base', 'saturating']).default('base'),
  spread: z.number().gt(0).lt(1).default(0.4).describe('s: the relative spread of sizes, for the saturating closure.'),
  diffusivity: material('cm²/s').describe('Of the interstitials.'),
  equilibrium: material('1/cm³').describe('Their concentration C*.'),
  layer: positive('cm').describe('w: the thickness that the loops fill.'),
  surface: z
    .enum(['absorbing', 'closed', 'prescribed'])
    .default('absorbing')
    .describe('What fixes the free interstitials.'),
  depth: positive('cm').default(1e-5).describe('h, below an absorbing surface.'),
  supersaturation: schedule().default(1).describe('C_I/C*, where it is prescribed.'),
  rodContent: schedule('1/cm³').default(0).describe('The interstitials in {311} defects.'),
  rodDensity: schedule('1/cm³').default(0).describe('The number of those.'),
  ...common,
});

type Options = z.output<typeof options>;
type Family = z.output<typeof familyOptions>;

/** ΔE, in eV: what one more interstitial costs in a loop of this radius. */
export function loopEnergy(
  { faultEnergy, atomicVolume, burgers, shearModulus, poisson }: z.output<typeof crystalOptions>,
  { kind, coreEnergy }: Pick<Family, 'kind' | 'coreEnergy'>,
  radius: number,
): number {
  const elastic =
    ((shearModulus * burgers * atomicVolume) / (4 * Math.PI * (1 - poisson) * radius)) *
    (Math.log((8 * radius) / burgers) + coreEnergy);
  return (
    (kind === 'faulted' ? (faultEnergy * atomicVolume) / burgers + elastic : ((6 - poisson) / 4) * elastic) /
    ELECTRON_VOLT
  );
}

function present({ families }: Options): Family[] {
  const twice = families.findIndex(({ name }, nth) => families.findIndex((other) => other.name === name) < nth);
  if (twice >= 0) throw new InputError('Another family has this name.', ['families', twice, 'name']);
  const small = families.findIndex(({ density, radius }) => density > 0 && (radius <= SMALLEST || density <= FEWEST));
  if (small >= 0)
    throw new InputError('A family needs loops of more than 1 nm, and more than one of them on a cm².', [
      'families',
      small,
    ]);
  if (families.every(({ density }) => density === 0))
    throw new InputError('There are no loops. Give one a density above 0.', ['families']);
  return families.filter(({ density }) => density > 0);
}

function readingsOf(given: Options): Outputs {
  const byFamily = present(given).flatMap(({ name }) => [
    [`${name}Density`, quantity(`The ${name} loops per area`, '1/cm²', { log: true })],
    [`${name}Radius`, quantity('Their mean radius', 'cm')],
    [`${name}Interstitials`, quantity('What they hold, per area', '1/cm²', { log: true })],
  ]);
  return {
    values: {
      temperature: quantity('Of the anneal', 'K'),
      ...Object.fromEntries(byFamily),
      storedInterstitials: quantity('In all loops, per area, with what retired families had left', '1/cm²'),
      lineDensity: quantity('The length of dislocation per volume of the layer', '1/cm²', { log: true }),
      supersaturation: quantity('C_I/C*'),
    },
  };
}

/** For each family, the unknowns are its interstitials per volume, and the logarithm of its loops per volume. */
function build(given: Options, { events }: Past): Course {
  const { layer, spread, surface } = given;
  const conditions = new Conditions(given);
  const [diffusivity, equilibrium] = (['diffusivity', 'equilibrium'] as const).map((key) =>
    conditions.material(given[key], 'positive', key),
  );
  const [prescribed, rodContent, rodDensity] = (['supersaturation', 'rodContent', 'rodDensity'] as const).map((key) =>
    conditions.schedule(given[key], 'nonnegative', key),
  );
  const perArea = given.burgers / given.atomicVolume;
  const families = present(given).map((family) => {
    const key = ['families', given.families.indexOf(family)];
    const event = `the ${family.name} loops dissolve`;
    return {
      ...family,
      event,
      isAlive: !events.some(({ name }) => name === event),
      capture: conditions.material(family.capture, 'positive', ...key, 'capture'),
      conversion: conditions.material(family.conversion, 'nonnegative', ...key, 'conversion'),
    };
  });
  const loopsOf = (values: Float64Array, nth: number): { count: number; radius: number } => {
    const count = Math.exp(values[2 * nth + 1]);
    return { count, radius: Math.sqrt(values[2 * nth] / (Math.PI * perArea * count)) };
  };
  const nearLoop = (time: number, nth: number, radius: number): number =>
    equilibrium(time) *
    Math.exp((ELECTRON_VOLT * loopEnergy(given, families[nth], radius)) / (BOLTZMANN * conditions.temperature(time)));
  /** Each family's strength as a sink and its own level of interstitials, and the level at which all sinks together take none. */
  const balanceAt = (time: number, values: Float64Array): { sinks: number[]; levels: number[]; free: number } => {
    const sinks = families.map(({ isAlive, capture }, nth) =>
      isAlive ? 2 * Math.PI ** 2 * capture(time) * loopsOf(values, nth).radius * loopsOf(values, nth).count : 0,
    );
    const levels = families.map((_, nth) => nearLoop(time, nth, loopsOf(values, nth).radius));
    const leak = surface === 'absorbing' ? 1 / (layer * given.depth) : 0;
    return {
      sinks,
      levels,
      free:
        surface === 'prescribed'
          ? prescribed(time) * equilibrium(time)
          : (dot(sinks, levels) + leak * equilibrium(time)) / (sumOf(sinks) + leak),
    };
  };
  const slopesAt = (time: number, values: Float64Array): number[] => {
    const { sinks, levels, free } = balanceAt(time, values);
    return families.flatMap(({ isAlive, capture, conversion, conversionNumber }, nth) => {
      if (!isAlive) return [0, 0];
      const { count, radius } = loopsOf(values, nth);
      const ripening =
        given.closure === 'base'
          ? levels[nth]
          : nearLoop(time, nth, (1 - spread) * radius) - nearLoop(time, nth, (1 + spread) * radius);
      const converted = conversion(time) * rodContent(time);
      return [
        sinks[nth] * diffusivity(time) * (free - levels[nth]) + converted * rodContent(time),
        (conversionNumber * converted * rodDensity(time)) / count -
          (2 * Math.PI * capture(time) * diffusivity(time) * ripening) / (perArea * radius),
      ];
    });
  };
  const start = Float64Array.from(
    families.flatMap(({ density, radius }) => [
      (Math.PI * radius ** 2 * perArea * density) / layer,
      Math.log(density / layer),
    ]),
  );
  const alive = families.filter(({ isAlive }) => isAlive).length;
  const standing = ({ values }: Moment): { count: number; radius: number }[] =>
    families.map(({ isAlive }, nth) => (isAlive ? loopsOf(values, nth) : { count: 0, radius: 0 }));
  const fastest = Math.max(...slopesAt(0, start).map((slope, at) => Math.abs(slope) / (at % 2 ? 1 : start[at])));
  return {
    conditions,
    start,
    equations: ordinary(
      families.flatMap(() => [(Math.PI * SMALLEST ** 2 * perArea * FEWEST) / layer, 1]),
      slopesAt,
    ),
    firstStep: Math.min(1e-6, 1e-8 / fastest),
    alarms: [
      ...families.map(({ event }, nth) => ({
        name: event,
        effect: 'change' as const,
        level: ({ values }: Moment) =>
          Math.min(loopsOf(values, nth).radius / SMALLEST, (layer * loopsOf(values, nth).count) / FEWEST) - 1,
      })),
      { name: 'no loops are left', effect: 'end', level: () => alive },
    ],
    values(moment) {
      const { time, values } = moment;
      const loops = standing(moment);
      const byFamily = families.flatMap(({ name, isAlive }, nth) => [
        [`${name}Density`, layer * loops[nth].count],
        [`${name}Radius`, isAlive ? loops[nth].radius : Number.NaN],
        [`${name}Interstitials`, isAlive ? layer * values[2 * nth] : 0],
      ]);
      return {
        temperature: conditions.temperature(time),
        ...Object.fromEntries(byFamily),
        storedInterstitials: layer * sumOf(families.map((_, nth) => values[2 * nth])),
        lineDensity: sumOf(loops.map(({ count, radius }) => 2 * Math.PI * radius * count)),
        supersaturation: balanceAt(time, values).free / equilibrium(time),
      };
    },
    entities: (moment) =>
      standing(moment).map(({ count, radius }, nth) => [radius, layer * count, KINDS.indexOf(families[nth].kind)]),
  };
}

export const dislocationLoops = defineCourse({
  name: 'dislocation-loops',
  description:
    'Families of dislocation loops ripen and dissolve, by trading interstitials with each other and a surface.',
  options,
  timeUnit: 's',
  fixed: ['layer', 'burgers', 'atomicVolume'],
  entity: () => ({
    name: 'family',
    fields: ['size', 'count', 'perfect'],
    sizes: { sizeUnit: 'cm', countUnit: '1/cm²', power: 2 },
  }),
  readings: readingsOf,
  build,
});
