import { z } from 'zod';
import { InputError, type KeyPath } from '../../engine/errors.js';
import { addScaled, sumOf } from '../../engine/numerics/vectors.js';
import { functionOption, type GivenFunction, readFunction } from '../../engine/scenario/function.js';
import { defineSystem } from '../../engine/schedule/system.js';
import { AXES } from '../../engine/space/geometry.js';
import { speciesOption } from '../species.js';
import { type GridModel, grid } from './grid.js';

const ofPlace = functionOption(AXES);
const whereOption = {
  where: ofPlace.default(1).describe('A condition on x, y and z. The other cells stay as they are.'),
};
const ROUNDING = 1e-9;

/** By cell. A table has a column for each of the grid's axes, or for only the last. */
function sampled({ geometry }: GridModel, given: GivenFunction, ...key: KeyPath): (cell: number) => number {
  const { at } = readFunction(given, Array.isArray(given) ? AXES.slice(0, geometry.dimensions) : AXES, key);
  return typeof given === 'number' ? () => given : (cell) => at(geometry.positionOf(cell));
}

function cellsWhere(model: GridModel, where: GivenFunction): Int32Array {
  const holds = sampled(model, where, 'where');
  return new Int32Array(model.geometry.cells).map((_, cell) => cell).filter((cell) => holds(cell) !== 0);
}

function refuseNegative(model: GridModel, remedy: string, key: string): void {
  for (const [species, fraction] of model.fractions.entries()) {
    const cell = fraction.findIndex((value) => !(value >= 0));
    if (cell >= 0)
      throw new InputError(
        `It leaves ${model.species.names[species]} at ${fraction[cell].toPrecision(3)} in the cell at ${model.describe(cell)}. ${remedy}`,
        [key],
      );
  }
}

export const mixture = defineSystem({
  name: 'mixture',
  role: 'initial',
  description: 'Gives cells their composition.',
  options: z.object({
    fractions: z
      .record(z.string(), ofPlace)
      .optional()
      .describe('By species. The first that is left out takes the rest.'),
    amounts: z
      .record(z.string(), ofPlace)
      .optional()
      .describe('By species, in any one unit. Each is divided by their sum.'),
    ...whereOption,
  }),
  create(context) {
    const model = context.model(grid);
    const fields = model.mixture();
    const { fractions, amounts, where } = context.options;
    if (!fractions === !amounts) throw new InputError('Give it one of "fractions" and "amounts".');
    const [key, given] = fractions ? ['fractions', fractions] : ['amounts', amounts ?? {}];
    for (const name of Object.keys(given)) model.species.indexOf(name, key, name);
    const sources = model.species.names.map((name) =>
      sampled(model, Object.hasOwn(given, name) ? given[name] : 0, key, name),
    );
    const rest = fractions ? model.species.names.findIndex((name) => !Object.hasOwn(given, name)) : -1;
    return {
      act() {
        for (const cell of cellsWhere(model, where)) {
          const shares = sources.map((source) => source(cell));
          if (rest >= 0 && Math.abs(1 - sumOf(shares)) > 4 * Number.EPSILON) shares[rest] = 1 - sumOf(shares);
          const total = sumOf(shares);
          if (fractions ? Math.abs(total - 1) > ROUNDING : !(total > 0)) {
            throw new InputError(
              `They add up to ${total.toPrecision(6)} at ${model.describe(cell)}. Make that ${fractions ? '1, or call them "amounts"' : 'more than 0'}.`,
              [key],
            );
          }
          for (const [species, share] of shares.entries()) fields[species][cell] = share / total;
        }
        refuseNegative(
          model,
          fractions ? 'Keep each at 0 or more, and their sum at 1 or less.' : 'Keep each at 0 or more.',
          key,
        );
      },
    };
  },
});

export const setFields = defineSystem({
  name: 'set',
  role: 'initial',
  description: 'Gives fields their values.',
  options: z.object({ values: z.record(z.string(), ofPlace).describe('By field.'), ...whereOption }),
  create(context) {
    const model = context.model(grid);
    return {
      act() {
        const cells = cellsWhere(model, context.options.where);
        for (const [name, given] of Object.entries(context.options.values)) {
          const [field, source] = [ownField(model, name, 'values', name), sampled(model, given, 'values', name)];
          for (const cell of cells) field[cell] = source(cell);
        }
      },
    };
  },
});

/** One that can change by itself, as a fraction cannot. */
function ownField(model: GridModel, name: string | undefined, ...key: KeyPath): Float64Array {
  const field = model.field(name, ...key) as Float64Array;
  if (model.fractions.includes(field))
    throw new InputError('It is a species, whose fraction cannot change alone. Use "mixture", or "species".', key);
  return field;
}

export const noise = defineSystem({
  name: 'noise',
  role: 'initial',
  description: 'Adds independent, uniform noise to each cell, less its mean.',
  options: z.object({
    amplitude: z.number().nonnegative().describe('Half its range.'),
    species: speciesOption.optional().describe('Each gets noise of its own. By default, all but the balance.'),
    balance: z.string().optional().describe('The species that makes up the difference. By default, the last.'),
    field: z.string().optional().describe('A field, in place of species. Without species, the default is the first.'),
  }),
  create(context) {
    const model = context.model(grid);
    const { amplitude, species, balance = model.species.names.at(-1) ?? '', field } = context.options;
    const draw = (): Float64Array => {
      const values = new Float64Array(model.geometry.cells).map(() => amplitude * (2 * context.random.uniform() - 1));
      const mean = model.volumes.mean(values);
      return values.map((value) => value - mean);
    };
    if (field !== undefined || model.species.count === 0)
      return { act: () => void addScaled(ownField(model, field, 'field'), 1, draw()) };
    const chosen = model.species.select(species ?? model.species.names, 'species');
    const taker = model.fractions[model.species.indexOf(balance, 'balance')];
    return {
      act() {
        for (const fraction of model.fractions.filter((own, nth) => chosen[nth] && own !== taker)) {
          const values = draw();
          addScaled(fraction, 1, values);
          addScaled(taker, -1, values);
        }
        refuseNegative(model, 'Make it smaller.', 'amplitude');
      },
    };
  },
});
