import { z } from 'zod';
import { InputError } from '../../../engine/errors.js';
import type { Moment } from '../../../engine/numerics/stiff.js';
import { dot, sumOf } from '../../../engine/numerics/vectors.js';
import { inUnit } from '../../../engine/scenario/options.js';
import { GAS_CONSTANT } from '../../constants.js';
import { outcome, quantity } from '../../readings.js';
import { Conditions, conditionOptions } from '../conditions.js';
import type { Course } from '../course.js';
import { defineCourse } from '../course-system.js';
import { cellsOf, profileOf, valueIn, volumeOf } from '../layers/cells.js';
import { cellsOption, wall } from '../layers/common.js';
import { MovingLayers } from '../layers/moving-layers.js';
import type { Boundary, Layer, LayerState, Stack } from '../layers/parts.js';
import { polymerOptions, SoftenedPolymer } from './polymer.js';

const VITRIFIES = 'the shell vitrifies';
/** Diffusion may mix the shell at most so many times in the time so far. Any faster changes nothing, and rounding would leak gas. */
const MOST_MIXINGS = 1e6;
/** Of its first radius, at which the bubble has collapsed; and the porosity at which its shell has burst. */
const COLLAPSED = 0.05;
const BURST = 0.999;
const FILM_CROWDING = -3;

const { common, material, schedule } = conditionOptions('s');
const positive = (unit: string): z.ZodNumber => inUnit(unit, z.number().positive());

const options = polymerOptions.extend({
  radius: positive('m').describe('Of the bubble, at the start.'),
  shellRadius: positive('m').describe('Of the polymer that belongs to it.'),
  saturationPressure: positive('Pa').describe('Before the venting.'),
  pressure: schedule('Pa').describe('After it.'),
  henry: material('1/Pa').describe('K: the weight fraction of gas per pressure.'),
  surfaceTension: inUnit('N/m', z.number().nonnegative()).describe('σ, of the bubble.'),
  density: positive('kg/m³').describe('Of the polymer.'),
  molarMass: positive('kg/mol').describe('Of the gas.'),
  permittivity: z.number().min(1).describe("The polymer's dielectric constant."),
  sealed: z
    .boolean()
    .default(false)
    .describe('Whether the shell keeps its gas. Otherwise it loses it as the film does.'),
  filmThickness: positive('m'),
  height: z.number().min(0).max(1).default(0.5).describe('Of the bubble above the substrate, as a share of the film.'),
  cells: cellsOption(24),
  filmCells: cellsOption(60),
  ...common,
});

type Options = z.output<typeof options>;

/**
 * A bubble in a Maxwell shell whose cells move with the polymer. Each holds gas, and a strain e, which is minus the part of
 * its stretch that has flowed: its stress difference is 2G[e + ln(r³/r₀³)].
 */
