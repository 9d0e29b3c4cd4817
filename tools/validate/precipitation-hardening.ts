import { variantOf } from '../library/built-ins.js';
import {
  beyond,
  type Check,
  exact,
  inTurn,
  lastOf,
  near,
  paper,
  prototype,
  STANDARD_ERRORS,
  twin,
  within,
} from './check.js';

const NAME = 'precipitation-hardening';
const POINT = { grains: 0, uncertainty: 0 };
const RIGID = { ...POINT, form: 'rigid' };
/** Bishop and Hill's mean of the least sum of slips, over all orientations. */
const TAYLOR_FACTOR = 3.067;

export const hardeningChecks: readonly Check[] = [
  {
    title: 'the parts of the strength, and their trends',
    scale: 'quick',
    async measure(laboratory) {
      const sets: Record<string, number>[] = [
        {},
        { volumeFraction: 0.01 },
        { volumeFraction: 0.02 },
        { radius: 3.5e-9 },
        { radius: 5e-9 },
        { strainRate: 100 },
      ];
      const runs = await inTurn(sets, (set) => lastOf(laboratory, NAME, { ...RIGID, ...set }));
      const [base] = runs;
      const leastStep = (name: string): number =>
        Math.min(...[4, 3, 0, 1].map((nth, place) => runs[[3, 0, 1, 2][place]](name) / runs[nth](name)));
      return [
        ...[1.49253, 2.27685].map((ratio, nth) =>
          exact(
            `τ_p at f = ${0.01 * (nth + 1)} over that at 0.005`,
            runs[nth + 1]('precipitateStrength') / base('precipitateStrength'),
            near(ratio, 1e-5),
          ),
        ),
        ...[
          [0, 1.78, 53.081],
          [3, 3.5, 35.675],
          [4, 5, 28.178],
        ].map(([nth, radius, value]) =>
          exact(`τ_p at ${radius} nm`, runs[nth]('precipitateStrength'), near(value, 0.002)),
        ),
        exact('τ_ss', base('soluteStrength'), near(27.706, 0.002)),
        exact('τ* at 0.001/s', base('thermalStrength'), near(8.178, 0.002)),
        exact('τ* at 100/s', runs[5]('thermalStrength'), near(14.22, 0.002)),
        ...['stress', 'edgeDensity'].map((name) =>
          paper(`least rise of ${name} with more or finer precipitates`, leastStep(name), beyond('above', 1)),
        ),
        paper(
          'rise of the first stress with the rate',
          runs[5]('initialStress') / base('initialStress'),
          beyond('above', 1),
        ),
        ...[228, 292, 394, 186, 167, 243].map((value, nth) =>
          prototype(`first stress with ${JSON.stringify(sets[nth])}`, runs[nth]('initialStress'), near(value, 1)),
        ),
      ];
    },
  },
  {
    title: 'the material point',
    scale: 'quick',
    async measure(laboratory) {
      const [rigid, bare, elastic] = await inTurn(
        [RIGID, { ...RIGID, loopEfficiency: 0 }, POINT],
        async (set) => (await laboratory.run(NAME, { set })).series,
      );
      return [
        ...[
          [0, 228.2],
          [0.02, 566.2],
          [0.05, 762.6],
          [0.1, 970.4],
        ].map(([strain, value]) =>
          prototype(`rigid: stress at ${strain}`, rigid.at('stress', strain), within(0.003, value)),
        ),
        prototype('rigid: edges at the end', rigid.last('edgeDensity'), within(0.003, 8.599e14)),
        prototype('rigid: screws at the end', rigid.last('screwDensity'), within(0.003, 7.472e14)),
        prototype('rigid: stress at the end, with no loops', bare.last('stress'), within(0.003, 281)),
        ...[
          [0.02, 497.8],
          [0.05, 706.5],
          [0.1, 923.5],
        ].map(([strain, value]) =>
          prototype(`elastic: stress at ${strain}`, elastic.at('stress', strain), within(0.005, value)),
        ),
      ];
    },
  },
  {
    title: 'the polycrystal',
    scale: 'quick',
    async measure(laboratory) {
      const aligned = variantOf(NAME, { tables: { cube: [[0, 0, 0]] } });
      const errors = await inTurn([2e-4, 1e-4], async (strainStep) => {
        const last = await lastOf(laboratory, aligned, { uncertainty: 0, orientations: 'cube', strainStep });
        return last('polycrystalStress') / last('stress') - 1;
      });
      // With no hardening, and obstacles that hardly count, each grain takes the least slip that it can.
      const ideal = { uncertainty: 0, grains: 1000, taylor: 0, obstacleStrength: 1, strainStep: 0.002, interval: 0.02 };
      const last = await lastOf(laboratory, NAME, ideal, 0.02);
      const resistance = last('soluteStrength') + last('precipitateStrength') + last('thermalStrength');
      return [
        twin('a grain along [001] beside the material point', errors[1], near(0, 0.002)),
        exact('the order of that in the step', Math.log2(errors[0] / errors[1]), near(1, 0.2)),
        exact(
          "Taylor's factor of 1,000 random grains",
          last('polycrystalStress') / resistance,
          near(TAYLOR_FACTOR, (STANDARD_ERRORS * last('stressSpread')) / resistance / Math.sqrt(1000)),
        ),
      ];
    },
  },
];
