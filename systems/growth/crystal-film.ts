import { z } from 'zod';
import { InputError } from '../../engine/errors.js';
import { dense, matrixOf } from '../../engine/numerics/dense.js';
import type { Moment } from '../../engine/numerics/stiff.js';
import { dot, largestMagnitude, sumOf, upTo } from '../../engine/numerics/vectors.js';
import { inUnit, tableOption } from '../../engine/scenario/options.js';
import type { Outputs } from '../../engine/schedule/system.js';
import { toList } from '../lists.js';
import { outcome, quantity } from '../readings.js';
import { type Condition, Conditions, conditionOptions } from './conditions.js';
import type { Course } from './course.js';
import { defineCourse } from './course-system.js';
import { profileOf } from './layers/cells.js';
import { cellsOption, wall } from './layers/common.js';
import { MovingLayers } from './layers/moving-layers.js';
import type { Boundary, Layer, LayerState } from './layers/parts.js';
import { LEAST_THICKNESS } from './phases/moving-boundary.js';

const CROWDING = 15;

const { common, material } = conditionOptions('s');

const options = z.object({
  massFractions: z.array(z.number().gt(0).lt(1)).min(1).max(10).describe('Of each solute, at the start.'),
  molarMasses: z.array(inUnit('kg/mol', z.number().positive())).describe('Of each solute, and then of the solvent.'),
  selfDiffusivities: z.array(material('m²/s')).describe('In the same order.'),
  activitySlopes: tableOption
    .default([])
    .describe('∂ln γᵢ/∂xⱼ, with a row for each solute. The default is an ideal solution.'),
  crossDiffusion: z.boolean().default(true).describe('Without it, only the diagonal of D counts.'),
  saturations: z.array(material()).describe('x* of each solute.'),
  attachments: z.array(material('m/s')).describe('k of each. With 0, it is inert.'),
  solvations: z.array(z.number().nonnegative()).describe('η of each: molecules of solvent in a unit of its crystal.'),
  thickness: inUnit('m', z.number().positive()).describe('Of the film, at the start.'),
  cells: cellsOption(60),
  ...common,
});

type Options = z.output<typeof options>;

function readingsOf({ massFractions }: Options): Outputs {
  const numbers = upTo(massFractions.length + 1).map((nth) => nth + 1);
  const named = (name: string, description: string, count = numbers.length): [string, ReturnType<typeof quantity>][] =>
    numbers
      .slice(0, count)
      .map((number) => [`${name}${number}`, quantity(`x${number}${description}`, 'mole fraction')]);
  return {
    values: {
      filmThickness: quantity('L', 'm'),
      grownThickness: quantity('h: how far the face has moved, by moles', 'm'),
      crystalThickness: quantity("The mass that has crystallised, over the liquid's density", 'm'),
      ...Object.fromEntries([...named('top', ', at the top of the film'), ...named('face', ', at the crystal')]),
      transferCoefficient: quantity('k_g of solute 1', 'm/s', { log: true }),
      soluteError: outcome('The most that the balance of a solute misses by, over its amount'),
    },
    tables: {
      profile: { height: quantity("Above the crystal's first face", 'm'), ...Object.fromEntries(named('x', '')) },
    },
  };
}

/** Dᵢⱼ = Đ Γᵢⱼ entry by entry, with Darken's Đ of the two solutes, or on the diagonal of the solute and the solvent. */
function diffusionLaw(
  { activitySlopes, crossDiffusion }: Options,
  own: readonly Condition[],
): (time: number, fractions: ArrayLike<number>, row: number, column: number) => number {
  const solvent = own.length - 1;
  return (time, fractions, row, column) => {
    if (row !== column && !crossDiffusion) return 0;
    const [partner, share] = row === column ? [solvent, 1 - sumOf(fractions)] : [column, fractions[column]];
    const darken = (fractions[row] * own[partner](time) + share * own[row](time)) / (fractions[row] + share);
    return darken * (Number(row === column) + fractions[row] * (activitySlopes[row]?.[column] ?? 0));
  };
}