function build(given: Options): Course {
  const { radius, shellRadius, surfaceTension, density, sealed, filmThickness, height } = given;
  if (shellRadius <= radius)
    throw new InputError('It leaves no shell. Make it larger than the bubble.', ['shellRadius']);
  if (given.wlfFloor >= given.wlfOffset)
    throw new InputError(`The WLF law diverges at ${given.wlfOffset} K below T_g. Keep it less than that.`, [
      'wlfFloor',
    ]);
  const conditions = new Conditions(given);
  const henry = conditions.material(given.henry, 'positive', 'henry');
  const pressure = conditions.schedule(given.pressure, 'nonnegative', 'pressure');
  const gas = henry(0) * (given.saturationPressure + (2 * surfaceTension) / radius);
  if (gas >= 1)
    throw new InputError(`It gives the gas a weight fraction of ${gas.toPrecision(3)}. Lower it, or the pressure.`, [
      'henry',
    ]);
  const polymer = new SoftenedPolymer(given, conditions.temperature, Math.min(1, 2 * gas));
  const gasDensity = (time: number, dissolved: number): number =>
    (given.molarMass * dissolved) / (henry(time) * GAS_CONSTANT * conditions.temperature(time));

  const strainOf = ({ from, centres, values }: LayerState, cell: number): number =>
    values[2 * cell + 1] + 3 * Math.log((from + centres[cell]) / (radius + unstrained[cell]));
  const shell: Layer = {
    thickness: shellRadius - radius,
    cells: given.cells,
    flows: true,
    crowding: (shellRadius / radius) ** 3 - 1,
    scales: [1e-2 * gas, 1e-2],
    start: () => [gas, 0],
    conduct(time, low, high, { fluxes, diffusivities }) {
      diffusivities[0] =
        1 /
        (1 / polymer.diffusivity(time, (low[0] + high[0]) / 2) + time / (MOST_MIXINGS * (shellRadius - radius) ** 2));
      fluxes[0] = diffusivities[0] * (low[0] - high[0]);
      fluxes[1] = 0;
    },
    source: (time, cell, state) => [0, -strainOf(state, cell) * polymer.relaxationRate(time, state.values[2 * cell])],
    isWatched: (_, component) => component === 1,
  };
  const unstrained = cellsOf(shell, 2, radius, shell.thickness).centres;
  const bubble: Boundary = {
    isAlgebraic: true,
    store: ({ time, position, after }) => [(gasDensity(time, after.inner[0]) * volumeOf(2, 0, position)) / density],
    conditions({ time, position, after, outside, rates }) {
      // Within a cell the stress is taken to fall as 1/r³, as both a viscous and a small elastic one do.
      const cubed = (cell: number, face: number): number =>
        ((position + after.centres[cell]) / (position + after.faces[face])) ** 3;
      const hoop =
        (4 / 3) *
        polymer.modulus *
        sumOf(after.centres.map((_, cell) => strainOf(after, cell) * (cubed(cell, cell) - cubed(cell, cell + 1))));
      const forces = outside.values[0] / henry(time) - (2 * surfaceTension) / position - pressure(time) - hoop;
      return [forces, rates[0] + position * position * outside.fluxes[0], outside.values[1] - outside.nearest[1]];
    },
  };
  const rim: Boundary = {
    isAlgebraic: true,
    conditions: ({ before, inside, layers }) => [
      volumeOf(2, before.from, before.thickness) / volumeOf(2, radius, shell.thickness) - 1,
      sealed ? inside.fluxes[0] : inside.values[0] - valueIn(layers[1][0], 0, height * filmThickness),
      inside.values[1] - inside.nearest[1],
    ],
  };
  const equations = new MovingLayers([
    { power: 2, position: radius, layers: [shell], boundaries: [bubble, rim] },
    ...(sealed ? [] : [filmOf(given, polymer, gas, (time) => henry(time) * pressure(time))]),
  ]);
  const shellAt = ({ values }: Moment): LayerState => equations.states(values)[0][0];
  const porosityOf = ({ from, thickness }: LayerState): number => (from / (from + thickness)) ** 3;
  const glassAt = (moment: Moment): number => {
    const { volumes, values } = shellAt(moment);
    return polymer.glassTemperature(
      dot(
        volumes,
        volumes.map((_, cell) => values[2 * cell]),
      ) / sumOf(volumes),
    );
  };
  const gasAt = (moment: Pick<Moment, 'stored'>): number =>
    equations.contentOf(moment, 0).amounts[0] +
    equations.accountOf(moment, 0).own[0] +
    equations.accountOf(moment, 1).crossed[0];
  const allGas = gasAt({ stored: equations.stored(0, equations.start) });
  const cellsAt = (state: LayerState): number[][] =>
    Array.from(state.centres, (centre, cell) => [
      state.from + centre,
      state.values[2 * cell],
      2 * polymer.modulus * strainOf(state, cell),
    ]);
  return {
    equations,
    conditions,
    start: equations.start,
    firstStep: Math.min(
      1e-6 / polymer.relaxationRate(0, gas),
      (1e-9 * filmThickness ** 2) / polymer.diffusivity(0, gas),
      1e-14,
    ),
    alarms: [
      { name: VITRIFIES, level: (moment) => conditions.temperature(moment.time) - glassAt(moment) },
      { name: 'the bubble collapses', effect: 'end', level: (moment) => shellAt(moment).from - COLLAPSED * radius },
      { name: 'the shell bursts', effect: 'end', level: (moment) => BURST - porosityOf(shellAt(moment)) },
    ],
    values(moment, when) {
      const state = shellAt(moment);
      const porosity = porosityOf(state);
      return {
        radius: state.from,
        relativeRadius: state.from / radius,
        gasPressure: state.inner[0] / henry(moment.time),
        glassTemperature: glassAt(moment),
        porosity,
        foamDensity: density + porosity * (gasDensity(moment.time, state.inner[0]) - density),
        dielectricConstant: dielectricConstant(porosity, given.permittivity),
        vitrificationTime: when(VITRIFIES)?.time ?? Number.NaN,
        gasError: gasAt(moment) / allGas - 1,
      };
    },
    table: (name, moment) =>
      name === 'shell' ? cellsAt(shellAt(moment)) : profileOf(equations.states(moment.values)[1][0], 0),
    entities: (moment) => cellsAt(shellAt(moment)),
  };
}

