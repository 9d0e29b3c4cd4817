import { InputError, type KeyPath } from '../../../engine/errors.js';
import { largestMagnitude, upTo } from '../../../engine/numerics/vectors.js';
import { readFunction } from '../../../engine/scenario/function.js';
import { GAS_CONSTANT } from '../../constants.js';
import type { Condition, Conditions } from '../conditions.js';
import { farField, fickian, wall } from '../layers/common.js';
import { type Boundary, type Layer, SHAPES, type Stack } from '../layers/parts.js';
import type { PhaseOptions } from './options.js';

const LAST_CROWDING = 30;

interface Phase extends Layer {
  readonly diffusivity: Condition;
  readonly inner?: Condition;
  readonly outer?: Condition;
}

function readPhase({ layers, surface, startTime }: PhaseOptions, conditions: Conditions, nth: number): Phase {
  const { thickness, cells, crowding, concentration, endless, ...given } = layers[nth];
  const key = (name: string): KeyPath => ['layers', nth, name];
  if (endless && nth < layers.length - 1) throw new InputError('Only the last layer can be endless.', key('endless'));
  if (layers.findIndex(({ name }) => name === given.name) < nth)
    throw new InputError('Another layer has this name.', key('name'));
  const [own, outer] = (['inner', 'outer'] as const).map((face) =>
    given[face] === undefined ? undefined : conditions.material(given[face], 'nonnegative', ...key(face)),
  );
  const inner = nth === 0 && surface !== undefined ? conditions.schedule(surface, 'nonnegative', 'surface') : own;
  const [first, last] = [inner?.(startTime), endless ? given.far : outer?.(startTime)];
  const byDefault =
    first === undefined || last === undefined ? undefined : `${last} + (${first - last}) * (1 - s)^${endless ? 2 : 1}`;
  const formula = concentration ?? byDefault;
  if (formula === undefined)
    throw new InputError(
      'This key is missing. Only a layer with a concentration at both ends can do without.',
      key('concentration'),
    );
  const profile = readFunction(formula, ['s'], key('concentration'));
  const start = (share: number): number[] => {
    if (profile.at([share]) >= 0) return [profile.at([share])];
    throw new InputError(
      `It is ${profile.at([share])} at s = ${share.toPrecision(3)}. Keep it at 0 or more.`,
      key('concentration'),
    );
  };
  const diffusivity = conditions.local(given.diffusivity, 'positive', ...key('diffusivity'));
  const scale = largestMagnitude([...upTo(11).flatMap((tenth) => start(tenth / 10)), first ?? 0, last ?? 0]) || 1;
  return {
    thickness,
    cells,
    crowding: crowding ?? (nth === layers.length - 1 && inner ? LAST_CROWDING : 0),
    scales: [scale],
    start,
    conduct: fickian(diffusivity),
    diffusivity,
    inner,
    outer,
  };
}

