import type { Lattice } from '../../engine/space/lattice.js';

/** What a site is to a giant cluster. */
export enum Standing {
  Excluded = 0,
  /** It could belong, but is not connected. */
  Apart = 1,
  Inside = 2,
}

/** One cluster, followed exactly as single sites are let in or out. The work is local, unless the cluster is cut in two. */
export class GiantCluster {
  private readonly around: Int32Array;
  /** The search that last reached each site: its number × 8 + the neighbour that it set out from. */
  private readonly reached: Float64Array;
  private searches = 0;

  constructor(
    private readonly geometry: Lattice,
    readonly standing: Uint8Array,
  ) {
    this.around = new Int32Array(geometry.steps.length);
    this.reached = new Float64Array(geometry.sites);
  }

  /** Returns the sites that joined the cluster. */
  admit(site: number): number[] {
    const { standing } = this;
    if (standing[site] !== Standing.Excluded) return [];
    standing[site] = Standing.Apart;
    if (this.neighboursInside(site).length === 0) return [];
    const joined = [site];
    standing[site] = Standing.Inside;
    for (const member of joined) {
      for (const neighbour of this.geometry.neighbours(member, this.around)) {
        if (neighbour < 0 || standing[neighbour] !== Standing.Apart) continue;
        standing[neighbour] = Standing.Inside;
        joined.push(neighbour);
      }
    }
    return joined;
  }

  /** Returns the sites that left the cluster: this one, and whatever hung by it. */
  expel(site: number): number[] {
    const wasInside = this.standing[site] === Standing.Inside;
    this.standing[site] = Standing.Excluded;
    if (!wasInside) return [];
    const cutOff = this.cutOff(this.neighboursInside(site));
    for (const other of cutOff) this.standing[other] = Standing.Apart;
    return [site, ...cutOff];
  }

  private neighboursInside(site: number): number[] {
    const inside: number[] = [];
    for (const neighbour of this.geometry.neighbours(site, this.around)) {
      if (neighbour >= 0 && this.standing[neighbour] === Standing.Inside && !inside.includes(neighbour))
        inside.push(neighbour);
    }
    return inside;
  }

  /**
   * Searches outwards from all the seeds in step. Searches that meet are in one piece. A piece whose searches run out
   * while another goes on is cut off, so the last piece left is the large one, and is never searched to its end.
   */
  private cutOff(seeds: readonly number[]): number[] {
    const { reached, standing, around } = this;
    const stamp = 8 * ++this.searches;
    const visited = seeds.map((seed) => [seed]);
    const done = seeds.map(() => 0);
    const pieces = seeds.map((_, search) => search);
    /** A bit for each piece that is still being searched. */
    let open = (1 << seeds.length) - 1;
    for (const [search, seed] of seeds.entries()) reached[seed] = stamp + search;

    while (open & (open - 1)) {
      for (let search = 0; search < seeds.length; search++) {
        if (done[search] === visited[search].length) continue;
        this.geometry.neighbours(visited[search][done[search]++], around);
        for (let step = 0; step < around.length; step++) {
          const site = around[step];
          if (site < 0 || standing[site] !== Standing.Inside) continue;
          if (reached[site] < stamp) {
            reached[site] = stamp + search;
            visited[search].push(site);
          } else {
            merge(pieces, pieces[reached[site] - stamp], pieces[search]);
          }
        }
      }
      let going = 0;
      for (let search = 0; search < seeds.length; search++) {
        if (done[search] < visited[search].length) going |= 1 << pieces[search];
      }
      open = going || 1 << pieces[31 - Math.clz32(open)];
    }
    const lost: number[] = [];
    for (let search = 0; search < seeds.length; search++) {
      if (1 << pieces[search] !== open) for (const site of visited[search]) lost.push(site);
    }
    return lost;
  }
}

function merge(pieces: number[], from: number, into: number): void {
  for (let search = 0; from !== into && search < pieces.length; search++) {
    if (pieces[search] === from) pieces[search] = into;
  }
}
