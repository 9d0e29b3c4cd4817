import { modulo, type Triple } from '../../../engine/space/geometry.js';
import type { SharedMemory } from '../../../engine/world/memory.js';
import { MAX_SPECIES } from '../limits.js';
import type { LatticeModel } from '../model.js';
import type { FlipRule, SwapRule } from '../rules.js';
import { Anchors } from './anchors.js';
import type { KernelJob } from './job.js';
import { Pattern, STENCIL_SLOTS } from './layout.js';
import { SlicedOdds } from './odds.js';
import { type Stencil, stencilOf } from './stencil.js';
import { ThresholdTables } from './thresholds.js';

/** What a pass can do: swap along one direction, or flip within one set of pairs of species. */
export interface MovePattern {
  /** Of its `Pattern` record. */
  readonly address: number;
  readonly anchors: Anchors;
  /** For swaps: its place among the lattice's directions. */
  readonly direction?: number;
  readonly thresholds: ThresholdTables | SlicedOdds;
}

/** A pattern, and the attempts that each site is to anchor with it in a sweep. */
export type PatternRate = readonly [pattern: MovePattern, rate: number];

/** Turns rules into patterns. Each is built once, because the memory that it takes is never given back. */
export class Patterns {
  private readonly patterns = new Map<string, MovePattern | undefined>();
  private readonly tables = new Map<string, MovePattern['thresholds']>();

  constructor(
    private readonly model: LatticeModel,
    private readonly job: KernelJob,
    private readonly memory: SharedMemory,
  ) {}

  of(rule: SwapRule | FlipRule): PatternRate[] {
    const { directions } = this.model.geometry;
    const found =
      rule.kind === 'swap'
        ? directions.map((direction) => this.find(direction, []))
        : pairings(rule.species).map((proposals) => this.find(undefined, proposals));
    const rate = rule.rate / (rule.kind === 'swap' ? directions.length : rule.species.length - 1);
    return found.flatMap((pattern): PatternRate[] => (pattern ? [[pattern, rate]] : []));
  }

  private find(partner: Triple | undefined, proposals: readonly number[]): MovePattern | undefined {
    const key = `${partner}:${proposals}`;
    if (!this.patterns.has(key)) {
      const stencil = stencilOf(this.job.geometry, partner);
      this.patterns.set(key, stencil && this.build(stencil, new Anchors(this.job.geometry, partner), proposals));
    }
    return this.patterns.get(key);
  }

  private build(stencil: Stencil, anchors: Anchors, proposals: readonly number[]): MovePattern {
    const { memory } = this;
    const { copy } = this.job;
    const thresholds = this.tablesFor(stencil);
    const record = memory.allocate('int32', Pattern.Words);
    record[Pattern.IsSwap] = Number(stencil.isSwap);
    record[Pattern.Neighbours] = stencil.neighbours;
    record[Pattern.PaddedNeighbours] = stencil.padded;
    record[Pattern.PartnerX] = stencil.slots[1][0];
    record[Pattern.StaggerY] = memory.store('int8', anchors.staggers[0]).byteOffset;
    record[Pattern.StaggerZ] = memory.store('int8', anchors.staggers[1]).byteOffset;
    record[Pattern.Thresholds] = thresholds.address;
    record[Pattern.Proposals] = memory.store('uint8', proposals.length > 0 ? proposals : [0]).byteOffset;
    for (const [slot, [x, y, z]] of stencil.slots.entries()) {
      record[Pattern.RowSteps + slot] = 4 * y + copy.rowTableLayer * z;
      for (let anchorX = 0; anchorX < 4; anchorX++) {
        record[Pattern.Columns + STENCIL_SLOTS * anchorX + slot] = copy.column(anchorX + x);
      }
    }
    const direction = stencil.isSwap ? this.model.geometry.directions.indexOf(stencil.slots[1]) : undefined;
    return { address: record.byteOffset, anchors, direction, thresholds };
  }

  private tablesFor(stencil: Stencil): MovePattern['thresholds'] {
    const { species, geometry } = this.model;
    const key = `${stencil.isSwap}:${stencil.neighbours}`;
    const tables =
      this.tables.get(key) ??
      (this.job.strips > 1
        ? new SlicedOdds(species.count, this.memory)
        : new ThresholdTables(stencil, species.count, geometry.walled.includes(true), this.memory));
    this.tables.set(key, tables);
    return tables;
  }
}

/**
 * The rounds of a round-robin tournament, in which every two species meet once. A round lists each species' opponent,
 * or the species itself if it sits out. A pass proposes flips within one round, so each proposal is its own reverse.
 */
export function pairings(species: readonly number[]): number[][] {
  const rounds = species.length % 2 === 0 ? species.length - 1 : species.length;
  return Array.from({ length: rounds }, (_, round) => {
    const proposals = Array.from({ length: MAX_SPECIES }, (_unused, itself) => itself);
    for (let place = 0; place < rounds; place++) {
      const mirrored = modulo(round - place, rounds);
      // With an even number, the last species meets whichever would have met itself.
      const opponent = mirrored === place ? (species[rounds] ?? species[place]) : species[mirrored];
      proposals[species[place]] = opponent;
      proposals[opponent] = species[place];
    }
    return proposals;
  });
}
