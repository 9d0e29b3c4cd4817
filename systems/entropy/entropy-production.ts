import { kernelFunctions } from '../../engine/parallel/kernels.js';
import type { Outputs, Sample, System } from '../../engine/schedule/system.js';
import type { SharedMemory } from '../../engine/world/memory.js';
import { camelCase } from '../observables/names.js';
import type { Events, Journal, Listener, Pathway } from '../reactions/journal.js';
import { entropyOf, Sum } from './layout.js';

interface Kernel {
  account(events: number, words: number, sums: number, drives: number, undirected: number, beta: number): void;
}

export const ENTROPY_DESCRIPTION = 'Entropy production, in all and by pathway; heat and chemical work.';

export interface Accounts {
  /** The time of the last sample; null before the first. */
  since: number | null;
  /** Since the last sample. */
  sums: Float64Array;
  /** From the first sample to the last. Entropy is NaN once a rule without a reverse has been on. */
  totals: { entropyProduction: number; heat: number; chemicalWork: number };
}

/** Keeps the accounts of a journal's events, in any space. */
export class EntropyProduction implements System, Listener {
  readonly outputs: Outputs;
  private readonly names: string[];
  private readonly directedNames: string[];
  /** By pathway. */
  private readonly undirected: Uint8Array;
  private readonly kernel: Kernel;
  private accounts: Accounts;

  constructor(
    private readonly journal: Journal,
    private readonly beta: () => number,
    memory: SharedMemory,
  ) {
    this.kernel = kernelFunctions('systems/entropy', memory);
    const { pathways, listeners } = journal;
    listeners.push(this);
    this.names = [...new Set(pathways.map(({ name }) => name))];
    this.accounts = {
      since: null,
      sums: memory.allocate('float64', 2 * pathways.length * Sum.Count),
      totals: { entropyProduction: 0, heat: 0, chemicalWork: 0 },
    };
    this.undirected = memory.store(
      'uint8',
      pathways.map(({ kind }) => Number(kind === 'undirected')),
    );
    this.directedNames = this.names.filter((name) => this.any(name, 'directed') || this.any(name, 'one-way'));
    const byPathway = [
      ...this.names.map((name) => [
        camelCase(name, 'EntropyProductionRate'),
        { description: `Entropy production rate of ${name}`, unit: 'k_B/time' },
      ]),
      ...this.directedNames.map((name) => [
        camelCase(name, 'NetRate'),
        { description: `Events of ${name} as written, less their reverses`, unit: '1/time' },
      ]),
    ];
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

  hear(events: Events): void {
    const tables = [this.accounts.sums, this.journal.drives, this.undirected].map((table) => table.byteOffset);
    this.kernel.account(events.addressOf(0), events.end, tables[0], tables[1], tables[2], this.beta());
  }

  /** The sum of ΔE over the events since the last sample. */
  get energyChange(): number {
    return this.sumOf(Sum.Work) - this.sumOf(Sum.Heat);
  }

  /** Enters a change of energy that an undriven pathway has made without writing events. */
  enter(pathway: number, energyChange: number): void {
    const sums = this.accounts.sums.subarray(2 * pathway * Sum.Count);
    sums[Sum.Heat] -= energyChange;
    sums[Sum.Entropy] += entropyOf(energyChange, 0, this.beta());
  }

  observe(sample: Sample): void {
    const { accounts } = this;
    const { totals } = accounts;
    const elapsed = sample.time - (accounts.since ?? sample.time);
    const irreversible = this.journal.irreversible || this.sumOf(Sum.Events, ({ kind }) => kind === 'one-way') > 0;
    const entropy = irreversible ? Number.NaN : this.sumOf(Sum.Entropy);
    totals.entropyProduction += entropy;
    totals.heat += this.sumOf(Sum.Heat);
    totals.chemicalWork += this.sumOf(Sum.Work);
    sample.record({ entropyProductionRate: entropy / elapsed, ...totals });
    for (const name of this.names) {
      const produced = this.any(name, 'one-way')
        ? Number.NaN
        : this.sumOf(Sum.Entropy, (pathway) => pathway.name === name);
      sample.record({ [camelCase(name, 'EntropyProductionRate')]: produced / elapsed });
    }
    for (const name of this.directedNames) {
      const net = this.sumOf(Sum.Events, (pathway) => pathway.name === name && pathway.kind !== 'undirected', -1);
      sample.record({ [camelCase(name, 'NetRate')]: net / elapsed });
    }
    accounts.sums.fill(0);
    accounts.since = sample.time;
  }

  save(): Accounts {
    return this.accounts;
  }

  restore(accounts: Accounts): void {
    this.accounts.sums.set(accounts.sums);
    this.accounts = { ...accounts, sums: this.accounts.sums };
  }

  private any(name: string, kind: Pathway['kind']): boolean {
    return this.journal.pathways.some((pathway) => pathway.name === name && pathway.kind === kind);
  }

  private sumOf(sum: Sum, chosen = (_: Pathway) => true, reverseSign = 1): number {
    const { sums } = this.accounts;
    const both = (pathway: number): number =>
      sums[2 * pathway * Sum.Count + sum] + reverseSign * sums[(2 * pathway + 1) * Sum.Count + sum];
    return this.journal.pathways.reduce((total, pathway, index) => total + (chosen(pathway) ? both(index) : 0), 0);
  }
}
