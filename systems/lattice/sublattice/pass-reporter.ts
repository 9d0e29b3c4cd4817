import { MoveCosts } from '../methods/move-costs.js';
import type { LatticeModel } from '../model.js';

/**
 * Tells the journal what each pass did, by comparing the sites after it with a copy from before. The moves of a pass do
 * not interact, so the differences spell them out, and the kernel need know nothing of it.
 */
export class PassReporter {
  private readonly before: Uint8Array;
  private readonly costs: MoveCosts;
  private readonly around: Int32Array;

  constructor(private readonly model: LatticeModel) {
    this.before = new Uint8Array(model.geometry.sites);
    this.costs = new MoveCosts(model, this.before);
    this.around = new Int32Array(model.geometry.steps.length);
  }

  /** Call it whenever something other than a reported pass has changed the sites. */
  catchUp(): void {
    this.before.set(this.model.site.species);
  }

  /** @param direction Of the pass's swaps, if it made swaps. */
  report(pathway: number, direction?: number): void {
    const { before } = this;
    const after = this.model.site.species;
    const words = before.length >> 2;
    const [beforeWords, afterWords] = [before, after].map(
      (sites) => new Int32Array(sites.buffer, sites.byteOffset, words),
    );
    for (let word = 0; word <= words; word++) {
      if (word < words && beforeWords[word] === afterWords[word]) continue;
      for (let site = 4 * word; site < Math.min(4 * word + 4, before.length); site++) {
        if (before[site] !== after[site]) this.reportMove(2 * pathway, site, direction);
      }
    }
  }

  private reportMove(way: number, site: number, direction?: number): void {
    const {
      geometry,
      site: { species: after },
    } = this.model;
    if (direction === undefined) {
      this.costs.make(way, site, after[site]);
      return;
    }
    const around = geometry.neighbours(site, this.around);
    const ahead = around[direction];
    const partner =
      ahead >= 0 && this.before[ahead] !== after[ahead] ? ahead : around[geometry.directions.length + direction];
    this.costs.make(way, site, after[site], partner, after[partner]);
  }
}
