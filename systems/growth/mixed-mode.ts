import { z } from 'zod';
import { InputError } from '../../engine/errors.js';
import { bisect, risingRoot } from '../../engine/numerics/roots.js';
import { ordinary } from '../../engine/numerics/stiff.js';
import { inUnit } from '../../engine/scenario/options.js';
import { GAS_CONSTANT } from '../constants.js';
import { outcome, quantity } from '../readings.js';
import { Conditions, conditionOptions } from './conditions.js';
import type { Course } from './course.js';
import { defineCourse, type Past } from './course-system.js';
import { VANISHES } from './phases/moving-boundary.js';
import { ellipsoidFalloff, supersaturationFor } from './similarity.js';

const SHRUNK = 'the particle shrinks to the critical size';
/** The share w is sought as ln(w/(1 − w)) plus this, which is from 0 to twice this. */
const LOGIT_RANGE = 100;

const { common, material, local } = conditionOptions('s');
const fraction = z.number().gt(0).max(1);
const length = inUnit('m', z.number().positive());

const options = z.object({
  closure: z.enum(['self-consistent', 'published']).default('self-consistent'),
  radius: length.describe('a: the longest semi-axis, at the start.'),
  eccentricities: z.array(z.number().min(0).lt(1)).length(2).default([0, 0]).describe('e₁₂ and e₃₁.'),
  nominal: fraction.describe("c₀: the alloy's mole fraction of solute."),
  precipitate: fraction.describe('c_β.'),
  solubility: material().describe('c_eq, at a flat interface.'),
  diffusivity: local('m²/s'),
  mobility: material('m⁴/(J s)'),
  numberDensity: inUnit('1/m³', z.number().nonnegative()).default(0).describe('N. With 0, the matrix is endless.'),
  molarVolume: inUnit('m³/mol', z.number().positive()).describe('V_m.'),
  interfaceEnergy: inUnit('J/m²', z.number().nonnegative()).default(0),
  criticalRadius: length.describe('a_c: below it, only the interface limits the rate.'),
  ...common,
});

type Options = z.output<typeof options>;

interface Growth {
  readonly speed: number;
  readonly volumeFraction: number;
  readonly matrixConcentration: number;
  readonly interfaceConcentration: number;
  readonly interfaceShare: number;
}

/** How an ellipsoid of fixed shape grows, when the driving force L = ln(c̄/c_eq) is shared between its interface and diffusion. */
function growthLaw(
  given: Options,
  conditions: Conditions,
  hasShrunk: boolean,
): (time: number, radius: number) => Growth {
  const { nominal, precipitate, criticalRadius, eccentricities, closure } = given;
  const solubility = conditions.material(given.solubility, 'positive', 'solubility');
  const mobility = conditions.material(given.mobility, 'positive', 'mobility');
  const diffusivity = conditions.local(given.diffusivity, 'positive', 'diffusivity');
  const falloff = ellipsoidFalloff(eccentricities);
  const flattening = Math.sqrt((1 - eccentricities[0] ** 2) * (1 - eccentricities[1] ** 2));
  return (time, radius) => {
    const volumeFraction = (4 / 3) * Math.PI * given.numberDensity * flattening * radius ** 3;
    const matrix = (nominal - volumeFraction * precipitate) / (1 - volumeFraction);
    if (!(matrix > 0 && volumeFraction < 1))
      throw new InputError('The particles would hold more solute than the alloy has. Make them smaller or fewer.', [
        'radius',
      ]);
    const stiffness = (precipitate * GAS_CONSTANT * conditions.temperature(time)) / given.molarVolume;
    const atRest =
      solubility(time) * Math.exp((2 * given.interfaceEnergy) / (stiffness * Math.max(radius, criticalRadius)));
    if (!(Math.abs(matrix - atRest) < precipitate - atRest)) {
      throw new InputError(
        `The matrix has ${matrix.toPrecision(3)} and the interface ${atRest.toPrecision(3)}. They must differ by less than the interface and the precipitate do.`,
        ['solubility'],
      );
    }
    const drive = Math.log(matrix / atRest);
    const fastest = stiffness * mobility(time) * drive;
    const state = (share: number, speed: number): Growth => ({
      speed,
      volumeFraction,
      matrixConcentration: matrix,
      interfaceConcentration: atRest * Math.exp(drive * share),
      interfaceShare: share,
    });
    if (drive === 0 || (drive < 0 && hasShrunk && radius < 1.000001 * criticalRadius)) return state(1, fastest);

    const spread = diffusivity(time, matrix);
    const ageAt = (share: number): number =>
      (criticalRadius / Math.abs(fastest)) * (radius / (criticalRadius * share)) ** (2 / 3);
    const rateAt = (share: number): number =>
      closure === 'published'
        ? radius / (2 * Math.sqrt(spread * ageAt(share)))
        : Math.sqrt((radius * share * Math.abs(fastest)) / (2 * spread));
    const shareAt = (logit: number): number => 1 / (1 + Math.exp(LOGIT_RANGE - logit));
    const imbalance = (logit: number): number => {
      const atInterface = atRest * Math.exp(drive * shareAt(logit));
      const left =
        Math.abs(atInterface * Math.expm1(drive * shareAt(2 * LOGIT_RANGE - logit))) / (precipitate - atInterface);
      return Math.log(supersaturationFor(rateAt(shareAt(logit)), falloff).value / left);
    };
    const share = shareAt(
      risingRoot(imbalance, LOGIT_RANGE, [0, 2 * LOGIT_RANGE], 1e-12) ??
        bisect(imbalance, 0, 2 * LOGIT_RANGE) ??
        Number.NaN,
    );
    if (closure === 'self-consistent') return state(share, share * fastest);
    // The slope of a(θ), with the matrix as it is now.
    const { interfaceConcentration: atInterface } = state(share, 0);
    const diffusive = supersaturationFor(rateAt(share), falloff).slope;
    const kinetic = (Math.abs(drive) * share * atInterface * (precipitate - matrix)) / (precipitate - atInterface) ** 2;
    return state(
      share,
      ((Math.sign(drive) * radius) / ageAt(share)) * ((diffusive + 3 * kinetic) / (2 * (diffusive + kinetic))),
    );
  };
}

