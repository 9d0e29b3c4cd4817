import { z } from 'zod';
import { InputError } from '../../../engine/errors.js';
import { bisect } from '../../../engine/numerics/roots.js';
import { sumOf } from '../../../engine/numerics/vectors.js';
import { functionOption, readFunction } from '../../../engine/scenario/function.js';
import { inUnit } from '../../../engine/scenario/options.js';
import { type Condition, type Conditions, conditionOptions } from '../conditions.js';
import { cellsOf } from '../layers/cells.js';
import { cellsOption, farField, fickian } from '../layers/common.js';
import { conductionFor } from '../layers/fluxes.js';
import type { Boundary, Contact, Layer, Stack } from '../layers/parts.js';
import { type CastingMixture, mixtureOptions } from './mixture.js';

const FILM_CROWDING = -100;
const BATH_CROWDING = 30;

const { common, schedule } = conditionOptions('s');
const fraction = z.number().min(0).lt(1);

export const castingOptions = mixtureOptions.extend({
  start: z.array(fraction).length(2).describe('The mass fractions of nonsolvent and solvent in the film.'),
  thickness: inUnit('cm', z.number().positive()),
  interface: z
    .enum(['equilibrium', 'held'])
    .default('equilibrium')
    .describe('With the bath, or at a given composition.'),
  held: z.array(schedule()).length(2).default([0, 0]).describe('That composition, as two mass fractions.'),
  bath: fraction.default(0).describe("The solvent's mass fraction far out in the bath."),
  bathDiffusivity: functionOption(['w'], { value: 'cm²/s' })
    .default(1e-5)
    .describe("D₁₂, as a function of the solvent's mass fraction."),
  bathActivity: functionOption(['x'])
    .default(0)
    .describe("ln γ₂ of the bath against the solvent's mole fraction. It is only recorded, beside the model's own."),
  glassFraction: z
    .number()
    .gt(0)
    .max(1)
    .default(1)
    .describe("The polymer's mass fraction at which the binodal meets the vitrification line."),
  cells: cellsOption(80),
  ...common,
});

export type CastingOptions = z.output<typeof castingOptions>;

/** The bath's solvent fraction below which the film's side would be glassy. */
export function glassyBath({ glassFraction }: CastingOptions, mixture: CastingMixture): number {
  const { baths } = mixture;
  const excess = (bath: number): number => mixture.massesOf(mixture.tieLine(bath))[2] - glassFraction;
  return excess(0) <= 0
    ? Number.NEGATIVE_INFINITY
    : (bisect(excess, 0, baths[baths.length - 1]) ?? baths[baths.length - 1]);
}

/** Volumes of the two liquids for a volume of polymer, from a composition. */
function swellingOf([first, second]: readonly number[]): number[] {
  return [first / (1 - first - second), second / (1 - first - second)];
}

export function compositionOf(first: number, second: number): [number, number] {
  return [first / (1 + first + second), second / (1 + first + second)];
}

/**
 * The film, and unless its surface is held, the bath. The film's cells go with the polymer, and are measured by its volume alone,
 * which keeps the steep skin from wiggling. They are carried along so as to end where the film does, at the bath, which is at rest.
 */
