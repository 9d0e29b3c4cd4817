import type { Lattice } from '../../engine/space/lattice.js';
import type { SharedMemory } from '../../engine/world/memory.js';
import { GiantCluster } from './giant-cluster.js';
import { contactAt, type Phases } from './phases.js';

export type SavedPhases = Pick<Phases, 'condensed' | 'dilute' | 'contacts'>;

/** The phases between two samples, kept up to date event by event, so that each event is credited to its own. */
export class LivePhases {
  readonly contacts: Uint8Array;
  readonly condensed: GiantCluster;
  private readonly dilute: GiantCluster;
  private readonly around: Int32Array;
  private readonly beyond: Int32Array;

  constructor(
    private readonly geometry: Lattice,
    memory: SharedMemory,
  ) {
    this.contacts = memory.allocate('uint8', geometry.sites);
    this.condensed = new GiantCluster(geometry, memory.allocate('uint8', geometry.sites));
    this.dilute = new GiantCluster(geometry, new Uint8Array(geometry.sites));
    this.around = new Int32Array(geometry.steps.length);
    this.beyond = new Int32Array(geometry.steps.length);
  }

  save(): SavedPhases {
    return { condensed: this.condensed.standing, dilute: this.dilute.standing, contacts: this.contacts };
  }

  restore({ condensed, dilute, contacts }: SavedPhases): void {
    this.condensed.standing.set(condensed);
    this.dilute.standing.set(dilute);
    this.contacts.set(contacts);
  }

  /** Says whether a site now holds a species of the condensate. */
  set(site: number, dense: number): void {
    const { condensed, dilute } = this;
    const moved = dense ? condensed.admit(site) : condensed.expel(site);
    for (const each of moved) {
      for (const other of dense ? dilute.expel(each) : dilute.admit(each)) {
        if (other !== each) this.renewAround(other);
      }
      this.renewAround(each);
    }
  }

  private renewAround(centre: number): void {
    const { geometry, contacts, condensed, dilute, around, beyond } = this;
    geometry.neighbours(centre, around);
    for (let step = -1; step < around.length; step++) {
      const site = step < 0 ? centre : around[step];
      if (site >= 0)
        contacts[site] = contactAt(site, geometry.neighbours(site, beyond), condensed.standing, dilute.standing);
    }
  }
}
