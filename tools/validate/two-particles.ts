import { defineSystem } from '../../engine/schedule/system.js';
import { lengthOf } from '../../engine/space/geometry.js';
import { particles } from '../../systems/particles/particles.js';
import { averageOf, type Check, type Comparison } from './check.js';

const SIDE = 5;
const DEPTH = 2;
const CUTOFF = 2.5;
/** The pairs share one box, and none feels another. */
const PAIRS = 16;
const EDGES = [0, 1.05, 1.15, 1.3, 1.6, 2, CUTOFF];
const BINS = EDGES.slice(1).map((high, bin) => ({ name: `bin${bin}`, low: EDGES[bin], high }));

const separations = defineSystem({
  name: 'separations',
  role: 'observer',
  description: 'The share of the pairs in each bin of distance.',
  create(context) {
    const model = context.model(particles);
    const byBin = <Item>(itemOf: (bin: (typeof BINS)[0]) => Item): Record<string, Item> =>
      Object.fromEntries(BINS.map((bin) => [bin.name, itemOf(bin)]));
    return {
      outputs: { values: byBin(() => ({ description: 'Share of the pairs' })) },
      observe(sample) {
        const place = (species: number) => model.positionOf(model.particle.species.indexOf(species));
        const distances = Array.from({ length: PAIRS }, (_, pair) =>
          lengthOf(model.box.separation(place(2 * pair), place(2 * pair + 1))),
        );
        sample.record(
          byBin(({ low, high }) => distances.filter((distance) => distance >= low && distance < high).length / PAIRS),
        );
      },
    };
  },
});

/** ∫ 4πr² e^(−U) dr, by the midpoint rule. */
function weightOf(low: number, high: number): number {
  const unshifted = (distance: number): number => 4 * DEPTH * (distance ** -12 - distance ** -6);
  const width = (high - low) / 2000;
  let sum = 0;
  for (let distance = low + width / 2; distance < high; distance += width) {
    sum += 4 * Math.PI * distance ** 2 * Math.exp(unshifted(CUTOFF) - unshifted(distance)) * width;
  }
  return sum;
}

function scenarioOf(mover: object, timeStep: number, until: number): Record<string, unknown> {
  const names = Array.from({ length: PAIRS }, (_, pair) => [`A${pair}`, `B${pair}`]);
  const each = (keys: string[], value: unknown): object => Object.fromEntries(keys.map((key) => [key, value]));
  return {
    parameters: { relax: until / 50 },
    space: { box: SIDE },
    species: each(names.flat(), {}),
    pairs: each(
      names.map((pair) => pair.join('-')),
      { potential: 'lennard-jones', epsilon: DEPTH },
    ),
    timeStep,
    initial: [{ random: { counts: each(names.flat(), 1) } }],
    systems: [mover],
    observe: [{ separations: { every: until / 2000 } }],
    until,
  };
}

export const twoParticleChecks: readonly Check[] = [
  { name: 'brownian', scenario: scenarioOf({ brownian: {} }, 2e-4, 200) },
  { name: 'metropolis', scenario: scenarioOf({ metropolis: { maxMove: 1.5 } }, 1, 40_000) },
].map(({ name, scenario }) => ({
  title: `two particles, moved by ${name}`,
  scale: 'quick',
  async measure(laboratory) {
    const run = await laboratory.run(scenario, { systems: [separations] });
    const total = weightOf(0, CUTOFF) + SIDE ** 3 - (4 / 3) * Math.PI * CUTOFF ** 3;
    return BINS.map(
      (bin): Comparison => ({
        check: `two particles from ${bin.low} to ${bin.high} apart, ${name}`,
        provenance: 'exact',
        reference: weightOf(bin.low, bin.high) / total,
        ...averageOf(run, bin.name),
      }),
    );
  },
}));
