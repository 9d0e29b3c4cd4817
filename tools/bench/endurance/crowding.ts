import { availableParallelism } from 'node:os';
import { type Figure, runRipen } from '../contenders.js';

const RUNS = [
  'blume-capel --set size=2048 --until 3000',
  'driven-slab --set method=kinetic-parallel --set length=1000 --set breadth=500 --until 20',
  'lj-droplet --until 2',
  'ternary-cahn-hilliard --set cells=512 --until 10',
];

/** Four times as many threads as cores. */
export function crowdingRound(scratch: string): Figure[] {
  const cores = availableParallelism();
  return RUNS.map((run) => {
    const [fitting, crowded] = [cores, 4 * cores].map(
      (threads) => runRipen(scratch, `${run} --threads ${threads}`).rate,
    );
    return { name: `${run.split(' ')[0]}: speed on ${4 * cores} threads / on ${cores}`, value: crowded / fitting };
  });
}
