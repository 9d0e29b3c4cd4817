import { z } from 'zod';
import {
  defineSystem,
  type Outputs,
  type Sample,
  type System,
  type SystemContext,
} from '../../engine/schedule/system.js';
import type { Population } from '../../engine/world/population.js';
import { lattice } from '../lattice/lattice.js';
import { type LatticeModel, SITE } from '../lattice/model.js';
import { speciesOption } from '../lattice/species.js';
import { camelCase } from '../observables/names.js';
import { isReportDue, reportOption } from '../observables/reporting.js';
import { LatticeLinker } from './lattice-linker.js';
import {
  addFrame,
  type DropletStatistics,
  emptyStatistics,
  meanLifetime,
  reportStatistics,
  STATISTICS_TABLES,
} from './statistics.js';
import { DROPLET_FIELDS, DropletTracker, type SavedTracker, type Update } from './tracker.js';

const options = z.object({
  species: speciesOption.optional().describe('What droplets are made of. By default, what binds most to itself.'),
  minSize: z.int().min(1).default(5).describe('A smaller cluster is not a droplet.'),
  list: z.boolean().default(true).describe('Whether to write every droplet of every sample to a table.'),
  ...reportOption,
});

const VALUES: Outputs['values'] = {
  dropletCount: { description: 'Number of droplets' },
  meanDropletSize: { description: 'Mean size of a droplet', unit: 'sites' },
  largestDroplet: { description: 'Size of the largest droplet, or 0', unit: 'sites' },
  percolatingCount: { description: 'Droplets that wrap around a periodic axis' },
  meanDropletLifetime: { description: 'Mean of the lives seen from start to end', unit: 'time', cumulative: true },
};

const LINEAGE_COLUMNS = {
  event: { description: 'present, birth, split, merger or death' },
  droplet: { description: 'The droplet that starts or ends' },
  other: { description: 'The droplet that it splits from, or merges into' },
  size: { description: 'Its size when first or last seen', unit: 'sites' },
  age: { description: 'Its age', unit: 'time' },
};

const LISTED_COLUMNS = {
  id: { description: 'The droplet, for as long as it lives' },
  size: { description: 'Its members', unit: 'sites' },
  age: { description: 'Time since it was first seen', unit: 'time' },
  x: { description: 'Its centre, in lattice coordinates' },
  y: { description: 'Its centre, in lattice coordinates' },
  z: { description: 'Its centre, in lattice coordinates' },
  gyrationRadius: { description: 'Root mean square distance from its centre', unit: 'bond lengths' },
  asphericity: { description: '0 for a disc or a ball, 1 for a line' },
  percolates: { description: '1 if it wraps around a periodic axis' },
};

interface Saved {
  tracker: SavedTracker;
  statistics: DropletStatistics;
  lastTime: number;
}

class Droplets implements System {
  readonly outputs: Outputs;
  private readonly model: LatticeModel;
  private readonly chosen: Uint8Array;
  /** By species: the field that counts it, if droplets hold it. */
  private readonly countFields: (string | undefined)[];
  private readonly population: Population<typeof DROPLET_FIELDS>;
  private readonly linker: LatticeLinker;
  private readonly tracker: DropletTracker;
  private statistics = emptyStatistics();
  private lastTime = 0;

  constructor(private readonly context: SystemContext<z.output<typeof options>>) {
    this.model = context.model(lattice);
    const { species, geometry } = this.model;
    this.chosen = species.select(context.options.species ?? this.model.stickiest, 'species');
    this.countFields = species.names.map((name, index) => (this.chosen[index] ? camelCase(name, 'Count') : undefined));
    const counts = <Item>(item: Item): Record<string, Item> =>
      Object.fromEntries(this.countFields.flatMap((field) => (field ? [[field, item]] : [])));
    this.population = context.addPopulation('droplet', { ...DROPLET_FIELDS, ...counts('int32' as const) });
    this.linker = new LatticeLinker(geometry);
    this.tracker = new DropletTracker(
      this.population,
      context.addComponent('membership', { droplet: 'int32' }).droplet,
      geometry,
    );
    const listed = { ...LISTED_COLUMNS, ...counts({ description: 'Its members of this species', unit: 'sites' }) };
    this.outputs = { values: VALUES, tables: { lineage: LINEAGE_COLUMNS, droplets: listed, ...STATISTICS_TABLES } };
  }

  observe(sample: Sample): void {
    const { minSize, list, reportEvery } = this.context.options;
    const update = this.tracker.update(sample.time, this.linker.link(this.model.site.species, this.chosen), minSize);
    this.countSpecies(update);
    addFrame(this.statistics, update, sample.time - this.lastTime, sample.relaxed);
    for (const { event, droplet, other, size, age } of update.events)
      sample.addRow('lineage', [event, droplet, other, size, age]);
    const fields = Object.keys(this.outputs.tables?.droplets ?? {});
    for (const { entity } of list ? update.droplets : [])
      sample.addRow(
        'droplets',
        fields.map((field) => this.column(field)[entity]),
      );
    if (isReportDue(sample, this.lastTime, reportEvery)) reportStatistics(this.statistics, sample);
    this.lastTime = sample.time;

    const sizes = update.droplets.map(({ members }) => members.length);
    sample.record({
      dropletCount: sizes.length,
      meanDropletSize: sizes.reduce((sum, size) => sum + size, 0) / sizes.length,
      largestDroplet: sizes.reduce((largest, size) => Math.max(largest, size), 0),
      percolatingCount: update.droplets.filter(({ entity }) => this.column('percolates')[entity]).length,
      meanDropletLifetime: meanLifetime(this.statistics),
    });
  }

  save(): Saved {
    return { tracker: this.tracker.state, statistics: this.statistics, lastTime: this.lastTime };
  }

  restore(saved: Saved): void {
    ({ tracker: this.tracker.state, statistics: this.statistics, lastTime: this.lastTime } = saved);
  }

  private column(field: string): Record<number, number> {
    return (this.population as Population).component[field];
  }

  private countSpecies({ droplets }: Update): void {
    const { species } = this.model.site;
    const counts = new Int32Array(this.countFields.length);
    for (const { entity, members } of droplets) {
      counts.fill(0);
      for (const member of members) counts[species[member]]++;
      for (const [index, field] of this.countFields.entries()) {
        if (field) this.column(field)[entity] = counts[index];
      }
    }
  }
}

export const droplets = defineSystem({
  name: 'droplets',
  role: 'observer',
  description: 'Follows each cluster as an entity, from its birth to its end.',
  options,
  reads: [SITE],
  create: (context) => new Droplets(context),
});
