import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { type Figure, measureRipen } from '../contenders.js';

/** A scenario at its usual size; the flags that make it ten times that; and its end. */
const JOBS: [usual: string, tenfold: string, until: number][] = [
  ['blume-capel', '--set size=[1280,2048]', 20_000],
  ['driven-slab --set relax=0', '--set breadth=500', 1000],
  ['lj-droplet --set relax=0', '--set particles=80000', 0.8],
  ['kac-mixture', '--set cells=[320,512] --set size=[100,160]', 2],
];

function costsOf(scratch: string, run: string, until: number): [string, ReturnType<typeof measureRipen>][] {
  const commands = [
    `run ${run} --until ${until / 2} --threads 1 --out job`,
    `resume job --until ${until} --threads 1`,
    `replay job --from ${until / 2} --threads 1`,
    'export job --format vtk',
    'report job',
  ];
  try {
    return commands.map((command) => [command.split(' ')[0], measureRipen(scratch, command)]);
  } finally {
    rmSync(join(scratch, 'job'), { recursive: true, force: true });
  }
}

/** Each command's whole process, at ten times the size over the usual. */
export function scaleRound(scratch: string): Figure[] {
  return JOBS.flatMap(([usual, tenfold, until]) => {
    const [small, large] = [usual, `${usual} ${tenfold}`].map((run) => costsOf(scratch, run, until));
    return small.flatMap(([command, cost], nth) =>
      (['seconds', 'peakBytes'] as const).map((measure) => ({
        name: `${usual.split(' ')[0]}: ${command}, ${measure === 'seconds' ? 'time' : 'memory'}`,
        value: large[nth][1][measure] / cost[measure],
        atMost: 10,
      })),
    );
  });
}
