import { averageOf, type Check, within } from './check.js';

/** Sites that switch on and off by themselves, so that the number that are on is a birth–death chain. */
const CHAIN = { sites: 16, birth: 0.25, death: 1, target: 10, interval: 0.125 };

/** The rate at which the chain, seen once an interval, first reaches its target: the decay rate of what has not yet. */
function exactChainRate({ sites, birth, death, target, interval }: typeof CHAIN): number {
  const mixed = 1 - Math.exp(-(birth + death) * interval);
  const [turnsOn, staysOn] = [(mixed * birth) / (birth + death), 1 - (mixed * death) / (birth + death)];
  const transitions = Array.from({ length: target }, (_, on) => {
    let counts = [1];
    for (let site = 0; site < sites; site++) {
      const [chance, before] = [site < on ? staysOn : turnsOn, counts];
      counts = [...before, 0].map((share, count) => share * (1 - chance) + (before[count - 1] ?? 0) * chance);
    }
    return counts;
  });
  let [shares, lost] = [transitions[0], 0];
  for (let step = 0; step < 500; step++) {
    const before = shares;
    shares = before.map((_, to) =>
      transitions.reduce((sum, row, from) => sum + (before[from] * row[to]) / (1 - lost), 0),
    );
    lost = shares.slice(target).reduce((sum, share) => sum + share);
  }
  return -Math.log1p(-lost) / interval;
}

export const isingNucleationChecks: readonly Check[] = [
  {
    title: 'a birth–death chain',
    scale: 'quick',
    async measure(laboratory) {
      const { sites, birth, death, target, interval } = CHAIN;
      const run = await laboratory.run({
        space: { lattice: 'square', size: [sites, 1] },
        species: { off: {}, on: { energy: Math.log(death / birth) } },
        method: 'kinetic',
        systems: [
          { reaction: { rule: 'off <-> on', rate: birth, form: 'forward' } },
          {
            'forward-flux': {
              observable: 'onFraction',
              target: target / sites,
              interval,
              relaxation: 5,
              arrivals: 200,
            },
          },
        ],
        observe: ['fractions', { 'nucleation-rate': { volume: 1 } }],
        until: 11,
      });
      return [
        {
          check: 'rate of a birth–death chain',
          provenance: 'exact',
          reference: exactChainRate(CHAIN),
          ...averageOf(run, 'nucleationRate'),
        },
      ];
    },
  },
  {
    title: 'the rate at a field of 0.12',
    scale: 'quick',
    async measure(laboratory) {
      const { series } = await laboratory.run('ising-nucleation');
      return [
        {
          check: 'rate at a field of 0.12',
          provenance: 'prototype',
          measured: series.last('nucleationRate'),
          ...within(0.25, 1.15e-7),
        },
      ];
    },
  },
  {
    title: 'the rate at a field of 0.05',
    scale: 'paper',
    async measure(laboratory) {
      const { averages } = await laboratory.runKept('ising-nucleation-weak', 'ising-nucleation', { field: 0.05 }, 31);
      const { mean, error } = averages.nucleationRate;
      const below = { provenance: 'twin', tolerance: 0, side: 'below' } as const;
      return [
        { check: 'rate at a field of 0.05', reference: 1e-12, measured: mean, ...below },
        { check: 'its relative error', reference: 0.2, measured: Number(error) / mean, ...below },
      ];
    },
  },
];
