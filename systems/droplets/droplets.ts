import { z } from 'zod';
import type { Outputs, Sample, System, SystemContext } from '../../engine/schedule/system.js';
import type { Population } from '../../engine/world/population.js';
import { camelCase } from '../observables/names.js';
import { isReportDue, reportOption } from '../observables/reporting.js';
import { type SpeciesList, speciesOption } from '../species.js';
import type { Box, Clusters } from './clusters.js';
import {
  addFrame,
  type DropletStatistics,
  emptyStatistics,
  fixedPoints,
  meanLifetime,
  reportStatistics,
  STATISTICS_TABLES,
} from './statistics.js';
import { DROPLET_FIELDS, DropletTracker, type SavedTracker, type Update } from './tracker.js';

/** What counts as a droplet. */
export const dropletCriterion = {
  species: speciesOption.optional().describe('What droplets are made of. By default, what binds most to itself.'),
  minSize: z.int().min(1).default(5).describe('A smaller cluster is not a droplet.'),
};

export const dropletOptions = z.object({
  ...dropletCriterion,
  list: z.boolean().default(true).describe('Whether to write every droplet of every sample to a table.'),
  ...reportOption,
});

export const DROPLETS_DESCRIPTION = 'Follows each cluster as an entity, from its birth to its end.';

/** What droplets need of the space that they are in. */
export interface DropletSpace {
  readonly box: Box;
  readonly species: SpeciesList;
  /** By species: 1 if droplets are made of it. */
  readonly chosen: Uint8Array;
  /** The component with the species of the sites or particles. */
  readonly members: { readonly species: Uint8Array };
  /** The units of a size and of a length, and what coordinates are. */
  readonly words: { readonly size: string; readonly length: string; readonly coordinates: string };
  /** Of one member, where members have one. */
  memberVolume?(): number;
  link(): Clusters;
}

function outputsOf({ words, memberVolume }: DropletSpace, countFields: readonly string[]): Outputs {
  const unit = words.size;
  const center = { description: `Its centre, in ${words.coordinates}` };
  return {
    values: {
      dropletCount: { description: 'Number of droplets' },
      meanDropletSize: { description: 'Mean size of a droplet', unit },
      ...(memberVolume && {
        dropletVolume: { description: 'Mean volume of the members of a droplet', unit: 'volume' },
      }),
      largestDroplet: { description: 'Size of the largest droplet, or 0', unit },
      percolatingCount: { description: 'Droplets that wrap around a periodic axis' },
      meanDropletLifetime: { description: 'Mean of the lives seen from start to end', unit: 'time', cumulative: true },
      criticalSize: { description: 'Size above which droplets grow, on average', unit, cumulative: true },
      selectedSize: { description: 'Size at which droplets stop growing, on average', unit, cumulative: true },
    },
    tables: {
      lineage: {
        event: { description: 'present, birth, split, merger or death', role: 'event' },
        droplet: { description: 'The droplet that starts or ends', role: 'identity' },
        other: { description: 'The droplet that it splits from, or merges into', role: 'relative' },
        size: { description: 'Its size when first or last seen', unit },
        age: { description: 'Its age', unit: 'time' },
      },
      droplets: {
        id: { description: 'The droplet, for as long as it lives', role: 'identity' },
        size: { description: 'Its members', unit },
        age: { description: 'Time since it was first seen', unit: 'time' },
        x: center,
        y: center,
        z: center,
        gyrationRadius: { description: 'Root mean square distance from its centre', unit: words.length },
        asphericity: { description: '0 for a disc or a ball, 1 for a line' },
        percolates: { description: '1 if it wraps around a periodic axis' },
        ...Object.fromEntries(
          countFields.map((field) => [field, { description: 'Its members of this species', unit }]),
        ),
      },
      ...STATISTICS_TABLES,
    },
  };
}

interface Saved {
  tracker: SavedTracker;
  statistics: DropletStatistics;
  lastTime: number;
}

export class Droplets implements System {
  readonly outputs: Outputs;
  /** By species: the field that counts it, if droplets hold it. */
  private readonly countFields: (string | undefined)[];
  private readonly population: Population<typeof DROPLET_FIELDS>;
  private readonly tracker: DropletTracker;
  private statistics = emptyStatistics();
  private lastTime = 0;

  constructor(
    private readonly context: SystemContext<z.output<typeof dropletOptions>>,
    private readonly space: DropletSpace,
  ) {
    this.countFields = space.species.names.map((name, index) =>
      space.chosen[index] ? camelCase(name, 'Count') : undefined,
    );
    const fields = this.countFields.filter((field) => field !== undefined);
    const counts = Object.fromEntries(fields.map((field) => [field, 'int32' as const]));
    this.population = context.addPopulation('droplet', { ...DROPLET_FIELDS, ...counts });
    this.tracker = new DropletTracker(
      this.population,
      context.addComponent('membership', { droplet: 'int32' }),
      space.box,
    );
    this.outputs = outputsOf(space, fields);
  }

  observe(sample: Sample): void {
    const { space } = this;
    const { minSize, list, reportEvery } = this.context.options;
    const update = this.tracker.update(sample.time, space.link(), minSize);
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
    const meanDropletSize = sizes.reduce((sum, size) => sum + size, 0) / sizes.length;
    sample.record({
      dropletCount: sizes.length,
      meanDropletSize,
      ...(space.memberVolume && { dropletVolume: meanDropletSize * space.memberVolume() }),
      largestDroplet: sizes.reduce((largest, size) => Math.max(largest, size), 0),
      percolatingCount: update.droplets.filter(({ entity }) => this.column('percolates')[entity]).length,
      meanDropletLifetime: meanLifetime(this.statistics),
      ...fixedPoints(this.statistics),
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
    const { species } = this.space.members;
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