function build(given: Options, { events }: Past): Course {
  const { radius, criticalRadius } = given;
  if (given.closure === 'published' && given.interfaceEnergy > 0)
    throw new InputError(
      'The published closure is not defined with an interface energy. Use the self-consistent one.',
      ['closure'],
    );
  const conditions = new Conditions(given);
  const law = growthLaw(given, conditions, events.length > 0);
  return {
    conditions,
    equations: ordinary([1e-2 * criticalRadius], (time, [size]) => [law(time, size).speed]),
    start: [radius],
    firstStep: Math.min(1e-6, (1e-9 * radius) / Math.abs(law(0, radius).speed)),
    alarms: [
      {
        name: SHRUNK,
        effect: 'change',
        level: ({ time, values: [size] }) => (size <= criticalRadius && law(time, size).speed < 0 ? 0 : 1),
      },
      { name: VANISHES, effect: 'end', level: ({ values }) => values[0] },
    ],
    values({ time, values }, when) {
      const gone = when(VANISHES);
      const size = gone ? 0 : values[0];
      const nothing = gone && { speed: Number.NaN, interfaceConcentration: Number.NaN, interfaceShare: Number.NaN };
      return {
        radius: size,
        ...law(time, size),
        ...nothing,
        criticalTime: when(SHRUNK)?.time ?? Number.NaN,
        lifetime: gone?.time ?? Number.NaN,
      };
    },
    entities: ({ values }) => [[Math.max(0, values[0]), given.numberDensity || 1]],
  };
}

export const mixedMode = defineCourse({
  name: 'mixed-mode',
  description:
    'Equal ellipsoids grow or dissolve in a finite matrix, limited by diffusion and by their interface together.',
  options,
  timeUnit: 's',
  fixed: ['radius', 'eccentricities', 'numberDensity'],
  entity: () => ({ name: 'precipitate', fields: ['size', 'count'] }),
  readings: () => ({
    values: {
      radius: quantity('The longest semi-axis', 'm', { beside: 'radius' }),
      speed: quantity('Its rate of change', 'm/s'),
      volumeFraction: quantity('Of the particles', undefined, { beside: 'volumeFraction' }),
      matrixConcentration: quantity('c̄', 'mole fraction'),
      interfaceConcentration: quantity('c*', 'mole fraction', { beside: 'interfaceConcentration' }),
      interfaceShare: quantity('w: the share of the driving force that the interface takes'),
      criticalTime: outcome('When it shrank to the critical size', 's'),
      lifetime: outcome('When it vanished', 's'),
    },
  }),
  build,
});
