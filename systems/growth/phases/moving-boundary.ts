import type { Moment } from '../../../engine/numerics/stiff.js';
import { dot, sumOf } from '../../../engine/numerics/vectors.js';
import type { Outputs } from '../../../engine/schedule/system.js';
import { outcome, quantity } from '../../readings.js';
import { Conditions } from '../conditions.js';
import type { Course } from '../course.js';
import { defineCourse } from '../course-system.js';
import { profileOf, volumeOf } from '../layers/cells.js';
import { MovingLayers } from '../layers/moving-layers.js';
import type { LayerState } from '../layers/parts.js';
import { type PhaseOptions, phaseOptions } from './options.js';
import { stackOf } from './stack.js';

export const VANISHES = 'the particle vanishes';
/** A core has vanished with this share of its first volume, and a layer has closed with this share of its first thickness. */
const LEAST_VOLUME = 1e-8;
export const LEAST_THICKNESS = 1e-4;
/** An endless layer counts as deep as its excess over the far value is at least this share of that at its face. */
const ZONE = 0.01;

export function closing(name: string): string {
  return `the ${name} layer closes`;
}

function readingsOf({ core, layers }: PhaseOptions): Outputs {
  const isBounded = !layers[layers.length - 1].endless;
  const byLayer = layers.flatMap(({ name, endless }) => [
    [
      `${name}Thickness`,
      quantity(
        endless ? `How deep the ${name} layer has changed by 1 % of what it has at its face` : `Of the ${name} layer`,
        'm',
      ),
    ],
    ...(endless ? [] : [[`${name}Concentration`, quantity(`Mean in the ${name} layer`)]]),
  ]);
  const ofCore = {
    radius: quantity('Of the particle, by the full solution', 'm', { beside: 'radius' }),
    speed: quantity('Of its interface', 'm/s'),
    interfaceConcentration: quantity('Just outside it', undefined, { beside: 'interfaceConcentration' }),
    ...(isBounded && { volumeFraction: quantity('Of the particle', undefined, { beside: 'volumeFraction' }) }),
    lifetime: outcome('When it vanished', 's'),
  };
  return {
    values: {
      ...(core === undefined
        ? {
            erodedDepth: quantity('Where the surface is', 'm'),
            compoundThickness: quantity('Of all layers but the last', 'm'),
          }
        : ofCore),
      ...Object.fromEntries(byLayer),
      soluteError: outcome('What the balance of solute misses by, over the solute that takes part'),
    },
    tables: {
      profile: {
        position: quantity('From the centre, or the first surface', 'm'),
        concentration: quantity('Of the solute'),
      },
    },
  };
}

function depthOf(layer: LayerState): number {
  const excesses = profileOf(layer, 0).map(([offset, value]) => [
    offset,
    (value - layer.outer[0]) / (layer.inner[0] - layer.outer[0]),
  ]);
  const last = excesses.findLastIndex(([, excess]) => Math.abs(excess) >= ZONE);
  if (last < 0 || last === excesses.length - 1) return Number.NaN;
  const [[near, high], [far, low]] = [excesses[last], excesses[last + 1]];
  return near + ((far - near) * (high - Math.sign(high) * ZONE)) / (high - low);
}

function build(options: PhaseOptions): Course {
  const { core, position, layers, startTime, vanishesAt } = options;
  const conditions = new Conditions(options);
  const stack = stackOf(options, conditions);
  const equations = new MovingLayers([stack]);
  const statesAt = ({ values }: Pick<Moment, 'values'>): LayerState[] => equations.states(values)[0];
  const isEndless = layers[layers.length - 1].endless;
  const far = isEndless ? stack.layers[layers.length - 1].start(1)[0] : 0;
  const soluteAt = (moment: Pick<Moment, 'stored'>): number => {
    const [first, last] = [0, layers.length].map((boundary) => equations.accountOf(moment, boundary));
    return (
      sumOf(layers.map((_, nth) => equations.contentOf(moment, nth).amounts[0])) +
      (core === undefined ? -first.crossed[0] : core * first.volume) +
      last.crossed[0]
    );
  };
  const takingPart = (states: LayerState[]): number =>
    sumOf(
      states.map(({ values, volumes }) =>
        dot(
          volumes,
          values.map((value) => Math.abs(value - far)),
        ),
      ),
    ) +
    Math.abs((core ?? far) - far) * volumeOf(stack.power, 0, states[0].from);
  const first = {
    solute: soluteAt({ stored: equations.stored(startTime, equations.start) }),
    part: takingPart(statesAt({ values: equations.start })),
  };
  const smallest = Math.max(vanishesAt, position * LEAST_VOLUME ** (1 / (stack.power + 1)));
  return {
    equations,
    conditions,
    startTime,
    start: equations.start,
    firstStep: equations.firstStep(startTime),
    alarms: [
      ...(core === undefined
        ? []
        : [{ name: VANISHES, effect: 'end' as const, level: (moment: Moment) => statesAt(moment)[0].from - smallest }]),
      ...layers.map(({ name, thickness }, nth) => ({
        name: closing(name),
        effect: 'end' as const,
        level: (moment: Moment) => statesAt(moment)[nth].thickness - LEAST_THICKNESS * thickness,
      })),
    ],
    values(moment, when) {
      const states = statesAt(moment);
      const [{ from, inner }] = states;
      const total = sumOf(states.map(({ thickness }) => thickness));
      const gone = when(VANISHES);
      const byLayer = layers.flatMap(({ name, endless }, nth) => {
        const { volume, amounts } = equations.contentOf(moment, nth);
        return endless
          ? [[`${name}Thickness`, depthOf(states[nth])]]
          : [
              [`${name}Thickness`, when(closing(name)) ? 0 : states[nth].thickness],
              [`${name}Concentration`, amounts[0] / volume],
            ];
      });
      const ofCore = {
        radius: gone ? 0 : from,
        speed: gone ? Number.NaN : equations.speedOf(moment, 0),
        interfaceConcentration: gone ? Number.NaN : inner[0],
        ...(!isEndless && { volumeFraction: gone ? 0 : (from / (from + total)) ** (stack.power + 1) }),
        lifetime: gone?.time ?? Number.NaN,
      };
      return {
        ...(core === undefined
          ? { erodedDepth: from, compoundThickness: sumOf(states.slice(0, -1).map(({ thickness }) => thickness)) }
          : ofCore),
        ...Object.fromEntries(byLayer),
        soluteError: (soluteAt(moment) - first.solute) / Math.max(first.part, takingPart(states)),
      };
    },
    table: (_, moment) =>
      statesAt(moment).flatMap((state) => profileOf(state, 0).map(([offset, value]) => [state.from + offset, value])),
    entities: (moment) =>
      statesAt(moment).flatMap(({ from, centres, values }, nth) =>
        Array.from(centres, (centre, cell) => [from + centre, values[cell], nth + 1]),
      ),
  };
}

export const movingBoundary = defineCourse({
  name: 'moving-boundary',
  description:
    'One solute diffuses through layers of different phases, whose faces move as it arrives: a plate, a rod or a ball.',
  options: phaseOptions,
  timeUnit: 's',
  fixed: ['shape', 'position', 'core', 'startTime'],
  entity: () => ({ name: 'cell', fields: ['position', 'concentration', 'layer'] }),
  readings: readingsOf,
  build,
});