/** Pores and polymer in series. */
export function dielectricConstant(porosity: number, ofPolymer: number): number {
  return 1 / (porosity + (1 - porosity) / ofPolymer);
}

/** The film loses gas through its free surface, whatever the bubbles do. */
function filmOf(
  { filmThickness, filmCells, height }: Options,
  polymer: SoftenedPolymer,
  gas: number,
  atSurface: (time: number) => number,
): Stack {
  const film: Layer = {
    thickness: filmThickness,
    cells: filmCells,
    crowding: FILM_CROWDING,
    scales: [1e-2 * gas],
    start: () => [gas],
    conduct(time, low, high, { fluxes, diffusivities }) {
      fluxes[0] = polymer.potential(time, low[0]) - polymer.potential(time, high[0]);
      diffusivities[0] = 1;
    },
    isWatched: (cell) => Math.abs(cell + 0.5 - above) < 1,
  };
  const above = cellsOf(film, 0, 0, filmThickness).centres.filter((centre) => centre < height * filmThickness).length;
  const surface: Boundary = {
    start: { inside: [atSurface(0)] },
    conditions: ({ time, sweep, inside }) => [sweep, inside.values[0] - atSurface(time)],
  };
  return { power: 0, position: 0, layers: [film], boundaries: [wall('outside'), surface] };
}

export const foaming = defineCourse({
  name: 'foaming',
  description: 'A bubble grows in a viscoelastic shell, while gas leaves the film and the polymer turns glassy.',
  options,
  timeUnit: 's',
  fixed: ['radius', 'shellRadius', 'sealed', 'filmThickness', 'cells', 'filmCells'],
  entity: () => ({ name: 'cell', fields: ['position', 'gas', 'stress'] }),
  readings: ({ sealed }) => ({
    values: {
      radius: quantity('Of the bubble', 'm'),
      relativeRadius: quantity('R/R₀'),
      gasPressure: quantity('In the bubble', 'Pa'),
      glassTemperature: quantity("At the shell's mean content of gas", 'K'),
      porosity: quantity('(R/S)³'),
      foamDensity: quantity('Of the polymer and its pores', 'kg/m³'),
      dielectricConstant: quantity('Of the two in series'),
      vitrificationTime: outcome('When T_g reached the temperature', 's'),
      gasError: outcome('What the balance of gas misses by, over its first amount'),
    },
    tables: {
      shell: {
        radius: quantity('From the centre', 'm'),
        gas: quantity('Dissolved', 'mass fraction'),
        stress: quantity('τ_θθ − τ_rr', 'Pa'),
      },
      ...(!sealed && {
        film: { height: quantity('Above the substrate', 'm'), gas: quantity('Dissolved', 'mass fraction') },
      }),
    },
  }),
  build,
});
