import { beyond, type Check, exact, inTurn, lastOf, near, paper, prototype, within } from './check.js';

const NAME = 'crystal-film-diffusion';
const PLAIN = { crossDiffusion: false };
const BOTH = { bothCrystallise: true, solvation1: 0, duration: 60 };

/** A time; and x₁ and x₂ at the top and the film's thickness in µm then. */
const COURSE = [
  [5, 0.028503, 0.043202, 142.23],
  [20, 0.023706, 0.046673, 134.79],
  [50, 0.019719, 0.049244, 129.93],
];

export const crystalFilmChecks: readonly Check[] = [
  {
    title: 'mass fractions as mole fractions',
    scale: 'quick',
    async measure(laboratory) {
      const [both, one] = await inTurn([0.15, (0.89 * 0.179) / 0.838], (massFraction2) =>
        lastOf(laboratory, NAME, { massFraction1: 0.11, massFraction2 }, 0),
      );
      return [
        paper('x₁* of case B', both('top1'), near(0.0179, 5e-5)),
        paper('x₂* of case B', both('top2'), near(0.0327, 5e-5)),
        paper('x₁* of case A', one('top1'), near(0.0187, 5e-5)),
      ];
    },
  },
  {
    title: 'case A',
    scale: 'quick',
    async measure(laboratory) {
      const { series } = await laboratory.run(NAME, { set: { ...PLAIN, duration: 400, interval: 1 } });
      return [
        exact('thickness at the end, in µm', 1e6 * series.last('filmThickness'), near(128.758, 0.01)),
        exact('x₂ at the end', series.last('top2'), near(0.049879, 2e-6)),
        exact('error in the solutes', series.last('soluteError'), near(0, 1e-10)),
        ...COURSE.flatMap(([time, first, second, thickness]) => [
          prototype(`x₁ at ${time} s`, series.at('top1', time), near(first, 2e-5)),
          prototype(`x₂ at ${time} s`, series.at('top2', time), near(second, 2e-5)),
          prototype(`thickness at ${time} s`, 1e6 * series.at('filmThickness', time), near(thickness, 0.05)),
        ]),
        ...[
          [10, 6.09e-6],
          [50, 5.78e-6],
        ].map(([time, value]) =>
          prototype(`k_g at ${time} s`, series.at('transferCoefficient', time), within(0.02, value)),
        ),
      ];
    },
  },
  {
    title: "the paper's variants, and the start of growth",
    scale: 'slow',
    async measure(laboratory) {
      const [crossed, plain] = await inTurn(
        [true, false],
        async (crossDiffusion) => (await laboratory.run(NAME, { set: { ...BOTH, crossDiffusion } })).series,
      );
      const shiftOf = (name: string): number =>
        Math.max(...[...crossed.of(name)].map(([time, value]) => value - plain.at(name, time)));
      const solvent = (await laboratory.run(NAME, { set: { ...PLAIN, diffusivity1: 1e-9 }, until: 1 })).series
        .lastRows('profile')
        .map(({ x3 }) => x3);
      const early = await lastOf(
        laboratory,
        NAME,
        { ...PLAIN, slope11: 0, slope22: 0, diffusivity3: 3e-10, attachment1: 10 },
        1,
      );
      return [
        ...['top1', 'top2'].map((name) =>
          paper(`case B: what cross-diffusion adds to ${name}`, shiftOf(name), near(0.001, 0.0003)),
        ),
        paper('a fast solute 1: x₃ at the crystal', solvent[0], beyond('below', 0.92826)),
        paper('its peak in the film', Math.max(...solvent), near(0.931, 0.001)),
        exact('growth in 1 s with a constant D, in µm', 1e6 * early('grownThickness'), within(0.005, 3.048)),
      ];
    },
  },
];
