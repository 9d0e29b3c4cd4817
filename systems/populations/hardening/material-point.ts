import { z } from 'zod';
import { type Moment, ordinary } from '../../../engine/numerics/stiff.js';
import { sumOf } from '../../../engine/numerics/vectors.js';
import { type Course, follow } from '../../growth/course.js';
import { defineCourse } from '../../growth/course-system.js';
import { outcome, quantity, type Rows } from '../../readings.js';
import { precipitatesOf } from './precipitates.js';
import { common, SLIP_SYSTEMS, SlipLaw, slipOptions } from './slip.js';

/** Of a parameter, for its central difference. */
const VARIED = 0.1;
/** The plastic strain at which the yield stress is read. */
const PROOF_STRAIN = 0.002;
const YIELDS = 'the material point yields';

const RANKED = [
  'referenceRate',
  'activationEnergy',
  'obstacleStrength',
  'p',
  'q',
  'taylor',
  'latent',
  'selfReduction',
  'edgeStorage',
  'edgeAnnihilation',
  'startDensity',
  'radius',
  'volumeFraction',
] as const;

const options = slipOptions.extend({
  form: z.enum(['elastic', 'rigid']).default('elastic').describe('If it is rigid, all strain is plastic.'),
  activeSystems: z.int().min(1).max(SLIP_SYSTEMS).default(8).describe('n, which slip equally.'),
  orientationFactor: z.number().min(1).default(Math.sqrt(6)).describe('M.'),
  uncertainties: z
    .partialRecord(z.enum(RANKED), z.number().nonnegative())
    .default({})
    .describe('The parameters to rank, each with its relative standard deviation.'),
  longestStep: common.longestStep,
  tolerance: common.tolerance,
});

type Options = z.output<typeof options>;

/** The unknowns are the densities of edges and screws on an active system, and unless it is rigid, the stress. */
function pointOf(given: Options): Course {
  const { activeSystems: active, orientationFactor: factor, startDensity, youngsModulus } = given;
  const law = new SlipLaw(given);
  const isRigid = given.form === 'rigid';
  const totalOf = ([edges, screws]: Float64Array): number =>
    active * (edges + screws) + (SLIP_SYSTEMS - active) * 2 * startDensity;
  const forestAt = (strain: number, values: Float64Array): number =>
    law.forestStrength(strain, values[0] + values[1], totalOf(values));
  const resistanceAt = (strain: number, values: Float64Array): number =>
    forestAt(strain, values) + law.soluteStrength + law.orowanStrength(strain);
  const thermalAt = (strain: number): number => law.thermalStrength(strain, (factor * law.strainRate(strain)) / active);
  const stressAt = ({ time, values }: Moment): number =>
    isRigid ? factor * (resistanceAt(time, values) + thermalAt(time)) : values[2];
  const plasticAt = (moment: Moment): number => moment.time - (isRigid ? 0 : moment.values[2] / youngsModulus);
  thermalAt(0);
  const slopesAt = (strain: number, values: Float64Array): number[] => {
    const slip = isRigid
      ? factor / active
      : law.flowAt(strain)(values[2] / factor - resistanceAt(strain, values))[0] / law.strainRate(strain);
    const stored = law.storage(values[0], values[1], totalOf(values)).map((gain) => gain * slip);
    return isRigid ? stored : [...stored, youngsModulus * (1 - (active * slip) / factor)];
  };
  const start = [startDensity, startDensity, ...(isRigid ? [] : [0])];
  return {
    conditions: law.conditions,
    equations: ordinary(
      start.map((value) => value || 1),
      slopesAt,
    ),
    start,
    firstStep: 1e-12,
    alarms: [{ name: YIELDS, level: (moment) => PROOF_STRAIN - plasticAt(moment), keep: stressAt }],
    values: (moment, when) => ({
      stress: stressAt(moment),
      plasticStrain: plasticAt(moment),
      edgeDensity: moment.values[0],
      screwDensity: moment.values[1],
      forestStrength: forestAt(moment.time, moment.values),
      soluteStrength: law.soluteStrength,
      precipitateStrength: law.orowanStrength(moment.time),
      thermalStrength: thermalAt(moment.time),
      initialStress: factor * (resistanceAt(0, Float64Array.from(start)) + thermalAt(0)),
      yieldStress: when(YIELDS)?.kept ?? Number.NaN,
      precipitateRadius: given.radius,
      precipitateFraction: given.volumeFraction,
    }),
    table: (_, moment) => ranking(given, Math.max(0, plasticAt(moment))),
    entities: (moment) => [[stressAt(moment), moment.values[0], moment.values[1]]],
  };
}

/** Each parameter's share of the variance of the rigid form's stress at a plastic strain, the largest first. */
function ranking(given: Options, strain: number): Rows {
  const stressWith = (name: (typeof RANKED)[number], factor: number): number => {
    const course = pointOf({ ...given, form: 'rigid', [name]: factor * given[name] });
    return course.values(follow(course, strain, { tolerance: 1e-6 }), () => undefined).stress;
  };
  const effects = RANKED.filter((name) => given.uncertainties[name]).map((name) => {
    const slope = (stressWith(name, 1 + VARIED) - stressWith(name, 1 - VARIED)) / (2 * VARIED);
    return { name, slope, variance: (slope * Number(given.uncertainties[name])) ** 2 };
  });
  const total = sumOf(effects.map(({ variance }) => variance));
  return effects
    .sort((a, b) => b.variance - a.variance)
    .map(({ name, slope, variance }, nth) => [name, variance / total, nth + 1, slope]);
}

export const materialPoint = defineCourse({
  name: 'material-point',
  description:
    'A tensile test of a crystal that precipitates harden, with a few slip systems that slip alike. Its time is the strain.',
  options,
  timeUnit: 'strain',
  fixed: ['form', 'run', 'activeSystems'],
  entity: () => ({ name: 'point', fields: ['stress', 'edges', 'screws'] }),
  readings: () => ({
    values: {
      stress: quantity('Of the material point', 'MPa'),
      plasticStrain: quantity('Its plastic strain'),
      edgeDensity: quantity('On an active system', '1/m²'),
      screwDensity: quantity('On an active system', '1/m²'),
      forestStrength: quantity('τ_d', 'MPa'),
      soluteStrength: quantity('τ_ss', 'MPa'),
      precipitateStrength: quantity('τ_p', 'MPa'),
      thermalStrength: quantity('τ*, at the full rate of strain', 'MPa'),
      initialStress: outcome('At which flow starts', 'MPa'),
      yieldStress: outcome('At 0.2 % of plastic strain', 'MPa'),
      precipitateRadius: outcome('The input', 'm'),
      precipitateFraction: outcome('The input'),
    },
    tables: {
      sensitivity: {
        parameter: { description: 'Its name', role: 'identity' },
        share: quantity('Of the variance of the stress'),
        rank: quantity('From the largest share'),
        slope: quantity('∂σ/∂ln y', 'MPa'),
      },
    },
  }),
  settle: precipitatesOf,
  build: (given, { settled }) => pointOf({ ...given, ...settled }),
});
