import { z } from 'zod';
import { InputError } from '../../../engine/errors.js';
import { eigenpairsOf, matrixOf } from '../../../engine/numerics/dense.js';
import { sumOf } from '../../../engine/numerics/vectors.js';
import { inUnit } from '../../../engine/scenario/options.js';
import { listOption, toList } from '../../lists.js';
import { mixtureCoexistence, pureCoexistence } from './coexistence.js';
import { FlatInterface } from './interface.js';
import { PcSaft } from './pc-saft.js';

const MOST_COMPONENTS = 12;
const positive = z.number().positive();
const byPair = listOption(z.number().max(1)).default(0);

export const fluidOptions = z.object({
  segments: listOption(z.number().min(1)).describe('m of each component.'),
  diameters: listOption(positive, 'Å').describe('σ of each.'),
  wellDepths: listOption(positive, 'K').describe('ε/k_B of each.'),
  influences: listOption(positive, 'J m⁵/mol²').describe('v of each.'),
  corrections: byPair.describe('kᵢⱼ for the pairs 12, 13, …, 23, …, or one number for all.'),
  influenceCorrections: byPair.describe('βᵢⱼ, in the same way.'),
  temperature: inUnit('K', positive),
  pressure: inUnit('Pa', z.number().nonnegative())
    .default(0)
    .describe('For a mixture. A pure fluid is at its vapour pressure.'),
  feed: z.array(positive).default([]).describe('The overall amount of each component. Three or more need it.'),
});

export function readInterface(options: z.output<typeof fluidOptions>): FlatInterface {
  const count = [options.segments].flat().length;
  if (count > MOST_COMPONENTS)
    throw new InputError(`There may be at most ${MOST_COMPONENTS} components.`, ['segments']);
  const [segments, diameters, wellDepths, influences] = (
    ['segments', 'diameters', 'wellDepths', 'influences'] as const
  ).map((key) => toList([options[key]].flat(), count, key, 'component'));
  const pairs = (key: 'corrections' | 'influenceCorrections'): number[][] => {
    const values = toList(options[key], (count * (count - 1)) / 2, key, 'pair');
    return matrixOf(count, (row, column) => {
      const [low, high] = [Math.min(row, column), Math.max(row, column)];
      return low === high ? 0 : values[low * count - (low * (low + 1)) / 2 + high - low - 1];
    });
  };
  const components = segments.map((own, nth) => ({
    segments: own,
    diameter: diameters[nth],
    wellDepth: wellDepths[nth],
  }));
  const fluid = new PcSaft(components, pairs('corrections'), options.temperature);
  const shares = pairs('influenceCorrections').map((row) => row.map((correction) => 1 - correction));
  if (eigenpairsOf(shares)[0].value < -1e-12)
    throw new InputError(
      'With these, some gradients would lower the energy without bound. Use values from 0 to 1 that are more alike.',
      ['influenceCorrections'],
    );
  const influence = matrixOf(
    count,
    (row, column) => shares[row][column] * Math.sqrt(influences[row] * influences[column]),
  );
  if (count === 1) return new FlatInterface(fluid, pureCoexistence(fluid), influence);
  if (options.pressure === 0) throw new InputError('A mixture needs one above 0.', ['pressure']);
  const amounts = count > 2 || options.feed.length > 0 ? toList(options.feed, count, 'feed', 'component') : undefined;
  return new FlatInterface(
    fluid,
    mixtureCoexistence(
      fluid,
      options.pressure,
      amounts?.map((amount) => amount / sumOf(amounts)),
    ),
    influence,
  );
}
