import { z } from 'zod';
import { InputError } from '../../engine/errors.js';
import { AXES, type Triple } from '../../engine/space/geometry.js';
import type { Lattice } from '../../engine/space/lattice.js';
import { type Clusters, centerOf, largestOf, membersOf, sizeOf } from '../droplets/clusters.js';
import { LatticeLinker } from '../droplets/lattice-linker.js';
import type { LatticeModel } from '../lattice/model.js';
import { speciesOption } from '../species.js';
import { Standing } from './giant-cluster.js';
import { BESIDE_CONDENSED, BESIDE_DILUTE } from './layout.js';

export const condensateOptions = z.object({
  species: speciesOption.optional().describe('What the condensate is made of. By default, what binds most to itself.'),
  shape: z.enum(['slab', 'droplet']).default('droplet'),
  axis: z.enum(AXES).default('x').describe("The axis across a slab's faces."),
});

export type CondensateOptions = z.output<typeof condensateOptions>;

/** The largest cluster of the chosen species is the condensed phase, and the largest of all other sites the dilute one. */
export interface Phases {
  /** A `Standing` for each site. */
  readonly condensed: Uint8Array;
  readonly dilute: Uint8Array;
  readonly contacts: Uint8Array;
  /** Of the condensed phase. Its centre is NaN along an axis that it wraps around, or if there is none. */
  readonly size: number;
  readonly center: Triple;
}

const NOT_CONDENSED = Uint8Array.of(1, 1, 0);

/** Finds the phases once for each state, however many observers ask. The result holds until the state changes. */
export class PhaseFinder {
  private static readonly finders = new WeakMap<LatticeModel, Map<string, PhaseFinder>>();
  private readonly linker: LatticeLinker;
  private found?: { version: number; phases: Phases };

  private constructor(
    private readonly model: LatticeModel,
    /** By species, whether the condensate may hold it. */
    readonly chosen: Uint8Array,
  ) {
    this.linker = new LatticeLinker(model.geometry);
  }

  static for(model: LatticeModel, { species, axis, shape }: Partial<CondensateOptions>): PhaseFinder {
    if (shape === 'slab' && axis === 'z' && model.geometry.dimensions === 2)
      throw new InputError('This lattice has no z axis.', ['axis']);
    const chosen = model.species.select(species ?? model.stickiest, 'species');
    const finders = PhaseFinder.finders.get(model) ?? new Map<string, PhaseFinder>();
    const finder = finders.get(String(chosen)) ?? new PhaseFinder(model, chosen);
    PhaseFinder.finders.set(model, finders.set(String(chosen), finder));
    return finder;
  }

  get phases(): Phases {
    const { version } = this.model;
    if (this.found?.version !== version) this.found = { version, phases: this.find() };
    return this.found.phases;
  }

  private find(): Phases {
    const { geometry, site } = this.model;
    const { standing: condensed, clusters, largest } = this.link(site.species, this.chosen);
    // The linker's next call overwrites these clusters.
    const size = largest < 0 ? 0 : sizeOf(clusters, largest);
    const center: Triple = largest < 0 ? [Number.NaN, Number.NaN, Number.NaN] : centerOf(clusters, largest, geometry);
    const { standing: dilute } = this.link(condensed, NOT_CONDENSED);
    return { condensed, dilute, contacts: findContacts(geometry, condensed, dilute), size, center };
  }

  /** The clusters of the chosen labels, and each site's standing with the largest. */
  private link(labels: Uint8Array, chosen: Uint8Array): { standing: Uint8Array; clusters: Clusters; largest: number } {
    const standing = new Uint8Array(labels.length);
    for (let site = 0; site < labels.length; site++) standing[site] = chosen[labels[site]];
    const clusters = this.linker.link(labels, chosen);
    const largest = largestOf(clusters);
    if (largest >= 0) {
      const members = membersOf(clusters, largest);
      for (let entry = 0; entry < members.length; entry++) standing[members[entry]] = Standing.Inside;
    }
    return { standing, clusters, largest };
  }
}

export function contactAt(site: number, around: Int32Array, condensed: Uint8Array, dilute: Uint8Array): number {
  let besideCondensed = condensed[site];
  let besideDilute = dilute[site];
  for (let step = 0; step < around.length; step++) {
    if (around[step] < 0) continue;
    besideCondensed |= condensed[around[step]];
    besideDilute |= dilute[around[step]];
  }
  return (
    (besideCondensed & Standing.Inside ? BESIDE_CONDENSED : 0) | (besideDilute & Standing.Inside ? BESIDE_DILUTE : 0)
  );
}

function findContacts(geometry: Lattice, condensed: Uint8Array, dilute: Uint8Array): Uint8Array {
  const contacts = new Uint8Array(geometry.sites);
  const around = new Int32Array(geometry.steps.length);
  for (let site = 0; site < contacts.length; site++)
    contacts[site] = contactAt(site, geometry.neighbours(site, around), condensed, dilute);
  return contacts;
}
