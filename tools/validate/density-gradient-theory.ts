import { beyond, type Check, exact, greatestRiseOf, inTurn, near, order, paper, prototype, within } from './check.js';

const NAME = 'density-gradient-theory';

/** m, σ, ε and v in 1e-20 J m⁵/mol²; the temperature at which v was fitted; and the tension there, measured and from our prototype. */
const FLUIDS: Record<string, number[]> = {
  methane: [1, 3.7039, 150.03, 1.995, 104.5, 14.36, 14.587],
  propane: [2.002, 3.6184, 208.11, 10.46, 332.92, 3.09, 3.085],
  pentane: [2.6896, 3.7729, 231.2, 24.779, 249.34, 20.42, 20.108],
  hexane: [3.0576, 3.7983, 236.77, 35.575, 244.81, 23.66, 23.46],
  toluene: [2.8149, 3.7169, 285.69, 32.152, 332.15, 23.88, 23.859],
};

function componentsOf(...names: string[]): Record<string, number[]> {
  const column = (nth: number): number[] => names.map((name) => FLUIDS[name][nth]);
  return {
    segments: column(0),
    diameters: column(1),
    wellDepths: column(2),
    influences: column(3).map((influence) => 1e-20 * influence),
  };
}

export const densityGradientChecks: readonly Check[] = [
  {
    title: 'hexane',
    scale: 'quick',
    async measure(laboratory) {
      const runs = await inTurn([8, 12, 20], (width) => laboratory.run(NAME, { set: { width } }));
      const tensions = runs.map(({ series }) => series.last('surfaceTension'));
      const { series } = runs[1];
      const refined = await inTurn([0.16, 0.08, 0.04], async (spacing) =>
        (await laboratory.run(NAME, { set: { width: 8, spacing } })).series.last('surfaceTension'),
      );
      return [
        ...[12.3557, 12.3562, 12.358].map((tension, nth) =>
          paper(`σ in ${[8, 12, 20][nth]} nm`, tensions[nth], within(0.015, tension)),
        ),
        paper('its relative spread over those', Math.max(...tensions) / Math.min(...tensions) - 1, near(0, 5e-4)),
        prototype('vapour density', series.last('vapourDensity1'), within(1e-4, 50.0392)),
        prototype('liquid density', series.last('liquidDensity1'), within(1e-4, 6957.08)),
        prototype('pressure', series.last('pressure'), within(1e-4, 139328)),
        prototype('σ by quadrature', series.last('quadratureTension'), near(12.2316, 0.005)),
        prototype('width', series.last('width'), near(1.012, 0.01)),
        exact('σ of the profile beside the quadrature', tensions[1], within(5e-4, series.last('quadratureTension'))),
        exact(
          'greatest rise of the grand potential in a step',
          greatestRiseOf(runs[1], 'grandPotential'),
          beyond('below', 0),
        ),
        order('space', refined, 2),
      ];
    },
  },
  {
    title: 'five pure fluids',
    scale: 'quick',
    async measure(laboratory) {
      const results = await inTurn(Object.entries(FLUIDS), async ([name, [, , , , temperature, measured, ours]]) => {
        const tension = (
          await laboratory.run(NAME, { set: { ...componentsOf(name), temperature }, until: 0 })
        ).series.last('quadratureTension');
        return [
          paper(`${name}: σ beside the measured one`, tension, within(0.02, measured)),
          prototype(`${name}: σ`, tension, within(0.001, ours)),
        ];
      });
      return results.flat();
    },
  },
  {
    title: 'methane and propane',
    scale: 'quick',
    async measure(laboratory) {
      const { series } = await laboratory.run(NAME, {
        set: { ...componentsOf('methane', 'propane'), temperature: 303.15 },
      });
      const densities = {
        vapourDensity1: 2375.18,
        vapourDensity2: 1046.31,
        liquidDensity1: 3386.94,
        liquidDensity2: 7808.68,
      };
      return [
        ...Object.entries(densities).map(([name, density]) =>
          prototype(name, series.last(name), within(2e-4, density)),
        ),
        prototype('σ of the mixture', series.last('surfaceTension'), near(1.639, 0.005)),
        prototype("methane's peak", series.last('peakDensity1'), near(3636, 5)),
      ];
    },
  },
];
