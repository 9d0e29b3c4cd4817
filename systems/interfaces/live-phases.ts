import type { Lattice } from '../../engine/space/lattice.js';
import { GiantCluster, Standing } from './giant-cluster.js';
import { BESIDE_CONDENSED, contactAt, type Phases } from './phases.js';

export type SavedPhases = Pick<Phases, 'condensed' | 'dilute' | 'contacts'>;

/** The phases between two samples, kept up to date event by event, so that each event is credited to its own. */
export class LivePhases {
  readonly contacts: Uint8Array;
  private readonly condensed: GiantCluster;
  private readonly dilute: GiantCluster;
  private readonly around: Int32Array;

  constructor(private readonly geometry: Lattice) {
    this.contacts = new Uint8Array(geometry.sites);
    this.condensed = new GiantCluster(geometry, new Uint8Array(geometry.sites));
    this.dilute = new GiantCluster(geometry, new Uint8Array(geometry.sites));
    this.around = new Int32Array(geometry.steps.length);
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
    if (this.contacts[site] & BESIDE_CONDENSED) this.setBesideCondensed(site, dense);
    else this.condensed.standing[site] = dense ? Standing.Apart : Standing.Excluded;
  }

  private setBesideCondensed(site: number, dense: number): void {
    const { condensed, dilute, geometry } = this;
    const moved = dense ? condensed.admit(site) : condensed.expel(site);
    const changed = moved.flatMap((each) => [each, ...(dense ? dilute.expel(each) : dilute.admit(each))]);
    for (const each of new Set(changed.flatMap((centre) => [centre, ...geometry.neighbours(centre, this.around)]))) {
      if (each >= 0)
        this.contacts[each] = contactAt(
          each,
          geometry.neighbours(each, this.around),
          condensed.standing,
          dilute.standing,
        );
    }
  }
}
