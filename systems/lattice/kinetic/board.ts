import { kernelFunctions, loadKernel, Records } from '../../../engine/parallel/kernels.js';
import { ThreadedKernel } from '../../../engine/parallel/threaded-kernel.js';
import type { Random } from '../../../engine/random/random.js';
import { exponentialLayers } from '../../../engine/random/ziggurat.js';
import { hashOf } from '../../../engine/storage/packing.js';
import type { SharedMemory } from '../../../engine/world/memory.js';
import { type Channel, channelsOf } from '../channels.js';
import { contactCode } from '../energies.js';
import { type MoveSet, moveSetOf, Partners } from '../methods/move-set.js';
import type { LatticeModel } from '../model.js';
import type { Rule } from '../rules.js';
import { DomainRecord, type SavedDomain } from './domain.js';
import { BORDER_SHIFT, CLASS_SHIFT, Domain, Job, NO_CLASS, SIGNATURE_MASK } from './layout.js';
import { type Menus, planMenus } from './menus.js';
import { KernelTables } from './tables.js';

/** A hop into a species that holds less of the lattice than this would nearly always be blocked. */
const SCARCE = 0.2;

const KERNEL = 'systems/lattice/kinetic';

interface Filing {
  /** A hash of the rules and energies that the sites were filed under. */
  readonly rules: string;
  readonly scarce: readonly number[];
  readonly idleSince?: number;
}

export interface SavedBoard extends Filing {
  readonly domains: readonly SavedDomain[];
}

/** The lattice as the kinetic kernel keeps it: a signature for each site, and the sites filed by class in their domains. */
export class Board {
  readonly job: Records;
  readonly kernel: ThreadedKernel;
  readonly domains: DomainRecord[];
  /** The largest bound on one site's total rate. */
  fastestRate = 0;
  private readonly sites: Int32Array;
  private readonly tables: KernelTables;
  private readonly copier: { publish(job: number, column: number, sites: number): void };
  private channels: Channel[] = [];
  private moves: MoveSet[] = [];
  private rules = '';
  private filing?: Filing;
  /** What the tables hold. */
  private written?: { key: string; menus: Menus };
  /** The version of the world's sites that the board holds. */
  private version?: number;

  /** @param rowStarts The first row, or layer, of each domain. */
  constructor(
    private readonly model: LatticeModel,
    memory: SharedMemory,
    private readonly random: Random,
    rowStarts: readonly number[],
    threads: number,
  ) {
    const { geometry } = model;
    const [rows] = geometry.shape;
    const sitesPerRow = geometry.sites / rows;
    const records = Records.allocate(memory, rowStarts.length * Domain.Words);
    const domainOfRow = memory.allocate('uint32', rows);
    this.sites = memory.allocate('int32', 2 * geometry.sites);
    this.domains = rowStarts.map((first, index) => {
      const end = rowStarts[index + 1] ?? rows;
      const domain = new DomainRecord(records, index * Domain.Words, first * sitesPerRow, end * sitesPerRow, memory);
      domainOfRow.fill(domain.address, first, end);
      return domain;
    });

    this.job = Records.allocate(memory, Job.Words);
    const { words } = this.job;
    words[Job.Sites] = this.sites.byteOffset;
    words[Job.Steps] = geometry.steps.length;
    words[Job.Borders] = memory.store('int32', borderTable(model)).byteOffset;
    words[Job.Layers] = memory.store('float64', exponentialLayers()).byteOffset;
    words.set([records.addressOf(0), domainOfRow.byteOffset, sitesPerRow], Job.Domains);
    this.tables = new KernelTables(this.job, memory);
    this.copier = kernelFunctions(KERNEL, memory);
    this.kernel = new ThreadedKernel(loadKernel(KERNEL), memory, threads);
  }

  get events(): number {
    return this.domains.reduce((sum, domain) => sum + domain.events, 0);
  }

  get idleSince(): number | undefined {
    return this.filing?.idleSince;
  }

  configure(rules: readonly Rule[]): void {
    this.channels = rules.flatMap((rule) => channelsOf(rule, this.model));
    this.moves = rules.map((rule) => moveSetOf(rule, this.model));
    // Checkpoints hold this hash, so it is of plain values in a fixed order, and not of how the code lays them out.
    const { beta, contact, site } = this.model.energies;
    const rates = this.channels.map(({ before, after, rate, form, drive, way, prefactor }) => [
      [before, after, rate, form, drive, way],
      [prefactor.values, prefactor.first, prefactor.second],
    ]);
    this.rules = hashOf([beta, contact, site, rates]);
  }

