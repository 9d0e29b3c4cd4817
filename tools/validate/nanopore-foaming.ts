import { dielectricConstant } from '../../systems/growth/foaming/foaming.js';
import { beyond, type Check, exact, inTurn, near, paper, prototype, within } from './check.js';

const NAME = 'nanopore-foaming';

export const foamingChecks: readonly Check[] = [
  {
    title: 'a sealed cell',
    scale: 'quick',
    async measure(laboratory) {
      const { series } = await laboratory.run(NAME, { set: { sealed: true } });
      return [
        ...Object.entries({ radius: 1.7728e-9, porosity: 0.4432, glassTemperature: 355.7 }).map(([name, value]) =>
          exact(`${name} at the end`, series.last(name), within(0.001, value)),
        ),
        exact('the elastic jump', series.at('relativeRadius', 1e-12) - 1, within(0.02, 0.00197)),
        exact('error in the gas', series.last('gasError'), near(0, 1e-9)),
        ...[
          [1e-4, 1.16],
          [0.01, 1.333],
          [1, 1.495],
          [100, 1.649],
        ].map(([time, value]) => prototype(`R/R₀ at ${time} s`, series.at('relativeRadius', time), near(value, 0.005))),
        paper(
          'the dielectric constant that its radius of 1.10 nm gives',
          dielectricConstant(1.1 ** 3 / (7 + 1.1 ** 3), 2.7),
          within(0.02, 2.09),
        ),
      ];
    },
  },
  {
    title: 'open films',
    scale: 'slow',
    async measure(laboratory) {
      const [thin, thick] = await inTurn(
        [1e-6, 1e-5],
        async (filmThickness) => (await laboratory.run(NAME, { set: { filmThickness } })).series,
      );
      const peak = Math.max(...thin.of('relativeRadius').values());
      return [
        paper('1 µm: the peak of R/R₀', peak, near(1.002, 0.0002)),
        paper('1 µm: R/R₀ afterwards', thin.last('relativeRadius'), beyond('below', peak)),
        prototype('1 µm: when the shell vitrifies', thin.last('vitrificationTime'), within(0.15, 0.0042)),
        prototype('10 µm: when the shell vitrifies', thick.last('vitrificationTime'), within(0.15, 0.42)),
        prototype('10 µm: R/R₀ at 1 s', thick.last('relativeRadius'), near(0.9992, 0.0003)),
      ];
    },
  },
];
