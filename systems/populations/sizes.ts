import { InputError } from '../../engine/errors.js';
import { binOf } from '../../engine/numerics/log-histogram.js';
import { sumOf } from '../../engine/numerics/vectors.js';
import { defineSystem, type System } from '../../engine/schedule/system.js';
import type { Population } from '../../engine/world/population.js';
import { quantity } from '../readings.js';

const BINS_PER_DECADE = 20;

/** Entities that each stand for a `count` of particles of one `size`: cohorts, families or grains. */
export interface Sizes {
  readonly population: Population;
  readonly sizeUnit: string;
  readonly countUnit?: string;
  /** A particle's matter goes as this power of its size. */
  readonly power: number;
}

/** Σ count × size^power, for each of these powers. */
export function momentsOf(
  { component: { size, count } }: Population,
  entities: ArrayLike<number>,
  powers: number,
): number[] {
  const sums = Array<number>(powers + 1).fill(0);
  for (let nth = 0; nth < entities.length; nth++) {
    const entity = entities[nth];
    for (let power = 0, term = count[entity]; power <= powers; power++, term *= size[entity]) sums[power] += term;
  }
  return sums;
}

export const sizeDistribution = defineSystem({
  name: 'size-distribution',
  role: 'observer',
  description: 'The sizes of the first population among the systems, in logarithmic bins as those of droplets are.',
  create(context) {
    const sizes = context.others.map(({ system }) => (system as System & { sizes?: Sizes }).sizes).find(Boolean);
    if (!sizes) throw new InputError('None of the systems has a population. Remove it.');
    const { population, sizeUnit, countUnit, power } = sizes;
    const columns = {
      size: quantity('Mean size in the bin', sizeUnit, { log: true, binsPerDecade: BINS_PER_DECADE }),
      count: quantity('Particles in the bin', countUnit, { whenEmpty: 0 }),
      massShare: quantity('Their share of all the matter', undefined, { whenEmpty: 0 }),
      distribution: quantity('Particles per unit of size', `${countUnit ?? '1'} per ${sizeUnit}`, {
        log: true,
        whenEmpty: 0,
      }),
    };
    return {
      outputs: { tables: { 'size-distribution': columns } },
      observe(sample) {
        const { size, count } = population.component;
        const bins = new Map<number, number[]>();
        for (const entity of population.entities().filter((own) => size[own] > 0 && count[own] > 0)) {
          const bin = binOf(size[entity], BINS_PER_DECADE);
          if (!bins.get(bin)?.push(entity)) bins.set(bin, [entity]);
        }
        const rows = [...bins]
          .sort(([a], [b]) => a - b)
          .map(([bin, entities]) => ({ bin, moments: momentsOf(population, entities, power) }));
        const matter = sumOf(rows.map(({ moments }) => moments[power]));
        for (const { bin, moments } of rows) {
          const width = 10 ** ((bin + 1) / BINS_PER_DECADE) - 10 ** (bin / BINS_PER_DECADE);
          sample.addRow('size-distribution', [
            moments[1] / moments[0],
            moments[0],
            moments[power] / matter,
            moments[0] / width,
          ]);
        }
      },
    };
  },
});
