import { defineSystem, type Outputs, type Sample, type System } from '../../engine/schedule/system.js';
import type { Events, Listener } from '../lattice/journal.js';
import { Logged } from '../lattice/journal-layout.js';
import { lattice } from '../lattice/lattice.js';
import type { LatticeModel } from '../lattice/model.js';
import { camelCase } from '../observables/names.js';

/** Entropy given to the bath by one event, in k_B: ln(forward rate / reverse rate) on its own pathway. */
export function entropyOf(energyChange: number, drive: number, beta: number): number {
  return beta * (drive - energyChange);
}

/** What is added up for each direction of each pathway. */
enum Sum {
  Events,
  Heat,
  Work,
  Entropy,
  Count,
}

interface Accounts {
  /** The time of the last sample; null before the first. */
  since: number | null;
  /** Since the last sample. */
  sums: Float64Array;
  /** From the first sample to the last. Entropy is NaN once a rule without a reverse has been on. */
  totals: { entropyProduction: number; heat: number; chemicalWork: number };
}

class EntropyProduction implements System, Listener {
  readonly outputs: Outputs;
  private readonly names: string[];
  private accounts: Accounts;

  constructor(private readonly model: LatticeModel) {
    const { pathways, listeners } = model.journal;
    listeners.push(this);
    this.names = [...new Set(pathways.map(({ name }) => name))];
    this.accounts = {
      since: null,
      sums: new Float64Array(2 * pathways.length * Sum.Count),
      totals: { entropyProduction: 0, heat: 0, chemicalWork: 0 },
    };
    const byPathway = this.names.flatMap((name) => [
      [
        camelCase(name, 'EntropyProductionRate'),
        { description: `Entropy production rate of ${name}`, unit: 'k_B/time' },
      ],
      [
        camelCase(name, 'NetRate'),
        { description: `Events of ${name} as written, less their reverses`, unit: '1/time' },
      ],
    ]);
    this.outputs = {
      values: {
        entropyProductionRate: { description: 'Entropy given to the bath, since the last sample', unit: 'k_B/time' },
        entropyProduction: {
          description: 'Entropy given to the bath, since the first sample',
          unit: 'k_B',
          cumulative: true,
        },
        heat: { description: 'Heat given to the bath, since the first sample', unit: 'energy', cumulative: true },
        chemicalWork: { description: 'Work of the drives, since the first sample', unit: 'energy', cumulative: true },
        ...Object.fromEntries(byPathway),
      },
    };
  }

  get listening(): boolean {
    return this.accounts.since !== null;
  }

  hear({ words, energies, end }: Events): void {
    const { sums } = this.accounts;
    const { drives } = this.model.journal;
    const { beta } = this.model.energies;
    for (let event = 0; event < end; event += Logged.Words) {
      const way = words[event + Logged.Way];
      const at = way * Sum.Count;
      sums[at + Sum.Events]++;
      sums[at + Sum.Heat] += drives[way] - energies[event >> 1];
      sums[at + Sum.Work] += drives[way];
      sums[at + Sum.Entropy] += entropyOf(energies[event >> 1], drives[way], beta);
    }
  }

  observe(sample: Sample): void {
    const { accounts } = this;
    const { totals } = accounts;
    const elapsed = sample.time - (accounts.since ?? sample.time);
    const irreversible = this.model.journal.irreversible || this.sumOf(Sum.Events, ({ oneWay }) => oneWay) > 0;
    const entropy = irreversible ? Number.NaN : this.sumOf(Sum.Entropy);
    totals.entropyProduction += entropy;
    totals.heat += this.sumOf(Sum.Heat);
    totals.chemicalWork += this.sumOf(Sum.Work);
    sample.record({ entropyProductionRate: entropy / elapsed, ...totals });
    for (const name of this.names) {
      const named = (pathway: { name: string }): boolean => pathway.name === name;
      const oneWay = this.model.journal.pathways.some((pathway) => named(pathway) && pathway.oneWay);
      sample.record({
        [camelCase(name, 'EntropyProductionRate')]: oneWay ? Number.NaN : this.sumOf(Sum.Entropy, named) / elapsed,
        [camelCase(name, 'NetRate')]: this.sumOf(Sum.Events, named, -1) / elapsed,
      });
    }
    accounts.sums.fill(0);
    accounts.since = sample.time;
  }

  save(): Accounts {
    return this.accounts;
  }

  restore(accounts: Accounts): void {
    this.accounts = accounts;
  }

  private sumOf(sum: Sum, chosen = (_: { name: string; oneWay: boolean }) => true, reverseSign = 1): number {
    const { sums } = this.accounts;
    const both = (pathway: number): number =>
      sums[2 * pathway * Sum.Count + sum] + reverseSign * sums[(2 * pathway + 1) * Sum.Count + sum];
    return this.model.journal.pathways.reduce(
      (total, pathway, index) => total + (chosen(pathway) ? both(index) : 0),
      0,
    );
  }
}

export const entropyProduction = defineSystem({
  name: 'entropy-production',
  role: 'observer',
  description: 'Entropy production, in all and by pathway; heat and chemical work.',
  create: (context) => new EntropyProduction(context.model(lattice)),
});