  /**
   * Starts a batch. If the rules have changed, or another system has written to the sites, it files them all afresh,
   * with new seeds, and returns true.
   */
  open(): boolean {
    const { model, random } = this;
    const stale = !this.isCurrent;
    this.job.words[Job.Logging] = Number(model.journal.wanted);
    if (stale) {
      const scarce = [...model.species.names.keys()].filter(
        (species) => model.census().sites[species] < SCARCE * model.geometry.sites,
      );
      this.prepare({ rules: this.rules, scarce });
      for (const domain of this.domains) {
        domain.load(
          {
            clock: Int32Array.from({ length: Domain.Events }, (_, word) => (word < Domain.Drawn ? random.bits() : 0)),
            lists: this.listsFor(domain),
          },
          this.sites,
        );
      }
    }
    // The scheduler will count this batch as one write.
    this.version = model.version + 1;
    return stale;
  }

  /** Copies the species back to the world. */
  publish(): void {
    const { species } = this.model.site;
    this.copier.publish(this.job.addressOf(0), species.byteOffset, species.length);
  }

  /** Null events go on for ever when every move is blocked. This looks for that, and notes the time if it is so. */
  checkForJam(time: number): void {
    this.publish();
    if (this.filing && !new Partners(this.model).anyPossible(this.moves))
      this.filing = { ...this.filing, idleSince: time };
  }

  save(): SavedBoard | null {
    return this.filing && this.isCurrent
      ? { ...this.filing, domains: this.domains.map((domain) => domain.save()) }
      : null;
  }

  restore(saved: SavedBoard | null): void {
    this.filing = undefined;
    if (saved?.rules !== this.rules) return;
    const { domains, ...filing } = saved;
    this.prepare(filing);
    for (const [index, domain] of this.domains.entries()) domain.load(domains[index], this.sites);
    this.version = this.model.version;
  }

  private get isCurrent(): boolean {
    return this.filing?.rules === this.rules && this.version === this.model.version;
  }

  /** Writes the tables, and each site's signature. */
  private prepare(filing: Filing): void {
    const key = `${filing.rules} ${filing.scarce}`;
    if (this.written?.key !== key) {
      this.written = { key, menus: planMenus(this.model, this.channels, filing.scarce) };
      this.tables.write(this.written.menus, this.model.energies);
    }
    this.fastestRate = this.written.menus.classRates[0] ?? 0;
    this.filing = filing;
    this.sign(this.written.menus);
  }

  private sign({ signatures: { weights } }: Menus): void {
    const {
      geometry,
      site: { species },
    } = this.model;
    const neighbours = new Int32Array(geometry.steps.length);
    for (let site = 0; site < species.length; site++) {
      let bits = species[site] | (geometry.borderOf(site) << BORDER_SHIFT);
      geometry.neighbours(site, neighbours);
      for (let step = 0; step < neighbours.length; step++) bits += weights[contactCode(neighbours[step], species)];
      this.sites[2 * site] = bits | (this.tables.classOf[bits & SIGNATURE_MASK] << CLASS_SHIFT);
    }
  }

  /** Each class's sites, in order. */
  private listsFor({ firstSite, endSite }: DomainRecord): Int32Array[] {
    const classOf = (site: number): number => this.sites[2 * site] >>> CLASS_SHIFT;
    const counts = new Int32Array(NO_CLASS + 1);
    for (let site = firstSite; site < endSite; site++) counts[classOf(site)]++;
    const lists = Array.from(counts.subarray(0, this.job.words[Job.Classes]), (count) => new Int32Array(count));
    for (let site = endSite - 1; site >= firstSite; site--) {
      const group = classOf(site);
      if (group !== NO_CLASS) lists[group][--counts[group]] = site;
    }
    return lists;
  }
}

function borderTable({ geometry, site: { species } }: LatticeModel): Int32Array {
  const table = new Int32Array(64 * 16);
  for (const site of geometry.borderSites()) {
    for (const [step, neighbour] of geometry.neighbours(site).entries()) {
      if (neighbour >= 0) table[16 * geometry.borderOf(site) + step] = neighbour - site;
      else table[16 * geometry.borderOf(site) + 8 + step] = contactCode(neighbour, species);
    }
  }
  return table;
}
