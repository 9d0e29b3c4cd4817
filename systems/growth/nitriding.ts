import { z } from 'zod';
import { InputError } from '../../engine/errors.js';
import { inUnit } from '../../engine/scenario/options.js';
import { quantity } from '../readings.js';
import { Conditions, conditionOptions } from './conditions.js';
import type { Course } from './course.js';
import { defineCourse } from './course-system.js';
import { closing, LEAST_THICKNESS } from './phases/moving-boundary.js';

const { common, material, schedule } = conditionOptions('s');

const options = z.object({
  surface: schedule().describe('The concentration there.'),
  limits: z
    .array(material())
    .length(4)
    .describe('Going inwards: the least in ε, the most and the least in γ′, and the most in ferrite.'),
  far: z.number().nonnegative().default(0).describe('The concentration deep in the ferrite.'),
  diffusivities: z.array(material('m²/s')).length(3).describe('In ε, γ′ and ferrite.'),
  thicknesses: z.array(inUnit('m', z.number().positive())).length(3).describe('Of those three, at the start.'),
  erosion: schedule('m/s').default(0),
  startTime: inUnit('s', z.number().nonnegative()).default(0).describe('Until then, nothing moves.'),
  ...common,
});

/** C = least + a d + b d² at a distance d from a nitride's deeper face, where the next phase draws off a flux. */
function quadraticOf(
  thickness: number,
  drop: number,
  jump: number,
  diffusivity: number,
  drawn: number,
): [a: number, b: number] {
  const half = jump - (drawn * thickness) / (2 * diffusivity);
  const linear = Math.sqrt(half * half + 2 * jump * drop) - half;
  return [linear / thickness, (drop - linear) / thickness ** 2];
}

/** Goodman's integral method: each layer's nitrogen, under a quadratic profile, changes by the fluxes of that profile. */
function build(given: z.output<typeof options>): Course {
  const conditions = new Conditions(given);
  const { thicknesses, far, startTime } = given;
  const surface = conditions.schedule(given.surface, 'nonnegative', 'surface');
  const erosion = conditions.schedule(given.erosion, 'nonnegative', 'erosion');
  const limits = given.limits.map((limit, nth) => conditions.material(limit, 'nonnegative', 'limits', nth));
  const diffusivities = given.diffusivities.map((own, nth) =>
    conditions.material(own, 'positive', 'diffusivities', nth),
  );
  const profilesAt = (
    time: number,
    [first, second, zone]: Float64Array,
  ): { drops: number[]; floors: number[]; spreads: number[]; slopes: number[][] } => {
    const [levels, spreads] = [limits.map((limit) => limit(time)), diffusivities.map((own) => own(time))];
    const fault = [...levels, far].findIndex((level, nth) => level >= levels[nth - 1]);
    if (fault >= 0)
      throw new InputError(
        'They must fall from each to the next, and stay above the concentration deep in the ferrite.',
        ['limits'],
      );
    // Once the surface is below the ε phase's range, an alarm ends the reduction. Until it has, the equations must have a solution.
    const drops = [Math.abs(surface(time) - levels[0]), levels[1] - levels[2], levels[3] - far];
    const ferrite = [(2 * drops[2]) / zone, drops[2] / zone ** 2];
    const inner = quadraticOf(second, drops[1], levels[2] - levels[3], spreads[1], spreads[2] * ferrite[0]);
    const outer = quadraticOf(
      first,
      drops[0],
      levels[0] - levels[1],
      spreads[0],
      spreads[1] * (inner[0] + 2 * inner[1] * second),
    );
    return { drops, floors: [levels[0], levels[2]], spreads, slopes: [outer, inner, ferrite] };
  };
  profilesAt(startTime, Float64Array.from(thicknesses));
  return {
    conditions,
    startTime,
    start: thicknesses,
    firstStep: (1e-6 * thicknesses[0] ** 2) / diffusivities[0](startTime),
    equations: {
      unknowns: thicknesses.map((thickness) => ({ scale: 1e-6 * thickness })),
      stored(time, depths) {
        const { drops, floors, slopes } = profilesAt(time, depths);
        const nitrogen = [0, 1].map(
          (nth) => depths[nth] ** 2 * (slopes[nth][0] / 2 + (slopes[nth][1] * depths[nth]) / 3),
        );
        return Float64Array.of(...nitrogen, (drops[2] * depths[2]) / 3, depths[0], depths[1], ...floors);
      },
      residual(time, depths, rates) {
        const { drops, spreads, slopes } = profilesAt(time, depths);
        const speeds = [erosion(time), erosion(time) + rates[3], erosion(time) + rates[3] + rates[4]];
        return depths.map(
          (depth, nth) =>
            rates[nth] +
            depth * (rates[5 + nth] ?? 0) +
            drops[nth] * speeds[nth] -
            2 * spreads[nth] * slopes[nth][1] * depth,
        );
      },
    },
    alarms: [
      {
        name: 'the surface leaves the range of the reduction',
        effect: 'end',
        level: ({ time }) => surface(time) - limits[0](time),
      },
      ...['reduced epsilon', 'reduced gamma'].map((name, nth) => ({
        name: closing(name),
        effect: 'end' as const,
        level: ({ values }: { values: Float64Array }) => values[nth] - LEAST_THICKNESS * thicknesses[nth],
      })),
    ],
    values({ values: [first, second, zone] }, when) {
      const values = {
        reducedEpsilon: first,
        reducedGamma: second,
        reducedCompound: first + second,
        reducedZone: zone,
      };
      return when('the surface leaves the range of the reduction') ? {} : values;
    },
    table: (_, { time, values }) =>
      profilesAt(time, values).slopes.map((slopes, nth) => [['epsilon', 'gamma', 'ferrite'][nth], ...slopes]),
    entities: ({ values }) => Array.from(values, (thickness) => [thickness]),
  };
}

export const nitridingReduction = defineCourse({
  name: 'nitriding-reduction',
  description: 'Two nitride layers on ferrite, with quadratic profiles. It does not conserve nitrogen.',
  options,
  timeUnit: 's',
  fixed: ['thicknesses', 'startTime'],
  entity: () => ({ name: 'reducedLayer', fields: ['size'] }),
  readings: () => ({
    values: {
      reducedEpsilon: quantity('ξ₁, by the reduction', 'm', { beside: 'epsilonThickness' }),
      reducedGamma: quantity('ξ₂, by the reduction', 'm', { beside: 'gammaThickness' }),
      reducedCompound: quantity('ξ₁ + ξ₂, by the reduction', 'm', { beside: 'compoundThickness' }),
      reducedZone: quantity('ξ₃, by the reduction', 'm'),
    },
    tables: {
      coefficients: {
        layer: { description: 'Its phase', role: 'identity' },
        a: quantity('The linear coefficient of its profile', 'concentration/m', { log: true }),
        b: quantity('The quadratic one', 'concentration/m²', { log: true }),
      },
    },
  }),
  build,
});
