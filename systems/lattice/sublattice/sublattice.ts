import type { Random } from '../../../engine/random/random.js';
import type { Effort } from '../../../engine/schedule/system.js';
import type { SharedMemory } from '../../../engine/world/memory.js';
import { inWholeSweeps, type Method } from '../methods/method.js';
import { Sequential } from '../methods/sequential.js';
import type { LatticeModel } from '../model.js';
import { type EvaporationRule, type Rule, shareOfSweep } from '../rules.js';
import { KernelJob } from './job.js';
import { Evaporation, PassKind, STRIPS, TABLED_SPECIES } from './layout.js';
import { obstacleToSlicing } from './odds.js';
import { PassReporter } from './pass-reporter.js';
import { type MovePattern, Patterns } from './patterns.js';
import { ThresholdTables } from './thresholds.js';

/** About how many sites are visited between two looks at the deadline. */
const SITES_BETWEEN_CLOCK_READINGS = 2 ** 21;
/** Passes that are queued together share their trip through the cache. */
const FEWEST_SWEEPS_AT_ONCE = 3;

/**
 * Metropolis moves, many at once. A pass draws a pattern and an origin at random, and attempts a move at each of the
 * pattern's anchors. Those moves do not interact, so they can share vectors and threads. Each pass obeys detailed
 * balance, and so does their random sequence.
 */
export class Sublattice implements Method {
  /** By its number of strips. Each is made when it is first needed. */
  private readonly kernels = new Map<number, { job: KernelJob; patterns: Patterns }>();
  private job!: KernelJob;
  private obstacle?: string;
  /** For the reactions. */
  private readonly between: Sequential;
  private readonly evaporationRecords: Float64Array[] = [];
  private reporter?: PassReporter;
  private moves: { pattern: MovePattern; pathway: number }[] = [];
  /** The mean number of passes in a sweep, for each of `moves`. */
  private passRates: number[] = [];
  private evaporations: { address: number; pathway: number }[] = [];
  private reacts = false;
  private attempts = 0;

  constructor(
    private readonly model: LatticeModel,
    private readonly memory: SharedMemory,
    private readonly random: Random,
    private readonly threads?: number,
  ) {
    this.between = new Sequential(model, random);
  }

  configure(rules: readonly Rule[]): void {
    const { geometry, energies } = this.model;
    const onlySwaps = rules.some(({ kind }) => kind === 'swap') && rules.every(({ kind }) => kind !== 'flip');
    this.obstacle = onlySwaps ? obstacleToSlicing(this.model) : undefined;
    const { job, patterns } = this.kernelFor(onlySwaps && !this.obstacle ? STRIPS : 1);
    this.job = job;
    const moves = rules
      .filter((rule) => rule.kind === 'swap' || rule.kind === 'flip')
      .flatMap((rule) => patterns.of(rule).map(([pattern, rate]) => ({ pattern, rate, pathway: rule.pathway })));
    this.moves = moves;
    this.passRates = moves.map(({ pattern, rate }) => (rate * geometry.sites) / job.attemptsOf(pattern));
    this.evaporations = rules
      .filter((rule) => rule.kind === 'evaporation')
      .map((rule, index) => ({ address: this.storeEvaporation(rule, index), pathway: rule.pathway }));
    const reactions = rules.filter(({ kind }) => kind === 'reaction');
    this.between.configure(reactions);
    this.reacts = reactions.length > 0;
    this.job.setEnergies(energies);
    for (const { pattern } of moves) pattern.thresholds.fill(energies);
  }

  advance(from: number, to: number, deadline: number): number {
    if (this.moves.length + this.evaporations.length === 0 && !this.reacts) return to;
    return inWholeSweeps(from, to, (first, end) => {
      if (!this.reacts) return this.runPasses(first, end, deadline);
      let sweep = first;
      do {
        sweep = this.runPasses(sweep, sweep + 1, deadline);
        this.between.sweepBetween();
      } while (sweep < end && performance.now() < deadline);
      return sweep;
    });
  }

