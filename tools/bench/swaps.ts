import { type Figure, type Peers, runBaseline, runRipen, runSpparks } from './contenders.js';

/** Ripen and the C baseline both run this many sweeps, since each speeds up as the mixture coarsens. */
const SWEEPS = 5000;

/** One round of the benchmarks of swaps and flips. Each ratio is of two measurements taken one after the other. */
export function swapRound(scratch: string, { spparks }: Peers): Figure[] {
  const mixture = (flags: string): ReturnType<typeof runRipen> => runRipen(scratch, `blume-capel ${flags}`);
  const usual = `--until ${SWEEPS} --threads 1`;
  const c = runBaseline(scratch, 'kawasaki', 'attemptsPerSecond', [512, 1.1, 0.4, SWEEPS, 1]).best;
  const plain = mixture(usual).rate;
  const evaporating = mixture(`${usual} --set evaporation=1e-4`).rate;
  const evaporatingFast = mixture(`${usual} --set evaporation=1e-2`).rate;
  const peer = spparks === undefined ? undefined : runSpparks(scratch, spparks);
  const huge = mixture('--set size=8192 --until 30 --threads 1');
  const [oneThread, twoThreads] = [1, 2].map(
    (threads) => mixture(`--set size=2048 --until 2000 --threads ${threads}`).rate,
  );
  const tiny = mixture('--set size=16 --until 30');
  return [
    { name: 'C baseline, 512², attempts/s', value: c },
    { name: 'Ripen, 512², attempts/s', value: plain },
    { name: 'Ripen / C baseline', value: plain / c, atLeast: 50 },
    ...(peer
      ? [
          { name: 'SPPARKS, 512², attempts/s', value: peer },
          { name: 'Ripen / SPPARKS', value: plain / peer },
        ]
      : []),
    { name: 'with evaporation 1e-4 / without', value: evaporating / plain, atLeast: 0.8 },
    { name: 'with evaporation 1e-2 / without', value: evaporatingFast / plain, atLeast: 0.8 },
    { name: 'two threads / one, 2048²', value: twoThreads / oneThread, atLeast: 1.6 },
    { name: 'cost per site, 8192² / 512²', value: plain / huge.rate, atMost: 2 },
    { name: 'peak bytes per site, 8192² above 16²', value: (huge.peakBytes - tiny.peakBytes) / 8192 ** 2, atMost: 4 },
    { name: 'seconds for a whole run of 0 sweeps, 512²', value: mixture('--until 0').seconds, atMost: 0.5 },
    { name: 'odd size 511², attempts/s', value: mixture(`${usual} --set size=511`).rate },
    { name: 'ternary-3d, 64³, attempts/s', value: runRipen(scratch, 'ternary-3d --until 2000 --threads 1').rate },
    {
      name: 'ising flips, 512², attempts/s',
      value: runRipen(scratch, `ising --set size=512 --set interval=100 ${usual}`).rate,
    },
    { name: 'sequential, 512², attempts/s', value: mixture('--until 100 --set method=sequential').rate },
    { name: 'rejection-free, 512², events/s', value: mixture('--until 30 --set method=rejection-free').rate },
  ];
}
