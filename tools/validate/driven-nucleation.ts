import { findScenario } from '../library/built-ins.js';
import { type Check, STANDARD_ERRORS } from './check.js';

/** Too thin a vapour to condense, so that one long direct run reaches the target again and again. */
const SET = { size: 24, density: 0.06, mobility: 10, target: 5, interval: 0.25, passes: 8, arrivals: 200 };
const DIRECT_TIME = 20_000;

/** Arrivals at the target from the basin, and the samples in which the basin was the last of the two to be visited. */
function transitionsIn(sizes: readonly number[], target: number): { arrivals: number; waiting: number } {
  const basin = sizes.toSorted((a, b) => a - b)[sizes.length >> 1];
  let [arrivals, waiting, fromBasin] = [0, 0, false];
  for (const size of sizes) {
    if (fromBasin) waiting++;
    if (fromBasin && size >= target) arrivals++;
    fromBasin = size <= basin || (fromBasin && size < target);
  }
  return { arrivals, waiting };
}

export const drivenNucleationChecks: readonly Check[] = [
  {
    title: 'forward flux beside a direct run',
    scale: 'quick',
    async measure(laboratory) {
      const scenario = findScenario('driven-nucleation').content as { systems: unknown[] };
      const plain = {
        ...scenario,
        systems: scenario.systems.slice(0, -1),
        observe: [{ 'largest-droplet': { every: SET.interval } }],
        trajectory: false,
      };
      const { series } = await laboratory.run(plain, { set: SET, until: DIRECT_TIME });
      const { arrivals, waiting } = transitionsIn([...series.of('largestDroplet').values()], SET.target);
      const reference = arrivals / (waiting * SET.interval * SET.size ** 2);
      const { mean, error } = (await laboratory.run('driven-nucleation', { set: SET })).averages.nucleationRate;
      const tolerance = STANDARD_ERRORS * Math.hypot(Number(error), reference / Math.sqrt(arrivals));
      return [
        { check: `rate of reaching ${SET.target} molecules`, provenance: 'twin', reference, measured: mean, tolerance },
      ];
    },
  },
];