/** A face between two phases. What it sweeps up, the fluxes on its two sides must bring. */
function interfaceOf(options: PhaseOptions, conditions: Conditions, phases: readonly Phase[], nth: number): Boundary {
  const { core = 0, molarVolume, startTime, vanishesAt } = options;
  const [{ inner }, within] = [phases[nth], nth > 0 ? phases[nth - 1].outer : () => core];
  if (!inner)
    throw new InputError(
      'This key is missing. A face between two phases needs the concentration that is in equilibrium there.',
      ['layers', nth, 'inner'],
    );
  if (!within)
    throw new InputError(
      'This key is missing. A face between two phases needs the concentration that is in equilibrium there.',
      ['layers', nth - 1, 'outer'],
    );
  const { mobility: given, interfaceEnergy, endless } = options.layers[nth];
  const mobility = given === undefined ? undefined : conditions.material(given, 'positive', 'layers', nth, 'mobility');
  const [first, jump] = [phases[nth].start(0)[0], within(startTime) - inner(startTime)];
  if (jump === 0)
    throw new InputError(
      'It equals the concentration across that face, which would then move infinitely fast. Make them differ.',
      ['layers', nth, 'inner'],
    );
  const supersaturation = (phases[nth].start(1)[0] - inner(startTime)) / jump;
  if (endless && supersaturation >= 1)
    throw new InputError(
      `Its supersaturation is ${supersaturation.toPrecision(3)}, and diffusion limits growth only below 1. Bring it nearer to "inner".`,
      ['layers', nth, 'concentration'],
    );
  if ((mobility || interfaceEnergy > 0) && !(jump > 0 && inner(startTime) > 0 && first > 0)) {
    throw new InputError(
      'The law for a dilute solution needs concentrations above 0 that are highest within the face.',
      ['layers', nth, mobility ? 'mobility' : 'interfaceEnergy'],
    );
  }
  /** The energy per volume that one unit of ln c stands for. */
  const stiffness = (time: number): number =>
    (within(time) * GAS_CONSTANT * conditions.temperature(time)) / molarVolume;
  const equilibrium = (time: number, radius: number): number =>
    inner(time) *
    (interfaceEnergy
      ? Math.exp((SHAPES.indexOf(options.shape) * interfaceEnergy) / (Math.max(radius, vanishesAt) * stiffness(time)))
      : 1);
  return {
    start: { inside: nth > 0 ? [within(startTime)] : undefined, outside: mobility ? undefined : [inner(startTime)] },
    conditions({ time, position, speed, sweep, inside, outside }) {
      const atRest = equilibrium(time, position);
      const law = mobility
        ? Math.log(outside.values[0] / atRest) - speed / (mobility(time) * stiffness(time))
        : outside.values[0] - atRest;
      return inside
        ? [outside.fluxes[0] - inside.fluxes[0], inside.values[0] - within(time), law]
        : [outside.fluxes[0] + core * sweep, law];
    },
  };
}

/** One solute in a row of phases. */
export function stackOf(options: PhaseOptions, conditions: Conditions): Stack {
  const { core, position, layers, startTime } = options;
  if (core !== undefined && (options.surface !== undefined || (options.erosion !== 0 && options.erosion !== '0')))
    throw new InputError('A core has no surface to hold or to wear away. Remove one of the two.', ['core']);
  if (core !== undefined && !(position > options.vanishesAt))
    throw new InputError(
      `A core needs a radius above ${options.vanishesAt}. To grow one from nothing, start it very small.`,
      ['position'],
    );
  const phases = layers.map((_, nth) => readPhase(options, conditions, nth));
  const erosion = conditions.schedule(options.erosion, 'nonnegative', 'erosion');
  const [{ inner }, { outer, start, diffusivity }] = [phases[0], phases[phases.length - 1]];
  if (core === undefined && inner && position === 0 && options.shape !== 'plane')
    throw new InputError('A centre has no area to hold a concentration at. Give it a radius.', ['position']);
  const surface: Boundary = {
    start: { outside: inner && [inner(startTime)] },
    // Erosion takes away the solute that it finds, and a sealed surface lets no more through than that.
    conditions: ({ time, speed, outside }) => [
      speed - erosion(time),
      outside.values[0] - (inner?.(time) ?? outside.nearest[0]),
    ],
  };
  const held: Boundary | undefined = outer && {
    start: { inside: [outer(startTime)] },
    conditions: ({ time, sweep, inside }) => [sweep, inside.values[0] - outer(time)],
  };
  return {
    power: SHAPES.indexOf(options.shape),
    position,
    layers: phases,
    boundaries: [
      ...upTo(phases.length).map((nth) =>
        nth > 0 || core !== undefined ? interfaceOf(options, conditions, phases, nth) : surface,
      ),
      layers[layers.length - 1].endless ? farField(start(1)[0], diffusivity) : (held ?? wall('inside')),
    ],
  };
}
