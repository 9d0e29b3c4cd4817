import { Random } from '../../engine/random/random.js';
import { Lattice } from '../../engine/space/lattice.js';
import { LatticeLinker } from '../../systems/droplets/lattice-linker.js';
import { type Figure, runBaseline, runRipen, saveVariant } from './contenders.js';

const TIME = 6000;
/** The slab's own proportions, at 10⁷ sites. */
const HUGE = '--set length=6324 --set breadth=1581 --until 4';

/** Seconds a site to find the clusters of a half-filled square lattice. */
function linkingCost(side: number): number {
  const geometry = new Lattice('square', [side, side, 1]);
  const random = new Random('clusters');
  const labels = Uint8Array.from({ length: geometry.sites }, () => random.bits() & 1);
  const linker = new LatticeLinker(geometry);
  const repeats = Math.ceil(2e7 / geometry.sites);
  linker.link(labels, Uint8Array.of(0, 1));
  const start = performance.now();
  for (let repeat = 0; repeat < repeats; repeat++) linker.link(labels, Uint8Array.of(0, 1));
  return (performance.now() - start) / 1000 / repeats / geometry.sites;
}

/** One round of the benchmarks of kinetic Monte Carlo. Rates are of real events. */
export function kineticRound(scratch: string): Figure[] {
  saveVariant(scratch, 'bare.json', 'driven-slab', { observe: [], trajectory: false });
  const c = runBaseline(scratch, 'driven_slab', 'eventsPerSecond', [1.7337, 2, 100, TIME, 1]).best;
  const usual = runRipen(scratch, `driven-slab --until ${TIME}`);
  const huge = runRipen(scratch, `driven-slab ${HUGE}`).rate;
  const [bare, bareHuge] = [`--until ${TIME}`, HUGE].map((flags) => runRipen(scratch, `bare.json ${flags}`).rate);
  const strips = 'bare.json --set method=kinetic-parallel --set length=2000 --set breadth=500 --until 30';
  const [oneThread, twoThreads] = [1, 2].map((threads) => runRipen(scratch, `${strips} --threads ${threads}`).rate);
  return [
    { name: 'C baseline, driven slab, events/s', value: c },
    { name: 'driven-slab, events/s', value: usual.rate },
    { name: 'driven-slab / C baseline', value: usual.rate / c, atLeast: 4 },
    {
      name: 'the same, with start-up and sampling counted',
      value: (usual.rate * usual.steppingSeconds) / usual.seconds / c,
    },
    { name: 'the same, with no observers', value: bare / c },
    { name: 'cost per event, 10⁷ / 10⁴ sites', value: usual.rate / huge, atMost: 3 },
    { name: 'the same, with no observers', value: bare / bareHuge, atMost: 3 },
    { name: 'kinetic-parallel, 10⁶ sites, one thread, events/s', value: oneThread },
    { name: 'two threads / one', value: twoThreads / oneThread },
    { name: 'cluster detection, cost per site, 10⁷ / 10⁴ sites', value: linkingCost(3162) / linkingCost(100) },
  ];
}
