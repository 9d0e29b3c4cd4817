import { z } from 'zod';
import {
  addToHistogram,
  BINS_PER_DECADE,
  distributionOf,
  type Histogram,
} from '../../engine/numerics/log-histogram.js';
import { tidy } from '../../engine/schedule/clock.js';
import {
  defineSystem,
  type Outputs,
  type Sample,
  type System,
  type SystemContext,
} from '../../engine/schedule/system.js';
import type { Component } from '../../engine/world/population.js';
import { isReportDue, reportOption } from '../observables/reporting.js';
import { PARTICLE } from '../particles/model.js';
import { speciesOption } from '../species.js';
import { Criterion, criterionOptions } from './on-particles.js';

/** For an observer that follows particles in and out of droplets. */
export const followOption = {
  follow: speciesOption.optional().describe('The species to follow. By default, those that droplets are made of.'),
};

const options = criterionOptions.extend({
  ...followOption,
  shortestStay: z.number().nonnegative().default(0).describe('A shorter stay, in or out, is ignored.'),
  ...reportOption,
});

const stayColumns = (where: string): NonNullable<Outputs['tables']>[string] => ({
  duration: {
    description: `Mean length of a stay ${where} in the bin`,
    log: true,
    binsPerDecade: BINS_PER_DECADE,
    unit: 'time',
  },
  stays: { description: 'Stays in the bin that were seen from start to end', whenEmpty: 0 },
  distribution: { description: 'Probability density of a stay', log: true, whenEmpty: 0, unit: '1/time' },
});

const OUTPUTS: Outputs = {
  values: {
    residenceTime: { description: 'Time spent in droplets, over the exits', unit: 'time', cumulative: true },
    outsideTime: { description: 'Time spent outside, over the entries', unit: 'time', cumulative: true },
    entryTime: {
      description: 'Time to enter one given droplet: the time outside, times their mean number',
      unit: 'time',
      cumulative: true,
    },
    exits: { description: 'Stays in a droplet that have ended', cumulative: true },
    entries: { description: 'Stays outside that have ended', cumulative: true },
  },
  tables: { 'stays-inside': stayColumns('in a droplet'), 'stays-outside': stayColumns('outside') },
};

const FIELDS = {
  /** 0 until it is first seen; then 1 outside, and 2 inside. */
  side: 'uint8',
  /** When its stay began, and when it was first seen on the other side; NaN if that is unknown, or it was not. */
  since: 'float64',
  leaving: 'float64',
} as const;

interface Stays {
  time: number;
  ended: number;
  lengths: Histogram;
}

interface Saved {
  lastTime: number | null;
  /** Outside, then inside. */
  sides: Stays[];
  /** The time covered, and its integral over the number of droplets. */
  time: number;
  dropletTime: number;
}

/**
 * A mean stay is taken as all the time spent on one side over the number of stays that ended. Unlike the mean of the whole
 * stays, that is not cut short by the length of the run.
 */
class Residence implements System {
  readonly outputs = OUTPUTS;
  private readonly criterion: Criterion;
  private readonly followed: number;
  private readonly stay: Component<typeof FIELDS>;
  private state: Saved = {
    lastTime: null,
    sides: [0, 1].map(() => ({ time: 0, ended: 0, lengths: {} })),
    time: 0,
    dropletTime: 0,
  };

  constructor(private readonly context: SystemContext<z.output<typeof options>>) {
    this.criterion = new Criterion(context);
    this.followed = this.criterion.model.species.maskOf(context.options.follow ?? this.criterion.names, 'follow');
    this.stay = context.addComponent('stay', FIELDS);
  }

  observe(sample: Sample): void {
    const { state, criterion } = this;
    const { species } = criterion.model.particle;
    const elapsed = sample.relaxed ? sample.time - (state.lastTime ?? sample.time) : 0;
    for (const [particle, inside] of criterion.inside().entries()) {
      if (this.stay.side[particle] || (this.followed >> species[particle]) & 1)
        this.follow(particle, 1 + inside, sample, elapsed);
    }
    state.time += elapsed;
    state.dropletTime += elapsed * criterion.droplets().length;

    const [outside, inside] = state.sides;
    if (isReportDue(sample, state.lastTime ?? 0, this.context.options.reportEvery)) {
      for (const row of distributionOf(inside.lengths)) sample.addRow('stays-inside', row);
      for (const row of distributionOf(outside.lengths)) sample.addRow('stays-outside', row);
    }
    state.lastTime = sample.time;
    sample.record({
      residenceTime: inside.time / inside.ended,
      outsideTime: outside.time / outside.ended,
      entryTime: ((outside.time / outside.ended) * state.dropletTime) / state.time,
      exits: inside.ended,
      entries: outside.ended,
    });
  }

  save(): Saved {
    return this.state;
  }

  restore(state: Saved): void {
    this.state = state;
  }

  private follow(particle: number, seen: number, { time, relaxed }: Sample, elapsed: number): void {
    const { side, since, leaving } = this.stay;
    const stays = this.state.sides[side[particle] - 1];
    if (stays) stays.time += elapsed;
    else [side[particle], since[particle]] = [seen, Number.NaN];
    if (seen === side[particle]) leaving[particle] = Number.NaN;
    else if (Number.isNaN(leaving[particle])) leaving[particle] = time;
    if (!(time >= tidy(leaving[particle] + this.context.options.shortestStay))) return;

    if (relaxed) stays.ended++;
    if (relaxed && !Number.isNaN(since[particle])) addToHistogram(stays.lengths, leaving[particle] - since[particle]);
    [side[particle], since[particle], leaving[particle]] = [seen, leaving[particle], Number.NaN];
  }
}

export const residence = defineSystem({
  name: 'residence',
  role: 'observer',
  description: 'How long particles stay in droplets, and how long they take to enter one.',
  options,
  reads: [PARTICLE],
  create: (context) => new Residence(context),
});
