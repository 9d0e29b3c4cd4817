import { type Figure, type Peers, runLammps, runRipen, saveVariant } from './contenders.js';

const LAMMPS_STEPS = 5000;
/** 20,000 steps. */
const TIME = 4;
const HUGE = 800_000;

/** The emulsion as a grown droplet, so that its passive part is the baseline's. */
const GROWN = {
  initial: [{ droplet: { counts: { B: 1600 } } }, { lattice: { counts: { A: 400, C: 6000 }, kind: 'cubic' } }],
};
const AT_ONCE = '--set mixing=0 --set forming=0 --set relax=0 --threads 1';

/** One round of the benchmarks of Brownian dynamics. */
export function particleRound(scratch: string, { lammps }: Peers): Figure[] {
  const [one, two] = [1, 2].map((threads) => ({
    peer: runLammps(scratch, lammps, threads, LAMMPS_STEPS),
    own: runRipen(scratch, `lj-droplet --until ${TIME} --threads ${threads}`),
  }));

  saveVariant(scratch, 'passive.json', 'active-emulsion', { ...GROWN, systems: ['brownian'], observe: [] });
  saveVariant(scratch, 'active.json', 'active-emulsion', GROWN);
  /** Wall time less start-up, so that sampling counts. */
  const secondsOf = (run: string): number =>
    runRipen(scratch, `${run} ${AT_ONCE} --until ${TIME}`).seconds -
    runRipen(scratch, `${run} ${AT_ONCE} --until 0`).seconds;
  const passive = secondsOf('passive.json');
  const [active, oftenActive] = [100, 10].map((steps) => secondsOf(`active.json --set reactionSteps=${steps}`));

  const huge = runRipen(scratch, `lj-droplet --set particles=${HUGE} --until 0.06 --threads 1`);
  return [
    { name: 'LAMMPS, one rank, steps/s', value: one.peer },
    { name: 'lj-droplet, one thread, steps/s', value: one.own.rate },
    { name: 'one thread / one rank', value: one.own.rate / one.peer, atLeast: 3.5 },
    { name: 'LAMMPS, two ranks, steps/s', value: two.peer },
    { name: 'lj-droplet, two threads, steps/s', value: two.own.rate },
    { name: 'two threads / two ranks', value: two.own.rate / two.peer, atLeast: 2 },
    { name: 'time with reactions and all observers / without', value: active / passive, atMost: 1.5 },
    { name: 'the same, reacting every 10 steps', value: oftenActive / passive, atMost: 1.5 },
    { name: 'cost per particle, 800,000 / 8,000', value: (8000 * one.own.rate) / (HUGE * huge.rate), atMost: 2 },
    { name: 'peak bytes per particle at 800,000', value: huge.peakBytes / HUGE, atMost: 1000 },
  ];
}
