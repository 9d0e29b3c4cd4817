import { sumOf } from '../../engine/numerics/vectors.js';
import { GAS_CONSTANT } from '../../systems/constants.js';
import { type CrystallizerOptions, fragmentSizes } from '../../systems/populations/crystallizer/kinetics.js';
import { beyond, type Check, driftOf, exact, inTurn, lastOf, near, order, paper, prototype, within } from './check.js';
import { optionsOf } from './laboratory.js';

const NAME = 'batch-crystallizer';

/** By run: T₀ in °C, the cooling in K/h, w₀, M₀, the seeds' range in µm, and the final w that was measured. */
const RUNS = {
  A: [42, 7, 0.155, 0, 300, 355, 0.135],
  B: [56, 14, 0.177, 0, 300, 355, 0.128],
  C: [42, 7, 0.153, 9.93e-4, 300, 355, 0.136],
  D: [56, 14, 0.175, 3.7e-3, 300, 355, 0.131],
  E: [42, 7, 0.153, 1.11e-2, 850, 1000, 0.133],
  F: [42, 7, 0.153, 3.33e-2, 850, 1000, 0.131],
};

function settingsOf([start, cooling, concentration, seedMass, smallest, largest]: readonly number[]): Record<
  string,
  number | string
> {
  return {
    startTemperature: `${start} °C`,
    coolingRate: `${cooling} K/h`,
    concentration,
    seedMass,
    smallestSeed: `${smallest} µm`,
    largestSeed: `${largest} µm`,
  };
}

export const crystallizerChecks: readonly Check[] = [
  {
    title: "the paper's six runs",
    scale: 'quick',
    async measure(laboratory) {
      const runs = await inTurn(Object.values(RUNS), (run) => lastOf(laboratory, NAME, settingsOf(run)));
      const [a, , , , e, f] = runs;
      const seeded = await lastOf(laboratory, NAME, { ...settingsOf(RUNS.D), nucleationRate: 0, attritionRate: 0 });
      return [
        ...Object.entries(RUNS).map(([name, run], nth) =>
          paper(`run ${name}: final concentration`, runs[nth]('concentration'), near(run[6], 0.005)),
        ),
        paper('run F: greatest σ', f('peakSupersaturation'), beyond('below', 0.06)),
        paper('run E: L₄₃', e('weightMeanSize'), within(0.1, 1240e-6)),
        paper('run F: L₄₃', f('weightMeanSize'), within(0.1, 1140e-6)),
        prototype('run A: final concentration', a('concentration'), near(0.13083, 0.0002)),
        prototype('run A: greatest σ', a('peakSupersaturation'), near(0.0916, 0.001)),
        prototype('run A: its time, in min', a('peakTime') / 60, near(55, 2)),
        prototype('run A: L₄₃', a('weightMeanSize'), within(0.03, 590e-6)),
        prototype('run D with growth alone: final concentration', seeded('concentration'), near(0.13447, 0.0002)),
        prototype('run D with growth alone: L₄₃', seeded('weightMeanSize'), within(0.01, 762e-6)),
      ];
    },
  },
  {
    title: 'dispersion, attrition and the order',
    scale: 'quick',
    async measure(laboratory) {
      const options = optionsOf<CrystallizerOptions>(NAME);
      const seeds = { ...options.seeds, largest: options.seeds.smallest };
      const held = {
        ...options,
        seeds,
        temperature: 300,
        heldSupersaturation: 0.08,
        nuclei: { ...options.nuclei, rate: 0 },
        fragments: { ...options.fragments, rate: 0 },
      };
      const spreading = await lastOf(
        laboratory,
        { systems: [{ crystallizer: held }], observe: ['readings'], until: 3600 },
        {},
      );
      const growth = 3600 * 110 * 0.08 ** 2 * Math.exp(-40400 / (GAS_CONSTANT * 300));
      const worn = await laboratory.run(NAME, { set: { growthConstant: 0, nucleationRate: 0, attritionRate: 1e14 } });
      const bins = fragmentSizes(options.fragments);
      const ends = await inTurn([20, 10, 5], async (timeStep) =>
        (
          await lastOf(laboratory, NAME, { ...settingsOf(RUNS.F), nucleationRate: 0, attritionRate: 0, timeStep }, 1200)
        )('concentration'),
      );
      return [
        exact('mean growth at a fixed σ', spreading('meanSize') - seeds.smallest, within(0.01, growth)),
        exact('its standard deviation', spreading('sizeSpread'), within(0.01, growth / Math.sqrt(47))),
        exact("the sum of the fragments' shares", sumOf(bins.map(([, share]) => share)), near(1, 1e-12)),
        exact(
          'their mean volume',
          sumOf(bins.map(([size, share]) => 0.6 * share * size ** 3)),
          within(0.001, 7.975e-16),
        ),
        exact('attrition alone: relative drift of the mass', driftOf(worn, 'crystalMass') / 9.93e-4, near(0, 1e-11)),
        exact(
          'attrition alone: the share that is chipped off',
          worn.series.last('finesFraction'),
          beyond('above', 0.001),
        ),
        order('time', ends, 2),
      ];
    },
  },
];
