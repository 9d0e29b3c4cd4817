import { InputError, under } from '../../engine/errors.js';
import type { Model } from '../../engine/schedule/model.js';
import { AXES } from '../../engine/space/geometry.js';
import { dimensionsOf, Lattice } from '../../engine/space/lattice.js';
import type { GridView } from '../../engine/space/view.js';
import { formatBytes, memoryLimit } from '../../engine/world/memory.js';
import type { Component } from '../../engine/world/population.js';
import type { World } from '../../engine/world/world.js';
import { paletteOf } from '../palette.js';
import { Journal } from '../reactions/journal.js';
import { SpeciesList } from '../species.js';
import { requireUnchanged } from '../steady.js';
import { type Census, takeCensus } from './census.js';
import { type Energies, readEnergies } from './energies.js';
import { CONTACT_CODES, MAX_SPECIES } from './limits.js';
import type { LatticeSections } from './sections.js';

/** The component that holds each site's species. */
export const SITE = 'site';

/** The world's column, a method's working data, and a stored copy while it is being read. */
const BYTES_PER_SITE = 3;

/** A lattice with species on its sites, and their energies. */
export class LatticeModel implements Model {
  readonly geometry: Lattice;
  readonly species: SpeciesList;
  /** The sites' component. `site.species[id]` is a place in `species.names`. */
  readonly site: Component<{ species: 'uint8' }>;
  /** @internal A new object whenever a stage or the time changes the model. */
  energies: Energies;
  /** @internal */
  readonly journal: Journal;
  private counted?: { version: number; census: Census };

  /** @internal */
  constructor(
    /** @internal */
    public sections: LatticeSections,
    private readonly world: World,
  ) {
    this.geometry = under(['space'], () => readGeometry(sections.space));
    this.species = new SpeciesList(Object.keys(sections.species));
    if (this.species.count < 1 || this.species.count > MAX_SPECIES) {
      throw new InputError(`There are ${this.species.count} species. List from 1 to ${MAX_SPECIES}.`, ['species']);
    }
    this.energies = readEnergies(sections, this.species, this.geometry);
    this.journal = new Journal(world.memory);
    world.block.fix(this.geometry.shape);
    this.site = world.addComponent(SITE, { species: 'uint8' });
  }

  /** @internal */
  configure(sections: LatticeSections): void {
    requireUnchanged(this.sections.space, sections.space, 'space', 'The lattice');
    this.energies = readEnergies(sections, this.species, this.geometry);
    this.sections = sections;
  }

  /** @internal */
  view(): GridView {
    const { geometry, site, species, sections } = this;
    return {
      kind: 'grid',
      lattice: geometry,
      species: site.species,
      names: species.names,
      colors: paletteOf(sections.species),
    };
  }

  get timeUnit(): string {
    return this.sections.method.startsWith('kinetic') ? 'time units' : 'sweeps';
  }

  /** @internal It changes whenever a system has written to the sites. */
  get version(): number {
    return this.world.version(SITE);
  }

  /** @internal Each species' spin; nothing if the scenario gives none. */
  get spins(): number[] | undefined {
    const spins = Object.values(this.sections.species).map((properties) => properties?.spin);
    return spins.some((spin) => spin !== undefined) ? spins.map((spin) => spin ?? 0) : undefined;
  }

  /** @internal The species that binds most strongly to itself; the last, if several do. */
  get stickiest(): string {
    const bonds = this.species.names.map((_, species) => this.energies.contact[species * (CONTACT_CODES + 1)]);
    return this.species.names[bonds.lastIndexOf(Math.min(...bonds))];
  }

  /** @internal Counted once for each state, however many observers ask. */
  census(): Census {
    const { version } = this;
    if (this.counted?.version !== version) {
      this.counted = { version, census: takeCensus(this.geometry, this.site.species, this.species.count) };
    }
    return this.counted.census;
  }
}

function readGeometry({ lattice: kind, size, walls }: LatticeSections['space']): Lattice {
  const dimensions = dimensionsOf(kind);
  const [x, y, z = 1, ...rest] = typeof size === 'number' ? Array<number>(dimensions).fill(size) : size;
  if (rest.length > 0 || (typeof size !== 'number' && size.length !== dimensions)) {
    throw new InputError(`A ${kind} lattice has ${dimensions} axes. Give ${dimensions} lengths, or one number.`, [
      'size',
    ]);
  }
  if (dimensions === 2 && walls.includes('z')) throw new InputError(`A ${kind} lattice has no z axis.`, ['walls']);
  const needed = x * y * z * BYTES_PER_SITE;
  if (needed > memoryLimit()) {
    const longest = Math.floor((memoryLimit() / BYTES_PER_SITE) ** (1 / dimensions));
    const cost = `${[x, y, z].slice(0, dimensions).join(' × ')} sites need ${formatBytes(needed)} of memory`;
    throw new InputError(`${cost}, and ${formatBytes(memoryLimit())} is the limit. Use a size of at most ${longest}.`, [
      'size',
    ]);
  }
  return new Lattice(
    kind,
    [x, y, z],
    AXES.map((axis) => walls.includes(axis)),
  );
}
