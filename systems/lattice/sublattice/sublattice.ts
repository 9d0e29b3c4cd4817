import type { Random } from '../../../engine/random/random.js';
import type { Effort } from '../../../engine/schedule/system.js';
import type { SharedMemory } from '../../../engine/world/memory.js';
import type { Method } from '../methods/method.js';
import type { LatticeModel } from '../model.js';
import { type EvaporationRule, type Rule, shareOfSweep } from '../rules.js';
import { KernelJob } from './job.js';
import { ATTEMPT_PROBABILITY, Evaporation, PassKind, TABLED_SPECIES } from './layout.js';
import { type MovePattern, Patterns } from './patterns.js';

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
  private readonly job: KernelJob;
  private readonly patterns: Patterns;
  private readonly evaporationRecords: Float64Array[] = [];
  private moves: MovePattern[] = [];
  /** The mean number of passes in a sweep, for each of `moves`. */
  private passRates: number[] = [];
  private evaporations: number[] = [];
  private attempts = 0;

  constructor(
    private readonly model: LatticeModel,
    private readonly memory: SharedMemory,
    private readonly random: Random,
    threads?: number,
  ) {
    this.job = new KernelJob(model, memory, random, threads);
    this.patterns = new Patterns(model, this.job.copy, memory);
  }

  configure(rules: readonly Rule[]): void {
    const { geometry, energies } = this.model;
    const rates = rules.flatMap((rule) => (rule.kind === 'evaporation' ? [] : this.patterns.of(rule)));
    this.moves = rates.map(([pattern]) => pattern);
    this.passRates = rates.map(
      ([{ anchors }, rate]) => (rate * geometry.sites) / (anchors.count * ATTEMPT_PROBABILITY),
    );
    this.evaporations = rules
      .filter((rule) => rule.kind === 'evaporation')
      .map((rule, index) => this.storeEvaporation(rule, index));
    this.job.setEnergies(energies);
    for (const { thresholds } of this.moves) thresholds.fill(energies);
  }

  advance(from: number, to: number, deadline: number): number {
    const { job } = this;
    if (this.moves.length + this.evaporations.length === 0) return to;
    const passesPerSweep = this.passRates.reduce((sum, rate) => sum + rate, 0);
    const sites = Math.max(this.model.geometry.sites, 1024);
    const sweepsAtOnce = Math.max(FEWEST_SWEEPS_AT_ONCE, Math.ceil(SITES_BETWEEN_CLOCK_READINGS / sites));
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

  effort(): Effort {
    return {
      work: this.attempts,
      unit: 'attempts',
      path: `sublattice: ${this.path()}`,
      threads: this.job.kernel.threads,
    };
  }

  close(): void {
    this.job.kernel.close();
  }

  private queueSweep(passes: number): void {
    for (let pass = 0; pass < passes; pass++) {
      const pattern = this.moves[this.random.weighted(this.passRates)];
      this.job.queueMoves(pattern);
      this.attempts += pattern.anchors.count * ATTEMPT_PROBABILITY;
    }
    for (const record of this.evaporations) this.job.queueEvaporation(record);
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
    if (this.moves.every(({ thresholds }) => thresholds.isShort)) return 'SIMD, with thresholds in a register';
    if (species.count > TABLED_SPECIES) {
      return `one move at a time wherever a species after the first ${TABLED_SPECIES} is near, since SIMD tables hold no more`;
    }
    const reason = geometry.walled.includes(true)
      ? 'there are walls, beside which moves are decided one at a time'
      : 'these species and energies give too many different ones for a register';
    return `SIMD, with thresholds in memory (slower), because ${reason}`;
  }
}