export function castingStack(given: CastingOptions, mixture: CastingMixture, conditions: Conditions): Stack {
  const { thickness, cells } = given;
  if (given.start[0] + given.start[1] >= 1)
    throw new InputError('They leave no polymer. Make them add up to less than 1.', ['start']);
  const start = mixture.fromMasses(given.start);
  if (mixture.stability(...start) <= 0)
    throw new InputError('It lies within the spinodal, so it would demix before it is cast. Use less nonsolvent.', [
      'start',
    ]);
  const polymer = thickness * (1 - start[0] - start[1]);
  const film: Layer = {
    thickness: polymer,
    cells,
    crowding: FILM_CROWDING,
    flows: true,
    scales: [0.1, 0.1],
    start: () => swellingOf(start),
    conduct(_, low, high, { fluxes, diffusivities }) {
      const [before, after] = [compositionOf(low[0], low[1]), compositionOf(high[0], high[1])];
      const share = 1 - (before[0] + before[1] + after[0] + after[1]) / 2;
      mixture.pastPolymer(before, after, fluxes, diffusivities);
      fluxes[0] *= share;
      fluxes[1] *= share;
    },
  };
  const support: Boundary = { conditions: ({ after, outside }) => [after.thickness - polymer, ...outside.fluxes] };
  /** The interface recedes by the volume that leaves. */
  const recedes = ({ sweep, inside }: Contact): number => sweep + inside.fluxes[0] + inside.fluxes[1];
  const place = { power: 0, position: thickness - polymer };

  if (given.interface === 'held') {
    const held = given.held.map((own, nth) => conditions.schedule(own, 'fraction', 'held', nth));
    const surfaceAt = (time: number): number[] => {
      if (held[0](time) + held[1](time) < 1) return swellingOf(mixture.fromMasses(held.map((own) => own(time))));
      throw new InputError('They leave no polymer. Make them add up to less than 1.', ['held']);
    };
    const surface: Boundary = {
      start: { inside: surfaceAt(0) },
      conditions: (contact) => [
        recedes(contact),
        ...surfaceAt(contact.time).map((own, nth) => contact.inside.values[nth] - own),
      ],
    };
    return { ...place, layers: [film], boundaries: [support, surface] };
  }

  if (mixture.baths.length < 3)
    throw new InputError(
      'With these the nonsolvent dissolves the polymer, so there is no binodal. Raise χ₁₃, or hold the interface.',
      ['interactions'],
    );
  const [far, richest, glassy] = [
    mixture.fromMasses([1 - given.bath, given.bath])[1],
    mixture.baths[mixture.baths.length - 1],
    glassyBath(given, mixture),
  ];
  if (far >= richest) throw new InputError('A bath with so much solvent dissolves the film. Use less.', ['bath']);
  const law = readFunction(given.bathDiffusivity, ['w'], ['bathDiffusivity']);
  const diffusivity: Condition = (_, solvent = 0) => {
    const value = law.at([
      (given.densities[1] * solvent) / (given.densities[0] * (1 - solvent) + given.densities[1] * solvent),
    ]);
    if (value > 0) return value;
    throw new InputError(
      `It is ${value} where the solvent's volume fraction is ${solvent.toPrecision(3)}. Keep it above 0.`,
      ['bathDiffusivity'],
    );
  };
  const filmBeside = (solvent: number): number[] => swellingOf(mixture.tieLine(Math.max(solvent, glassy)));
  const guess = (far + 3 * richest) / 4;
  const bath: Layer = {
    thickness,
    cells,
    crowding: BATH_CROWDING,
    scales: [0.1],
    start: () => [far],
    conduct: fickian(diffusivity),
  };
  // The bath starts just so deep that its first cell carries off what the film's last gives up under this guess.
  const leaving = conductionFor(2);
  film.conduct(0, Float64Array.from(film.start(1)), Float64Array.from(filmBeside(guess)), leaving);
  const carried =
    (leaving.fluxes[1] - guess * sumOf(leaving.fluxes)) / (polymer - cellsOf(film, 0, 0, polymer).centres[cells - 1]);
  const depth =
    (diffusivity(0, (guess + far) / 2) * (guess - far)) / Math.abs(carried) / cellsOf(bath, 0, 0, 1).centres[0];
  const tied: Boundary = {
    start: { inside: filmBeside(guess), outside: [guess] },
    conditions(contact) {
      const { inside, outside } = contact;
      return [
        recedes(contact),
        ...filmBeside(outside.values[0]).map((own, nth) => inside.values[nth] - own),
        outside.fluxes[0] - inside.fluxes[1],
      ];
    },
  };
  return {
    ...place,
    layers: [film, { ...bath, thickness: depth }],
    boundaries: [support, tied, farField(far, diffusivity)],
  };
}
