import { z } from 'zod';
import { InputError } from '../../engine/errors.js';
import {
  defineSystem,
  type Outputs,
  type Sample,
  type System,
  type SystemContext,
} from '../../engine/schedule/system.js';
import type { Triple } from '../../engine/space/geometry.js';
import { lattice } from '../lattice/lattice.js';
import { type LatticeModel, SITE } from '../lattice/model.js';
import { camelCase } from '../observables/names.js';
import { isReportDue, reportOption } from '../observables/reporting.js';
import { farFieldOption } from './condensate.js';
import { EventCredit } from './event-credit.js';
import { CondensateFrame } from './frame.js';
import { BIN_BITS, CONTACTS, Term } from './layout.js';
import type { SavedPhases } from './live-phases.js';
import { condensateOptions, PhaseFinder } from './phases.js';
import { PHASES, ProfileSums } from './profile-sums.js';

const options = condensateOptions.extend({
  binWidth: z.number().min(0.1).default(1).describe('In bond lengths.'),
  ...farFieldOption,
  ...reportOption,
});

interface Saved {
  /** At the last sample; null if the condensate did not have its shape, or there has been none. */
  readonly center: Triple | null;
  readonly lastTime: number;
  readonly phases: SavedPhases;
  readonly interval: Float64Array;
  readonly overall: Float64Array;
}

/** Each sample centres the frame on the condensate and counts the densities. The events up to the next are counted in it. */
class Profiles implements System {
  readonly outputs: Outputs;
  private readonly model: LatticeModel;
  private readonly finder: PhaseFinder;
  private readonly frame: CondensateFrame;
  private readonly events: EventCredit;
  private readonly binsPerLength: number;
  /** Since the last sample, and over the samples after `relax`. */
  private readonly interval: ProfileSums;
  private readonly overall: ProfileSums;
  private center: Triple | null = null;
  private lastTime = 0;

  constructor(private readonly context: SystemContext<z.output<typeof options>>) {
    this.model = context.model(lattice);
    const { geometry, species } = this.model;
    const { memory } = context.world;
    this.finder = PhaseFinder.for(this.model, context.options);
    this.frame = new CondensateFrame(geometry, context.options);
    this.binsPerLength = 1 / context.options.binWidth;
    const bins = Math.ceil(this.frame.reach * this.binsPerLength) + 1;
    if (bins >= 2 ** (30 - BIN_BITS)) throw new InputError(`That makes ${bins} bins. Use wider ones.`, ['binWidth']);
    this.interval = new ProfileSums(bins, context.options.binWidth, species.names, memory);
    this.overall = new ProfileSums(bins, context.options.binWidth, species.names, memory);
    this.events = new EventCredit(this.model, this.finder.chosen, this.interval, memory);

    const rate = (where: string): object => ({ description: `Entropy production rate ${where}`, unit: 'k_B/time' });
    const columns = Object.fromEntries(this.overall.columns().map(({ name, quantity }) => [name, quantity]));
    this.outputs = {
      values: {
        ...Object.fromEntries(
          Object.keys(PHASES).map((phase) => [
            camelCase('entropyProductionRate', phase),
            rate(`in the ${phase} phase`),
          ]),
        ),
        farEntropyProduction: { description: 'Entropy production per site in the far field', unit: 'k_B/time' },
        gibbsSurface: {
          description: 'Distance at which the mean profile so far passes ½',
          unit: 'bond lengths',
          cumulative: true,
        },
      },
      tables: {
        profiles: { distance: { description: 'From the Gibbs surface, outwards', unit: 'bond lengths' }, ...columns },
      },
    };
  }

  observe(sample: Sample): void {
    const { interval, overall, frame, finder } = this;
    const { phases } = finder;
    const elapsed = this.center ? sample.time - this.lastTime : Number.NaN;
    this.centerOn(frame.fits(phases.center) ? phases.center : null);
    if (elapsed > 0) this.addDensities(elapsed);
    const { farMargin, reportEvery } = this.context.options;
    const farBin = Math.ceil((frame.radiusOf(phases.size) + farMargin) * this.binsPerLength);
    if (this.model.journal.irreversible) interval.voidEntropy();
    for (const [phase, contacts] of Object.entries(PHASES)) {
      sample.record({ [camelCase('entropyProductionRate', phase)]: interval.total(Term.Entropy, contacts) / elapsed });
    }
    if (sample.relaxed) overall.add(interval);
    const gibbsSurface = overall.gibbsSurface(finder.chosen);
    const far = (term: Term): number => interval.total(term, PHASES.dilute, farBin);
    sample.record({ farEntropyProduction: far(Term.Entropy) / far(Term.Volume), gibbsSurface });
    if (isReportDue(sample, this.lastTime, reportEvery)) this.report(sample, gibbsSurface);

    interval.sums.fill(0);
    this.lastTime = sample.time;
    this.events.phases.restore(phases);
  }

  save(): Saved {
    const { center, lastTime, events, interval, overall } = this;
    return { center, lastTime, phases: events.phases.save(), interval: interval.sums, overall: overall.sums };
  }

  restore({ center, lastTime, phases, interval, overall }: Saved): void {
    this.centerOn(center);
    this.lastTime = lastTime;
    this.events.phases.restore(phases);
    this.interval.sums.set(interval);
    this.overall.sums.set(overall);
  }

  private centerOn(center: Triple | null): void {
    this.center = center;
    this.events.listening = center !== null;
    if (center) this.frame.measure(center, this.events.distances, this.binsPerLength * 2 ** BIN_BITS);
  }

  /** The state at the end of an interval, in its own frame, stands for all of it. */
  private addDensities(elapsed: number): void {
    const { distances } = this.events;
    const { sums, cellLength } = this.interval;
    const { contacts } = this.finder.phases;
    const { species } = this.model.site;
    for (let site = 0; site < species.length; site++) {
      const cell = ((distances[site] >> BIN_BITS) * CONTACTS + contacts[site]) * cellLength;
      sums[cell + Term.Volume] += elapsed;
      sums[cell + Term.Distance] += elapsed * distances[site];
      sums[cell + Term.Density + 3 * species[site]] += elapsed;
    }
  }

  private report(sample: Sample, gibbsSurface: number): void {
    const { overall } = this;
    const columns = overall.columns();
    for (const { bin, distance, volume } of overall.visited()) {
      sample.addRow('profiles', [
        distance - (gibbsSurface || 0),
        ...columns.map(({ term, contacts }) => overall.of(bin, term, contacts) / volume),
      ]);
    }
  }
}

export const profiles = defineSystem({
  name: 'profiles',
  role: 'observer',
  description: 'Densities, fluxes, reactions and entropy production against the distance from a condensate, by phase.',
  options,
  reads: [SITE],
  create: (context) => new Profiles(context),
});
