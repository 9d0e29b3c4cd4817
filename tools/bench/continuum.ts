import { type Figure, runBaseline, runRipen } from './contenders.js';

const SIDE = 512;
const STEPS = 1000;

/** For each solver: the flags of a run on a grid of so many cells a side, and two sides. The cells keep their width. */
const SCALINGS: Record<string, [flags: (side: number) => string, small: number, large: number]> = {
  'ternary-cahn-hilliard': [(side) => `--set cells=${side} --until ${Math.round(1e6 / side ** 2)}`, 128, 1024],
  'kac-mixture': [
    (side) => `--set cells=${side} --set size=${(side * 40) / 128} --until ${side > 128 ? 0.1 : 4}`,
    128,
    1024,
  ],
  interdiffusion: [
    (side) => `--set cells=${side} --set size=${side * 7e-4} --until ${side > 128 ? 3600 : 72000}`,
    128,
    1024,
  ],
  'cahn-hilliard-dynamic-boundary': [
    (side) => `--set cells=${side} --set size=${side / 64} --set interval=1 --until ${side > 64 ? 0.003 : 0.1}`,
    64,
    512,
  ],
};

/** One round of the benchmarks of the solvers on grids. */
export function continuumRound(scratch: string): Figure[] {
  const { plain, native } = runBaseline(scratch, 'cahn_hilliard', 'stepsPerSecond', [SIDE, STEPS]);
  const [one, two] = [1, 2].map(
    (threads) =>
      runRipen(scratch, `ternary-cahn-hilliard --set cells=${SIDE} --until ${STEPS / 100} --threads ${threads}`).rate,
  );
  const scalings = Object.entries(SCALINGS).map(([name, [flags, ...sides]]) => {
    const [small, large] = sides.map(
      (side) => 1 / (runRipen(scratch, `${name} ${flags(side)} --threads 1`).rate * side ** 2 * Math.log(side)),
    );
    return {
      name: `${name}, cost of a step over cells × log cells, ${sides[1]}² / ${sides[0]}²`,
      value: large / small,
      atMost: 1,
    };
  });
  return [
    { name: 'cahn_hilliard.c at -O3, 512², steps/s', value: plain },
    { name: 'ternary-cahn-hilliard, one thread, steps/s', value: one },
    { name: 'one thread / C at -O3', value: one / plain, atLeast: 1 },
    { name: 'two threads / C at -O3', value: two / plain, atLeast: 1.5 },
    { name: 'one thread / C with -march=native', value: one / native },
    ...scalings,
  ];
}