function build(given: Options): Course {
  const { massFractions, thickness, cells, activitySlopes } = given;
  const count = massFractions.length;
  const conditions = new Conditions(given);
  const listed = (
    key: 'selfDiffusivities' | 'saturations' | 'attachments',
    range: 'positive' | 'nonnegative' | 'fraction',
    length = count,
  ): Condition[] => {
    toList(
      given[key].map(() => 0),
      length,
      key,
      length > count ? 'solute, and the solvent' : 'solute',
    );
    return given[key].map((item, nth) => conditions.material(item, range, key, nth));
  };
  const [saturations, attachments] = [listed('saturations', 'fraction'), listed('attachments', 'nonnegative')];
  const diffusivityOf = diffusionLaw(given, listed('selfDiffusivities', 'positive', count + 1));
  const [molarMasses, solvations] = [
    toList(given.molarMasses, count + 1, 'molarMasses', 'solute, and the solvent'),
    toList(given.solvations, count, 'solvations', 'solute'),
  ];
  if (sumOf(massFractions) >= 1)
    throw new InputError('They leave no solvent. Make them add up to less than 1.', ['massFractions']);
  if (activitySlopes.length > 0 && [activitySlopes, ...activitySlopes].some(({ length }) => length !== count))
    throw new InputError(`Give ${count} rows of ${count} numbers.`, ['activitySlopes']);
  const moles = [...massFractions, 1 - sumOf(massFractions)].map((fraction, nth) => fraction / molarMasses[nth]);
  const start = moles.slice(0, count).map((own) => own / sumOf(moles));
  const leastRate = (time: number, fractions: ArrayLike<number>): number =>
    Math.min(
      ...new (dense().EigenvalueDecomposition)(
        matrixOf(count, (row, column) => diffusivityOf(time, fractions, row, column)),
      ).realEigenvalues,
    );
  if (!(leastRate(0, start) > 0))
    throw new InputError('With these the solution is unstable, and would diffuse uphill. Check their signs.', [
      'activitySlopes',
    ]);

  if (
    dot(
      start,
      solvations.map((solvation, nth) => (attachments[nth](0) > 0 ? 1 + solvation : 0)),
    ) >= 1
  ) {
    throw new InputError(
      'The crystals would take more solvent than the solution has, so no film would be left. Lower them, or the mass fractions.',
      ['solvations'],
    );
  }

  const middle = new Float64Array(count);
  const film: Layer = {
    thickness,
    cells,
    crowding: CROWDING,
    scales: start,
    start: () => start,
    conduct(time, low, high, { fluxes, diffusivities }) {
      for (let solute = 0; solute < count; solute++) middle[solute] = (low[solute] + high[solute]) / 2;
      for (let row = 0; row < count; row++) {
        fluxes[row] = 0;
        for (let column = 0; column < count; column++) {
          const diffusivity = diffusivityOf(time, middle, row, column);
          fluxes[row] += diffusivity * (low[column] - high[column]);
          if (row === column) diffusivities[row] = diffusivity;
        }
      }
    },
  };
  /** Nᵢ/c, into the solid. */
  const uptakesAt = (time: number, fractions: Float64Array): number[] =>
    attachments.map((attachment, nth) => attachment(time) * (fractions[nth] - saturations[nth](time)));
  const face: Boundary = {
    start: {
      outside: start.map((own, nth) =>
        attachments[nth](0) * thickness > cells * diffusivityOf(0, start, nth, nth) ? saturations[nth](0) : own,
      ),
    },
    conditions({ time, sweep, outside }) {
      const uptakes = uptakesAt(time, outside.values);
      return [
        sweep - sumOf(uptakes) - dot(uptakes, solvations),
        ...uptakes.map((uptake, nth) => outside.fluxes[nth] + uptake),
      ];
    },
  };
  const equations = new MovingLayers([{ power: 0, position: 0, layers: [film], boundaries: [face, wall('inside')] }]);
  const stateAt = ({ values }: Moment): LayerState => equations.states(values)[0][0];
  const withSolvent = (fractions: ArrayLike<number>): number[] => [...Array.from(fractions), 1 - sumOf(fractions)];
  const rowsOf = (state: LayerState): number[][] => {
    const profiles = upTo(count).map((solute) => profileOf(state, solute));
    return profiles[0].map(([offset], point) => [
      state.from + offset,
      ...withSolvent(profiles.map((profile) => profile[point][1])),
    ]);
  };
  return {
    equations,
    conditions,
    start: equations.start,
    firstStep: equations.firstStep(0),
    alarms: [
      {
        name: 'the film is used up',
        effect: 'end',
        level: (moment) => stateAt(moment).thickness - LEAST_THICKNESS * thickness,
      },
      { name: 'the solvent at the face runs out', effect: 'end', level: (moment) => 1 - sumOf(stateAt(moment).inner) },
      {
        name: 'the film enters the spinodal',
        effect: 'end',
        level: (moment) => leastRate(moment.time, stateAt(moment).inner),
      },
    ],
    values(moment) {
      const state = stateAt(moment);
      const { crossed } = equations.accountOf(moment, 0);
      const { amounts } = equations.contentOf(moment, 0);
      const numbered = (name: string, fractions: Float64Array): [string, number][] =>
        withSolvent(fractions).map((fraction, nth) => [`${name}${nth + 1}`, fraction]);
      const excess = state.outer[0] - saturations[0](moment.time);
      return {
        filmThickness: state.thickness,
        grownThickness: state.from,
        crystalThickness:
          -sumOf(moles) *
            sumOf(
              solvations.map((solvation, nth) => crossed[nth] * (molarMasses[nth] + solvation * molarMasses[count])),
            ) +
          0,
        ...Object.fromEntries([
          ...numbered('top', state.outer),
          ...numbered('face', moment.time > 0 ? state.inner : state.outer),
        ]),
        // Near the end it is a ratio of two errors.
        transferCoefficient:
          moment.time > 0 && Math.abs(excess) > 1e3 * given.tolerance * start[0]
            ? -equations.crossingOf(moment, 0)[0] / excess
            : Number.NaN,
        soluteError: largestMagnitude(
          amounts.map((amount, nth) => (amount - crossed[nth]) / (start[nth] * thickness) - 1),
        ),
      };
    },
    table: (_, moment) => rowsOf(stateAt(moment)),
    entities: (moment) => rowsOf(stateAt(moment)).slice(1, -1),
  };
}

export const crystalFilm = defineCourse({
  name: 'crystal-film',
  description: 'Solutes diffuse, each driving the others, in a sealed film on a crystal that grows from it.',
  options,
  timeUnit: 's',
  fixed: ['massFractions', 'molarMasses', 'solvations', 'thickness', 'cells'],
  entity: ({ massFractions }) => ({
    name: 'cell',
    fields: ['position', ...upTo(massFractions.length + 1).map((nth) => `x${nth + 1}`)],
  }),
  readings: readingsOf,
  build,
});
