import type { Lattice } from '../../engine/space/lattice.js';
import type { Clusters } from './clusters.js';

const UNSEEN = -1;

/** Links neighbouring sites into clusters by breadth-first search, which visits each site once. */
export class LatticeLinker {
  private readonly members: Int32Array;
  private readonly positions: Int32Array;
  /** Each site's entry among the members. */
  private readonly entries: Int32Array;
  private readonly steps: Int32Array;
  private readonly around: Int32Array;

  constructor(private readonly geometry: Lattice) {
    this.members = new Int32Array(geometry.sites);
    this.positions = new Int32Array(3 * geometry.sites);
    this.entries = new Int32Array(geometry.sites);
    this.steps = Int32Array.from(geometry.steps.flat());
    this.around = new Int32Array(geometry.steps.length);
  }

  /** The clusters of the sites whose label is a chosen one. The result holds until the next call. */
  link(labels: Uint8Array, chosen: Uint8Array): Clusters {
    const { members, positions, entries } = this;
    const starts = [0];
    const wraps: number[] = [];
    entries.fill(UNSEEN);
    for (let site = 0; site < labels.length; site++) {
      if (chosen[labels[site]] && entries[site] === UNSEEN) this.grow(site, labels, chosen, starts, wraps);
    }
    return { count: wraps.length, starts, members, positions, wraps };
  }

  /** A cluster wraps around an axis if it reaches one of its own sites at another position along it. */
  private grow(seed: number, labels: Uint8Array, chosen: Uint8Array, starts: number[], wraps: number[]): void {
    const { members, positions, entries, steps, around, geometry } = this;
    const start = starts[starts.length - 1];
    let end = start + 1;
    let wrapped = 0;
    members[start] = seed;
    entries[seed] = start;
    positions.set(geometry.coordinates(seed), 3 * start);
    for (let entry = start; entry < end; entry++) {
      geometry.neighbours(members[entry], around);
      for (let step = 0; step < around.length; step++) {
        const site = around[step];
        if (site < 0 || !chosen[labels[site]]) continue;
        const x = positions[3 * entry] + steps[3 * step];
        const y = positions[3 * entry + 1] + steps[3 * step + 1];
        const z = positions[3 * entry + 2] + steps[3 * step + 2];
        const at = 3 * entries[site];
        if (at >= 0) {
          wrapped |=
            (positions[at] !== x ? 1 : 0) | (positions[at + 1] !== y ? 2 : 0) | (positions[at + 2] !== z ? 4 : 0);
          continue;
        }
        positions[3 * end] = x;
        positions[3 * end + 1] = y;
        positions[3 * end + 2] = z;
        entries[site] = end;
        members[end++] = site;
      }
    }
    starts.push(end);
    wraps.push(wrapped);
  }
}
