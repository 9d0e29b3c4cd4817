import { z } from 'zod';
import { log } from '../../../engine/numerics/elementary.js';
import { addPoint, emptyFit, slopeOf } from '../../../engine/numerics/line-fit.js';
import {
  defineSystem,
  type Outputs,
  type Sample,
  type System,
  type SystemContext,
} from '../../../engine/schedule/system.js';
import type { Component } from '../../../engine/world/population.js';
import { speciesOption } from '../../species.js';
import { checkRange } from '../interactions.js';
import { PARTICLE, type ParticleModel } from '../model.js';
import { particles } from '../particles.js';
import { Meetings, pairsAmong, requireRoomFor } from './meetings.js';

/** With fewer pairs left, the survival is too noisy to fit. */
const FEWEST_PAIRS = 100;
/** At so many points, every other one is dropped. */
const MOST_POINTS = 512;

const options = z.object({
  species: speciesOption.optional().describe('Those to follow, whatever they later become. By default, all.'),
  radius: z.number().positive().default(1).describe('Two particles meet when they first come nearer than this.'),
});

const OUTPUTS: Outputs = {
  values: {
    survival: {
      description: 'Share of the pairs that have not met since the first sample after relax',
      log: true,
      cumulative: true,
    },
    encounterTime: {
      description: 'T_e: the decay time of the survival, over the later half of the time',
      unit: 'time',
      cumulative: true,
    },
  },
};

/** The logarithm of the survival against time, at every nth sample. */
interface History {
  samples: number;
  stride: number;
  times: number[];
  logarithms: number[];
}

interface Saved {
  met?: Uint8Array;
  /** By rank, from 1: whether it has been struck off. */
  gone?: Uint8Array;
  history: History;
}

class Encounters implements System {
  readonly outputs = OUTPUTS;
  private readonly model: ParticleModel;
  private readonly mask: number;
  private readonly radius: number;
  private readonly ranks: Component<{ rank: 'int32' }>;
  private meetings?: Meetings;
  private gone?: Uint8Array;
  private history: History = { samples: 0, stride: 1, times: [], logarithms: [] };

  constructor(private readonly context: SystemContext<z.output<typeof options>>) {
    const { species, radius } = context.options;
    this.model = context.model(particles);
    this.mask = this.model.species.maskOf(species, 'species');
    this.radius = radius;
    checkRange(this.model.box, radius, 'It', 'radius');
    this.ranks = context.addComponent('encounter', { rank: 'int32' });
  }

  observe(sample: Sample): void {
    const meetings = this.meetings ?? this.begin(sample);
    if (!meetings) {
      sample.record({ survival: Number.NaN, encounterTime: Number.NaN });
      return;
    }
    meetings.look();
    const pairs = pairsAmong(this.strikeOffGone(meetings));
    const unmet = meetings.unmet();
    if (unmet >= FEWEST_PAIRS) this.remember(sample.time, unmet / pairs);
    sample.record({ survival: unmet / pairs, encounterTime: this.decayTime() });
  }

  save(): Saved {
    return { met: this.meetings?.met, gone: this.gone, history: this.history };
  }

  restore({ met, gone, history }: Saved): void {
    this.history = history;
    if (met && gone) this.watch(gone).met.set(met);
  }

  /** Nothing until the run has relaxed; but a choice that cannot fit is refused at once. */
  private begin({ relaxed }: Sample): Meetings | undefined {
    const { species } = this.model.particle;
    const chosen = [...species.keys()].filter((particle) => (this.mask >> species[particle]) & 1);
    requireRoomFor(chosen.length);
    if (!relaxed) return undefined;
    for (const [place, particle] of chosen.entries()) this.ranks.rank[particle] = place + 1;
    return this.watch(new Uint8Array(chosen.length + 1));
  }

  private watch(gone: Uint8Array): Meetings {
    this.gone = gone;
    this.meetings = new Meetings(this.model, this.ranks, gone.length - 1, this.radius, this.context.world.memory);
    this.model.watchers.pairs.push(this.meetings);
    return this.meetings;
  }

  /** Returns how many are left. */
  private strikeOffGone(meetings: Meetings): number {
    const gone = new Uint8Array(meetings.followed + 1).fill(1);
    for (const rank of meetings.rank) gone[rank] = 0;
    let left = meetings.followed;
    for (let rank = 1; rank < gone.length; rank++) {
      if (gone[rank] && !this.gone?.[rank]) meetings.strike(rank);
      left -= gone[rank];
    }
    this.gone = gone;
    return left;
  }

  private remember(time: number, survival: number): void {
    const { history } = this;
    if (history.samples++ % history.stride > 0) return;
    if (history.times.length === MOST_POINTS) {
      history.stride *= 2;
      for (const series of ['times', 'logarithms'] as const)
        history[series] = history[series].filter((_, nth) => nth % 2 === 0);
    }
    history.times.push(time);
    history.logarithms.push(log(survival));
  }

  private decayTime(): number {
    const { times, logarithms } = this.history;
    const fit = emptyFit();
    for (const [nth, time] of times.entries()) {
      if (2 * time >= times[0] + times[times.length - 1]) addPoint(fit, time, logarithms[nth]);
    }
    return slopeOf(fit) < 0 ? -1 / slopeOf(fit) : Number.NaN;
  }
}

export const encounters = defineSystem({
  name: 'encounters',
  role: 'observer',
  description: 'The share of pairs that have never met, tested at every step, and the time over which it decays.',
  options,
  reads: [PARTICLE],
  create: (context) => new Encounters(context),
});
