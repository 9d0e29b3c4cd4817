import { type Figure, runBaseline, runRipen } from './contenders.js';

const TEMPERATURE = 0.1;
const SAMPLES = 40_000;

/** One round of the benchmarks of the scalar field. The baseline's burn-in is not timed, so Ripen has none. */
export function fieldRound(scratch: string): Figure[] {
  const { plain, native } = runBaseline(scratch, 'langer', 'samplesPerSecond', [TEMPERATURE, SAMPLES]);
  const set = `--set temperature=${TEMPERATURE} --set samples=${SAMPLES} --set burnIn=0`;
  const [one, two] = [1, 2].map((threads) => runRipen(scratch, `langer-nucleation ${set} --threads ${threads}`).rate);
  return [
    { name: 'langer.c at -O3, samples/s', value: plain },
    { name: 'langer-nucleation, one thread, samples/s', value: one },
    { name: 'one thread / C at -O3', value: one / plain, atLeast: 1 },
    { name: 'one thread / C with -march=native', value: one / native },
    { name: 'langer-nucleation, two threads / one', value: two / one },
  ];
}
