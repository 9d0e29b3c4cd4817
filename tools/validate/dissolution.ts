import { beyond, type Check, exact, inTurn, lastOf, near, paper, prototype, within } from './check.js';

const NAME = 'dissolution';
const LUMPED = { filmThickness: 0 };
const UNIT_RATES = { ...LUMPED, solubility: 1, transferCoefficient: 1, areaPerVolume: 1 };

export const dissolutionChecks: readonly Check[] = [
  {
    title: 'dipyridamole',
    scale: 'quick',
    async measure(laboratory) {
      const starts = await inTurn(
        [
          [0.78, 0.99],
          [0.78, 0.065],
          [0.47, 0.99],
          [0.47, 0.065],
        ],
        (pair) => lastOf(laboratory, NAME, { ...LUMPED, initialFlux: pair[0], loading: pair[1] }, 0),
      );
      const { series } = await laboratory.run(NAME, { set: LUMPED });
      const overshoot = {
        saturationTime: 1.124075,
        peakTime: 4.024117,
        peakConcentration: 7.676103,
        excessArea: 30.98337,
      };
      return [
        paper('k₂ at the low loading', starts[1]('transferRate'), near(0.057, 0.001)),
        paper('X₀ at J₀ = 0.47', starts[2]('interfaceConcentration'), beyond('below', 5.3)),
        paper('X₀ at J₀ = 0.78', starts[0]('interfaceConcentration'), beyond('above', 5.3)),
        ...[
          [2, 5.275],
          [0, 8.755],
        ].map(([nth, value]) =>
          prototype('the same, as a number', starts[nth]('interfaceConcentration'), near(value, 0.001)),
        ),
        ...starts.map((last, nth) =>
          paper(`whether combination ${nth + 1} overshoots`, last('overshoots'), near(Number(nth === 0), 0)),
        ),
        ...Object.entries({ 1: 4.947615, 10: 6.826602, 60: 5.314613 }).map(([time, value]) =>
          prototype(`B at ${time} min`, series.at('concentration', Number(time)), within(1e-5, value)),
        ),
        ...Object.entries(overshoot).map(([name, value]) => prototype(name, series.last(name), within(1e-5, value))),
      ];
    },
  },
  {
    title: 'limits',
    scale: 'quick',
    async measure(laboratory) {
      const [saturated, instant, equal] = await inTurn(
        [
          [1, 0.3],
          [2, 1e14],
          [2, 1],
        ],
        ([initialFlux, precipitationRate]) =>
          lastOf(laboratory, NAME, { ...UNIT_RATES, initialFlux, precipitationRate }, 2),
      );
      const expected = { saturationTime: 1, peakTime: 2, peakConcentration: 1 + Math.exp(-2), excessArea: 0 };
      const acid = await lastOf(
        laboratory,
        NAME,
        { ...UNIT_RATES, acid: true, initialFlux: 1, areaPerVolume: 0.2 },
        10,
      );
      return [
        exact('Noyes and Whitney, with X₀ = C_s', saturated('closedForm'), near(-Math.expm1(-2), 1e-12)),
        exact('the same, with a very large k_p', instant('closedForm'), near(-Math.expm1(-2), 1e-12)),
        ...Object.entries(expected).map(([name, value]) =>
          exact(`equal rates: ${name}`, equal(name), near(value, 1e-10)),
        ),
        exact('equal rates: the stepped solution', equal('concentration'), near(1 + Math.exp(-2), 1e-7)),
        prototype('an acid: k₄', acid('transferRate'), within(1e-5, 0.1515327)),
        prototype('an acid: k₃', (acid('transferRate') * acid('plateau')) / (1 + 10 ** 1.5), within(1e-5, 0.0521108)),
        prototype('an acid: all that is dissolved at 10 min', acid('concentration'), within(1e-5, 8.753546)),
        prototype('an acid: its plateau', acid('plateau'), within(1e-5, 11.218703)),
      ];
    },
  },
  {
    title: 'the film in full',
    scale: 'quick',
    async measure(laboratory) {
      const gaps = await inTurn([2e-3, 1e-3], async (filmThickness) => {
        const last = await lastOf(laboratory, NAME, { filmThickness }, 1);
        return last('filmConcentration') / last('closedForm') - 1;
      });
      return [exact('the order in h at which it tends to the closed form', Math.log2(gaps[0] / gaps[1]), near(1, 0.2))];
    },
  },
];