  effort(): Effort {
    const reactions = this.reacts ? '; reactions one at a time, between sweeps' : '';
    const work = this.attempts + this.between.effort().work;
    return { work, unit: 'attempts', path: `sublattice: ${this.path()}${reactions}`, threads: this.job.kernel.threads };
  }

  close(): void {
    for (const { job } of this.kernels.values()) job.kernel.close();
  }

  private kernelFor(strips: number): { job: KernelJob; patterns: Patterns } {
    const { model, memory, kernels } = this;
    const job = kernels.get(strips)?.job ?? new KernelJob(model, strips, memory, this.random, this.threads);
    const kernel = kernels.get(strips) ?? { job, patterns: new Patterns(model, job, memory) };
    kernels.set(strips, kernel);
    return kernel;
  }

  private runPasses(from: number, to: number, deadline: number): number {
    const { job, model } = this;
    const passesPerSweep = this.passRates.reduce((sum, rate) => sum + rate, 0);
    const sites = Math.max(model.geometry.sites, 1024);
    const sweepsAtOnce = Math.max(FEWEST_SWEEPS_AT_ONCE, Math.ceil(SITES_BETWEEN_CLOCK_READINGS / sites));
    if (model.journal.wanted) this.reporter ??= new PassReporter(model);
    this.reporter?.catchUp();
    let sweep = from;
    job.queueCopy(PassKind.Pack);
    do {
      for (const end = Math.min(to, sweep + sweepsAtOnce); sweep < end; sweep++)
        this.queueSweep(shareOfSweep(passesPerSweep, sweep));
      if (sweep === to) break;
      job.flush();
    } while (performance.now() < deadline);
    job.queueCopy(PassKind.Unpack);
    job.flush();
    return sweep;
  }

  private queueSweep(passes: number): void {
    for (let pass = 0; pass < passes; pass++) {
      const { pattern, pathway } = this.moves[this.random.weighted(this.passRates)];
      this.job.queueMoves(pattern);
      this.attempts += this.job.attemptsOf(pattern);
      this.report(pathway, pattern.direction);
    }
    for (const { address, pathway } of this.evaporations) {
      this.job.queueEvaporation(address);
      this.report(pathway);
    }
  }

  /** If anyone listens, carries out the queued pass at once and reports it. */
  private report(pathway: number, direction?: number): void {
    if (!this.reporter) return;
    this.job.queueCopy(PassKind.Unpack);
    this.job.flush();
    this.reporter.report(pathway, direction);
  }

  /** Returns the address of the rule's record. */
  private storeEvaporation({ species, rate, shares }: EvaporationRule, index: number): number {
    this.evaporationRecords[index] ??= this.memory.allocate('float64', Evaporation.CumulativeShares + shares.length);
    const record = this.evaporationRecords[index];
    record[Evaporation.Species] = species;
    record[Evaporation.Rate] = rate;
    const last = shares.findLastIndex((share) => share > 0);
    for (let successor = 0, sum = 0; successor <= last; successor++) {
      sum += shares[successor];
      record[Evaporation.CumulativeShares + successor] = successor === last ? 1 : sum;
    }
    return record.byteOffset;
  }

  private path(): string {
    const { species, geometry } = this.model;
    if (this.job.strips > 1) return 'SIMD, sliced into bits';
    if (this.moves.every(({ pattern: { thresholds } }) => thresholds instanceof ThresholdTables && thresholds.isShort))
      return `SIMD, with thresholds in a register${this.obstacle ? `, since slicing into bits needs ${this.obstacle}` : ''}`;
    if (species.count > TABLED_SPECIES) {
      return `one move at a time wherever a species after the first ${TABLED_SPECIES} is near, since SIMD tables hold no more`;
    }
    const reason = geometry.walled.includes(true)
      ? 'there are walls, beside which moves are decided one at a time'
      : 'these species and energies give too many different ones for a register';
    return `SIMD, with thresholds in memory (slower), because ${reason}`;
  }
}
