import { besselJ } from '../../engine/numerics/bessel.js';
import { gaussRule } from '../../engine/numerics/quadrature.js';
import { sumOf } from '../../engine/numerics/vectors.js';
import { variantOf } from '../library/built-ins.js';
import {
  beyond,
  type Check,
  driftOf,
  exact,
  greatestRiseOf,
  inTurn,
  type Laboratory,
  near,
  order,
  within,
} from './check.js';

const NAME = 'kac-mixture';
const SMALL = { size: 10, cells: 32 };

/** Ĵ(k) of the default kernel in the plane, from its Hankel transform. */
function kernelAt(wavenumber: number): number {
  const weighed = (k: number): number =>
    sumOf(gaussRule(0, 1, 40).map(([r, weight]) => weight * r * Math.exp(-1 / (1 - r * r)) * besselJ(0, k * r)));
  return weighed(wavenumber) / weighed(0);
}

/** The height of a wave in m over its first, after so long. */
async function gainOf(
  laboratory: Laboratory,
  amplitude: number,
  cells: number,
  timeStep: number,
  duration: number,
): Promise<number> {
  const wave = `${amplitude} * cos(pi * x / 2)`;
  const initial = [{ mixture: { fractions: { minus: `0.3 - ${wave}`, plus: `0.3 + ${wave}` } } }];
  const scenario = variantOf(NAME, { initial, observe: ['extremes'], sample: { every: duration } });
  const { series } = await laboratory.run(scenario, { set: { size: 4, cells, timeStep, duration } });
  return (series.last('plusMax') - series.last('minusMin')) / (2 * amplitude);
}

export const kacChecks: readonly Check[] = [
  {
    title: 'conservation, bounds and the free energy',
    scale: 'quick',
    async measure(laboratory) {
      const scenario = variantOf(NAME, { observe: ['readings', 'fractions', 'extremes'], sample: { every: 0.01 } });
      const [closed, drying] = await inTurn([0, 1], (evaporation) =>
        laboratory.run(scenario, { set: { ...SMALL, evaporation, duration: 4, plusShare: evaporation ? 0.5 : 0.4 } }),
      );
      const least = Math.min(
        ...[closed, drying].flatMap(({ series }) =>
          ['minus', 'solvent', 'plus'].flatMap((name) => [...series.of(`${name}Min`).values()]),
        ),
      );
      return [
        exact(
          'drift of the mean of m',
          Math.max(driftOf(closed, 'magnetization'), driftOf(drying, 'magnetization')),
          near(0, 1e-13),
        ),
        exact('greatest rise of F in a step', greatestRiseOf(closed, 'freeEnergy'), beyond('below', 0)),
        exact('least of φ − m, φ + m and 1 − φ', least, beyond('above', 0)),
        exact('solvent at αt = 4', drying.series.last('solventFraction'), within(1e-12, 0.4 * Math.exp(-4))),
      ];
    },
  },
  {
    title: 'the growth of a wave, and the order',
    scale: 'quick',
    async measure(laboratory) {
      const k = Math.PI / 2;
      const rate = Math.log(await gainOf(laboratory, 1e-7, 64, 2e-4, 0.05)) / 0.05;
      return [
        exact('growth rate of a small wave', rate, within(0.003, -k * k * (1 - 2 * 4 * 0.6 * kernelAt(k)))),
        order('time', await inTurn([0.004, 0.002, 0.001], (step) => gainOf(laboratory, 0.1, 16, step, 0.1)), 1),
        order('space', await inTurn([32, 64, 128], (cells) => gainOf(laboratory, 0.1, cells, 1e-4, 0.01)), 2),
      ];
    },
  },
];
